//! The receiving process.

use std::collections::BTreeMap;
use std::io::{BufRead, Write};
use std::time::Duration;

use codec::Bits;
use codec::soft::Code;

use crate::rules::Receiver;
use crate::{FRAMES_AT_ONCE, Result, wire};

/// Receives one file, and holds each round of answers back for `delay`.
pub(crate) fn receive(
    code: &Code,
    delay: Duration,
    mut forward: impl BufRead,
    mut feedback: impl Write,
) -> Result<Vec<u8>> {
    // Each frame that fails leaves its decoder behind.
    let mut receiver = Receiver::new(code, 2 * FRAMES_AT_ONCE as u16, BTreeMap::new());
    while let Some(packets) = wire::read_round(&mut forward)? {
        let answers = Vec::from_iter(packets.iter().filter_map(|packet| receiver.answer(packet)));
        std::thread::sleep(delay);
        wire::write_round(&mut feedback, &answers)?;
    }
    Ok(file(&receiver.delivered).ok_or("the sender hung up before the whole file had arrived")?)
}

/// The file, if none of its messages is missing.
fn file(messages: &BTreeMap<u64, Bits>) -> Option<Vec<u8>> {
    let in_order = (0..).map_while(|number| messages.get(&number));
    let stream = Vec::from_iter(in_order.flat_map(Bits::to_bytes));
    let (size, data) = stream.split_first_chunk()?;
    Some(data.get(..u64::from_be_bytes(*size).try_into().ok()?)?.to_vec())
}
