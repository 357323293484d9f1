//! The sending end. It also plays the channel, by adding noise to what it writes.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use bsc_channel::Noise;
use codec::{Bits, Code, Encoder};
use rand_pcg::Pcg64Mcg;

use crate::lanes::{End, read_packets, write_packets};
use crate::{FRAME_BYTES, Result};

#[derive(Default)]
pub(crate) struct Usage {
    pub(crate) symbols: usize,
    pub(crate) round_trips: usize,
    /// The round trips and the time of the first frame, which goes alone.
    pub(crate) first_frame: (usize, Duration),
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
    let start = Instant::now();
    sender.carry(0..1)?;
    sender.usage.first_frame = (sender.usage.round_trips, start.elapsed());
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
        let mut packets: Vec<Bits> = encoders.iter().filter_map(Encoder::packet).collect();
        let mut flips = Bits::default();
        for packet in &mut packets {
            flips.fill(packet.len(), |count| self.noise.flips(count));
            packet.xor(&flips);
        }
        write_packets(&mut self.forward, &packets)?;
        let lengths: Vec<usize> = packets.iter().map(Bits::len).collect();
        for (encoder, echo) in encoders.iter_mut().zip(read_packets(&mut self.feedback, &lengths)?)
        {
            encoder.feed_back_packet(&echo)?;
        }
        self.usage.symbols += lengths.iter().sum::<usize>();
        self.usage.round_trips += 1;
        Ok(())
    }

    fn close(&mut self, encoder: &Encoder) -> Result<bool> {
        Ok(encoder.symbol().is_none())
    }
}
