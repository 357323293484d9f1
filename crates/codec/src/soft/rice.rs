//! The bytes of an echo of any steps: a Rice code, and a CRC-32. `docs/soft-protocol.md` specifies
//! them.

use std::hint::select_unpredictable;

use posterior::LlrStep;

use super::stream::{Reader, Writer};

/// The bits that give the order of the Rice code, and the bytes of the checksum.
const ORDER_BITS: u32 = 4;
const CHECKSUM_BYTES: usize = 4;
const SHORT_BYTES: usize = 1 << 16;
const CERTAIN: u16 = LlrStep::CERTAIN as u16;

/// What the bytes of an echo say.
pub(super) struct Parsed {
    pub(super) steps: Vec<i16>,
    /// The stamp under which their checksum is right.
    pub(super) stamp: u32,
}

pub(super) fn byte_len(steps: &[i16]) -> usize {
    let order = order(steps);
    let bits = |&steps: &i16| usize::from((number(steps) >> order) + u16::from(steps != 0));
    let fixed = ORDER_BITS as usize + steps.len() * (order as usize + 1);
    (fixed + steps.iter().map(bits).sum::<usize>()).div_ceil(8) + CHECKSUM_BYTES
}

pub(super) fn to_bytes(steps: &[i16], stamp: u32) -> Vec<u8> {
    let order = order(steps);
    // The unary parts have under 2 zeros on average, and a one and a sign follow each.
    let mut bits = Writer::with_capacity(steps.len() * (order as usize + 4) / 8 + 16);
    bits.write(order.into(), ORDER_BITS);
    for &steps in steps {
        let (number, sign_bits) = (u64::from(number(steps)), u32::from(steps != 0));
        let low = 1 << order | number & ((1 << order) - 1);
        let zeros = (number >> order) as u32;
        bits.write(low << sign_bits | u64::from(steps < 0), zeros + 1 + order + sign_bits);
    }
    let mut bytes = bits.finish();
    bytes.extend_from_slice(&(crc32fast::hash(&bytes) ^ stamp).to_be_bytes());
    bytes
}

/// Reads `bytes`, unless they are malformed or have over `most` symbols.
pub(super) fn parse(bytes: &[u8], most: usize) -> Option<Parsed> {
    let (body, checksum) = bytes.split_last_chunk::<CHECKSUM_BYTES>()?;
    // Long bytes are counted first, so that what is refused takes no memory.
    if body.len() > SHORT_BYTES {
        each_symbol(body, most, |_| ())?;
    }
    let mut steps = Vec::with_capacity(most.min(2 * body.len()));
    each_symbol(body, most, |symbol| steps.push(symbol))?;
    if steps.is_empty() {
        return None;
    }
    Some(Parsed { steps, stamp: u32::from_be_bytes(*checksum) ^ crc32fast::hash(body) })
}

/// Gives the steps of each symbol to `take`. Fails if one is malformed, or there are over `most`.
fn each_symbol(body: &[u8], most: usize, mut take: impl FnMut(i16)) -> Option<()> {
    let mut bits = Reader::new(body);
    let order = bits.read_short(ORDER_BITS)? as u32;
    let mut count = 0;
    // The zeros that pad the last byte start a number that never ends.
    while let Some(high) = bits.zeros() {
        let number = high << order | bits.read_short(order)?;
        count += 1;
        if count > most || number > CERTAIN.into() {
            return None;
        }
        let is_negative = bits.read_short((number != 0).into())? == 1;
        let size = size(number as i16);
        take(select_unpredictable(is_negative, -size, size));
    }
    Some(())
}

/// The low bits of each number that are written as they are. The others are written in unary, and
/// come to under 2 on average.
fn order(steps: &[i16]) -> u32 {
    let sum: usize = steps.iter().map(|&steps| usize::from(number(steps))).sum();
    (sum / steps.len()).max(1).ilog2()
}

/// Erasures and certain symbols have the least numbers, for the sake of an erasure channel.
fn number(steps: i16) -> u16 {
    let size = steps.unsigned_abs();
    if size == CERTAIN { 1 } else { size + u16::from(size != 0) }
}

/// Undoes [`number`], but for the sign.
fn size(number: i16) -> i16 {
    if number == 1 { LlrStep::CERTAIN } else { (number - 1).max(0) }
}
