//! The sending process, which also runs the simulated line.

use std::collections::BTreeMap;
use std::io::{BufRead, Write};

use codec::Bits;
use codec::soft::Code;

use crate::line::Line;
use crate::rules::{Answer, News, Sender};
use crate::{FRAMES_AT_ONCE, MESSAGE_BYTES, Result, wire};

/// The line counts as dead when this many frames of one message have failed.
const ATTEMPTS: u64 = 24;

/// What a file has cost, besides symbols and round trips.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) frames: u64,
    pub(crate) failed_frames: u64,
    pub(crate) repeated_packets: usize,
    pub(crate) echo_bytes: usize,
}

/// Sends one file, and hangs up. The link begins anew with each file, so its numbers begin at 0.
pub(crate) fn send(
    code: &Code,
    data: &[u8],
    line: &mut Line,
    mut forward: impl Write,
    mut feedback: impl BufRead,
) -> Result<Tally> {
    let mut stream = [&(data.len() as u64).to_be_bytes(), data].concat();
    stream.resize(stream.len().next_multiple_of(MESSAGE_BYTES), 0);
    let mut waiting = (0..).zip(stream.chunks(MESSAGE_BYTES).map(Bits::from_bytes));
    let (mut senders, mut tally) = (BTreeMap::new(), Tally::default());
    loop {
        for (number, message) in waiting.by_ref().take(FRAMES_AT_ONCE - senders.len()) {
            senders.insert(number, Sender::new(code, number, message)?);
        }
        if senders.is_empty() {
            return Ok(tally);
        }

        let mut packets = Vec::new();
        for (number, sender) in &mut senders {
            packets.push(sender.send(|bits| line.carry(bits)));
            tally.repeated_packets += usize::from(sender.tries > 1);
            if sender.failed_frames == ATTEMPTS {
                Err(format!("the line is dead: message {number} failed {ATTEMPTS} times"))?;
            }
        }
        wire::write_round(&mut forward, &packets)?;
        let answers = wire::read_round(&mut feedback)?.ok_or("the receiver hung up")?;
        line.rounds += 1;

        for mut answer in answers {
            if let Answer::Echo { echo, .. } = &mut answer {
                tally.echo_bytes += echo.len();
                line.carry_back(echo);
            }
            let Some(sender) = senders.get_mut(&answer.message()) else { continue };
            if sender.hear(&answer) == News::Delivered {
                tally.frames += sender.failed_frames + 1;
                tally.failed_frames += sender.failed_frames;
                senders.remove(&answer.message());
            }
        }
    }
}
