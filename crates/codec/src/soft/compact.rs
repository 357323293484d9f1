//! The bytes of an echo of a few levels: packed digits, and a CRC-16. `docs/soft-protocol.md`
//! specifies them.

use crc::{CRC_16_IBM_3740, Crc};
use posterior::EchoLevels;

use super::echo::Mark;
use super::stream::{Reader, Writer};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
const CHECKSUM_BYTES: usize = 2;
/// The bytes of the echo that ends a frame.
pub(super) const LAST_BYTES: usize = 4;

/// Digits count the levels from the most negative LLR.
pub(super) fn digit(steps: i16, levels: EchoLevels) -> u8 {
    if levels == EchoLevels::TWO {
        u8::from(steps > 0)
    } else {
        (steps + levels.largest_size()) as u8
    }
}

pub(super) fn steps(digit: u8, levels: EchoLevels) -> i16 {
    let digit = i16::from(digit);
    if levels == EchoLevels::TWO { 2 * digit - 1 } else { digit - levels.largest_size() }
}

/// Some digits that are written as one number, and the bits that it takes.
struct Group {
    digits: usize,
    width: u32,
}

/// The groups of an echo of this many `symbols`. A group has as many digits as fit in 63 bits, so it
/// wastes under one bit in 55.
fn groups(symbols: usize, levels: EchoLevels) -> impl Iterator<Item = Group> {
    let base = u64::from(levels.get());
    let most = (1_u64 << 63).ilog(base) as usize;
    (0..symbols).step_by(most).map(move |start| {
        let digits = most.min(symbols - start);
        Group { digits, width: (base.pow(digits as u32) - 1).ilog2() + 1 }
    })
}

pub(super) fn byte_len(symbols: usize, levels: EchoLevels) -> usize {
    groups(symbols, levels).map(|group| group.width as usize).sum::<usize>().div_ceil(8)
        + CHECKSUM_BYTES
}

pub(super) fn to_bytes(mut steps: &[i16], levels: EchoLevels, mark: Mark) -> Vec<u8> {
    let mut bits = Writer::with_capacity(steps.len() + 8);
    for Group { digits, width } in groups(steps.len(), levels) {
        let group = steps.split_off(..digits).unwrap_or_default();
        let append =
            |sum, &steps: &i16| sum * u64::from(levels.get()) + u64::from(digit(steps, levels));
        bits.write(group.iter().fold(0, append), width);
    }
    let mut bytes = bits.finish();
    bytes.extend(checksum(&bytes, mark).to_be_bytes());
    bytes
}

/// The steps of this many `symbols`, if `bytes` are just what [`to_bytes`] writes for them.
pub(super) fn parse(
    bytes: &[u8],
    symbols: usize,
    levels: EchoLevels,
    mark: Mark,
) -> Option<Vec<i16>> {
    let (body, sum) = bytes.split_last_chunk::<CHECKSUM_BYTES>()?;
    if bytes.len() != byte_len(symbols, levels) || *sum != checksum(body, mark).to_be_bytes() {
        return None;
    }
    let (mut bits, base) = (Reader::new(body), u64::from(levels.get()));
    let mut all = Vec::with_capacity(symbols);
    for Group { digits, width } in groups(symbols, levels) {
        let (mut group, start) = (bits.read(width)?, all.len());
        all.resize(start + digits, 0);
        for place in all[start..].iter_mut().rev() {
            *place = steps((group % base) as u8, levels);
            group /= base;
        }
        if group != 0 {
            return None;
        }
    }
    let is_padded_with_zeros = bits.zeros().is_none();
    is_padded_with_zeros.then_some(all)
}

/// The echo that ends a frame. Its checksum is inverted, so that it is no echo of digits.
pub(super) fn last(is_accepted: bool, mark: Mark) -> [u8; LAST_BYTES] {
    let hash = crc32fast::hash(&mark.to_bytes()) as u16;
    let body = (if is_accepted { hash } else { !hash }).to_be_bytes();
    let sum = (!checksum(&body, mark)).to_be_bytes();
    [body[0], body[1], sum[0], sum[1]]
}

fn checksum(body: &[u8], mark: Mark) -> u16 {
    let mut digest = CRC.digest();
    digest.update(&mark.to_bytes());
    digest.update(body);
    digest.finalize()
}
