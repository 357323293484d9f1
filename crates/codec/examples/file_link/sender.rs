//! The sending end, which does what the receiver's notes say. It also runs the simulated line.
//!
//! After a damaged echo it cannot know the next packet, so it falls silent on that lane. The
//! receiver then decodes noise, the check fails, and the receiver asks for the frame again.

use std::io::{BufRead, Write};

use codec::Bits;
use codec::soft::{Code, Echo, Encoder};

use crate::line::Line;
use crate::wire::{self, ECHO, START, Turn};
use crate::{FRAME_BYTES, Result};

/// Serves the receiver until it hangs up, and returns how many frames it asked for again.
pub(crate) fn send(
    code: &Code,
    data: &[u8],
    line: &mut Line,
    mut forward: impl Write,
    mut feedback: impl BufRead,
) -> Result<usize> {
    let mut stream = [&(data.len() as u64).to_be_bytes(), data].concat();
    stream.resize(stream.len().next_multiple_of(FRAME_BYTES), 0);
    let (mut lanes, mut starts) = (Vec::new(), 0_usize);
    while let Some(turns) = wire::read_turns(&mut feedback)? {
        lanes.resize_with(turns.len(), || None);
        let mut llrs = Vec::new();
        for (lane, Turn { mut note, symbols }) in lanes.iter_mut().zip(turns) {
            starts += usize::from(note.first() == Some(&START));
            line.carry_back(&mut note);
            *lane = obey(code, &stream, lane.take(), &note);
            let packet = lane.as_ref().and_then(Encoder::packet).unwrap_or_default();
            line.carry(&packet, symbols, &mut llrs);
        }
        wire::write_llrs(&mut forward, &llrs)?;
        line.rounds += 1;
    }
    Ok(starts.saturating_sub(stream.len() / FRAME_BYTES))
}

/// A lane's encoder after `note`. A start with a damaged key needs no care: the check will fail.
fn obey(code: &Code, stream: &[u8], encoder: Option<Encoder>, note: &[u8]) -> Option<Encoder> {
    match note.split_first()? {
        (&START, key) => {
            let key = u64::from_le_bytes(key.try_into().ok()?);
            let message = stream.chunks(FRAME_BYTES).nth(wire::frame_of(key))?;
            Encoder::with_key(code, &Bits::from_bytes(message), key).ok()
        }
        (&ECHO, echo) => {
            let mut encoder = encoder?;
            encoder.feed_back(&Echo::from_bytes(echo).ok()?).ok()?;
            Some(encoder)
        }
        _ => None,
    }
}
