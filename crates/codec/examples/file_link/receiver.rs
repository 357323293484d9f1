//! The receiving end.

use std::io::{Read, Write};

use codec::{Code, Decoder, Outcome};

use crate::lanes::{End, read_symbols, write_symbols};
use crate::{FRAME_BYTES, HEADER_BYTES, Result};

struct Receiver<'a, R, W> {
    code: &'a Code,
    stream: Vec<u8>,
    forward: R,
    feedback: W,
}

pub(crate) fn receive(code: &Code, forward: impl Read, feedback: impl Write) -> Result<Vec<u8>> {
    let mut receiver = Receiver { code, stream: Vec::new(), forward, feedback };
    receiver.carry(0..1)?;
    let size = usize::try_from(u64::from_be_bytes(receiver.stream[..HEADER_BYTES].try_into()?))?;
    let end = size.checked_add(HEADER_BYTES).ok_or("the file is too large")?;
    receiver.carry(1..end.div_ceil(FRAME_BYTES))?;
    Ok(receiver.stream[HEADER_BYTES..end].to_vec())
}

impl<R: Read, W: Write> End for Receiver<'_, R, W> {
    type Lane = (usize, Decoder);

    fn open(&mut self, frame: usize) -> Result<Self::Lane> {
        self.stream.resize((frame + 1) * FRAME_BYTES, 0);
        Ok((frame, Decoder::new(self.code)))
    }

    fn round_trip(&mut self, lanes: &mut [Self::Lane]) -> Result<()> {
        let received = read_symbols(&mut self.forward, lanes.len())?;
        write_symbols(&mut self.feedback, &received)?;
        lanes
            .iter_mut()
            .zip(received.iter())
            .for_each(|((_, decoder), symbol)| decoder.receive(symbol));
        Ok(())
    }

    fn close(&mut self, (frame, decoder): &Self::Lane) -> Result<bool> {
        match decoder.outcome() {
            None => Ok(false),
            Some(Outcome::Decoded(guess)) => {
                self.stream[frame * FRAME_BYTES..][..FRAME_BYTES]
                    .copy_from_slice(&guess.message.to_bytes());
                Ok(true)
            }
            Some(_) => Err(format!("frame {frame} could not be decoded").into()),
        }
    }
}
