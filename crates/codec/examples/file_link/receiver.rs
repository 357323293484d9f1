//! The receiving end.

use std::io::{Read, Write};
use std::time::Duration;

use codec::{Code, Decoder, Outcome};

use crate::lanes::{End, read_packets, write_packets};
use crate::{FRAME_BYTES, HEADER_BYTES, Result};

struct Receiver<'a, R, W> {
    code: &'a Code,
    delay: Duration,
    stream: Vec<u8>,
    forward: R,
    feedback: W,
}

/// Receives one file, and holds each echo back for `delay`.
pub(crate) fn receive(
    code: &Code,
    delay: Duration,
    forward: impl Read,
    feedback: impl Write,
) -> Result<Vec<u8>> {
    let mut receiver = Receiver { code, delay, stream: Vec::new(), forward, feedback };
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
        let lengths: Vec<usize> =
            lanes.iter().map(|(_, decoder)| decoder.packet_length()).collect();
        let packets = read_packets(&mut self.forward, &lengths)?;
        std::thread::sleep(self.delay);
        write_packets(&mut self.feedback, &packets)?;
        for ((_, decoder), packet) in lanes.iter_mut().zip(&packets) {
            decoder.receive_packet(packet)?;
        }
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
