//! The receiving end. It leads: it asks for each frame, and asks again until the check holds.

use std::io::{BufRead, Write};
use std::ops::Range;
use std::time::Duration;

use codec::soft::{Code, Decoder};

use crate::wire::{self, ECHO, START, Turn};
use crate::{FRAME_BYTES, HEADER_BYTES, Result};

const LANES: usize = 256;
/// The line counts as dead when one frame has failed this often.
const ATTEMPTS: u32 = 24;

/// One attempt at a frame.
struct Lane {
    frame: u32,
    attempt: u32,
    decoder: Decoder,
    /// What the sender is to be told next.
    note: Vec<u8>,
}

impl Lane {
    fn new(code: &Code, frame: u32, attempt: u32) -> Self {
        let key = wire::key(frame, attempt);
        let note = [&[START][..], &key.to_le_bytes()].concat();
        Self { frame, attempt, decoder: Decoder::with_key(code, key), note }
    }

    fn turn(&self) -> Turn {
        Turn { note: self.note.clone(), symbols: self.decoder.packet_length() }
    }
}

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
    forward: impl BufRead,
    feedback: impl Write,
) -> Result<Vec<u8>> {
    let mut receiver = Receiver { code, delay, stream: Vec::new(), forward, feedback };
    // The first frame goes alone, as it tells how many follow.
    receiver.fetch(0..1)?;
    let size = usize::try_from(u64::from_be_bytes(receiver.stream[..HEADER_BYTES].try_into()?))?;
    let end = size.checked_add(HEADER_BYTES).ok_or("the file is too large")?;
    receiver.fetch(1..end.div_ceil(FRAME_BYTES).try_into()?)?;
    Ok(receiver.stream[HEADER_BYTES..end].to_vec())
}

impl<R: BufRead, W: Write> Receiver<'_, R, W> {
    /// Gets these frames into the stream. The next frame takes the lane of one that has arrived.
    fn fetch(&mut self, mut frames: Range<u32>) -> Result<()> {
        let code = self.code;
        self.stream.resize(frames.end as usize * FRAME_BYTES, 0);
        let mut next = || frames.next().map(|frame| Lane::new(code, frame, 0));
        let mut lanes: Vec<_> = std::iter::from_fn(&mut next).take(LANES).map(Some).collect();
        while lanes.iter().any(Option::is_some) {
            let turns: Vec<_> = lanes
                .iter()
                .map(|lane| lane.as_ref().map(Lane::turn).unwrap_or_default())
                .collect();
            std::thread::sleep(self.delay);
            wire::write_turns(&mut self.feedback, &turns)?;

            for slot in &mut lanes {
                let Some(lane) = slot else { continue };
                let llrs = wire::read_llrs(&mut self.forward, lane.decoder.packet_length())?;
                lane.note = [vec![ECHO], lane.decoder.receive(&llrs)?.to_bytes()].concat();
                let Some(outcome) = lane.decoder.outcome() else { continue };
                if let Some(message) = outcome.accepted() {
                    let start = lane.frame as usize * FRAME_BYTES;
                    self.stream[start..][..FRAME_BYTES].copy_from_slice(&message.to_bytes());
                    *slot = next();
                } else if lane.attempt + 1 < ATTEMPTS {
                    *lane = Lane::new(code, lane.frame, lane.attempt + 1);
                } else {
                    Err(format!("the line is dead: frame {} failed {ATTEMPTS} times", lane.frame))?;
                }
            }
        }
        Ok(())
    }
}
