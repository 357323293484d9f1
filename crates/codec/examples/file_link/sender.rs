//! The sending end. It also plays the channel, by adding noise to what it writes.

use std::io::{Read, Write};

use bsc_channel::Noise;
use codec::{Bits, Code, Encoder};
use rand_pcg::Pcg64Mcg;

use crate::lanes::{End, read_symbols, write_symbols};
use crate::{FRAME_BYTES, Result};

#[derive(Default)]
pub(crate) struct Usage {
    pub(crate) symbols: usize,
    pub(crate) round_trips: usize,
}

impl Usage {
    /// Bits of the file for each channel symbol, header and padding included in the cost.
    pub(crate) fn rate(&self, data: &[u8]) -> f64 {
        8.0 * data.len() as f64 / self.symbols as f64
    }
}

struct Sender<'a, W, R> {
    code: &'a Code,
    stream: Vec<u8>,
    noise: Noise<Pcg64Mcg>,
    forward: W,
    feedback: R,
    usage: Usage,
}

pub(crate) fn send(
    code: &Code,
    data: &[u8],
    noise: Noise<Pcg64Mcg>,
    forward: impl Write,
    feedback: impl Read,
) -> Result<Usage> {
    let mut stream = [&(data.len() as u64).to_be_bytes(), data].concat();
    let frames = stream.len().div_ceil(FRAME_BYTES);
    stream.resize(frames * FRAME_BYTES, 0);
    let mut sender = Sender { code, stream, noise, forward, feedback, usage: Usage::default() };
    // The first frame goes alone, as it tells the receiver how many follow.
    sender.carry(0..1)?;
    sender.carry(1..frames)?;
    Ok(sender.usage)
}

impl<W: Write, R: Read> End for Sender<'_, W, R> {
    type Lane = Encoder;

    fn open(&mut self, frame: usize) -> Result<Encoder> {
        let message = Bits::from_bytes(&self.stream[frame * FRAME_BYTES..][..FRAME_BYTES]);
        Ok(Encoder::new(self.code, &message)?)
    }

    fn round_trip(&mut self, encoders: &mut [Encoder]) -> Result<()> {
        let sent = encoders.iter().filter_map(Encoder::symbol);
        write_symbols(
            &mut self.forward,
            &sent.map(|symbol| self.noise.transmit(symbol)).collect(),
        )?;
        let echo = read_symbols(&mut self.feedback, encoders.len())?;
        encoders
            .iter_mut()
            .zip(echo.iter())
            .for_each(|(encoder, symbol)| encoder.feed_back(symbol));
        self.usage.symbols += encoders.len();
        self.usage.round_trips += 1;
        Ok(())
    }

    fn close(&mut self, encoder: &Encoder) -> Result<bool> {
        Ok(encoder.symbol().is_none())
    }
}
