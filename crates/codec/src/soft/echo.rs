//! What the receiver sends back, and its bytes. `docs/soft-protocol.md` specifies them.

use posterior::{Bits, LlrStep};

use crate::Error;

/// The bits that give the order of the Rice code, and the bytes of the checksum.
const ORDER_BITS: u32 = 4;
const CHECKSUM_BYTES: usize = 4;
const CERTAIN: u16 = LlrStep::CERTAIN as u16;

/// The rounded LLRs of one packet, marked with that packet's number and its frame's key.
///
/// ```
/// # use codec::soft::{Code, Decoder, Echo};
/// # let code = Code::builder(4, codec::ErrorTarget::new(1e-3)?).build()?;
/// let echo = Decoder::new(&code).receive(&[1.4, -0.7, 0.0, f64::INFINITY])?;
/// assert_eq!(echo.steps(), [4, -2, 0, 4096]);
/// assert_eq!(Echo::from_bytes(&echo.to_bytes())?, echo);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Its bytes are a Rice code of the steps and a CRC-32: about 5 bits per symbol at 0 dB, and 5
/// bytes more. The mark is folded into the checksum, so only the encoder can verify that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Echo {
    pub(super) steps: Vec<i16>,
    pub(super) stamp: Stamp,
}

/// The CRC-32 of a key and a packet's number. Damage to an echo's bytes changes its stamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp(u32);

impl Stamp {
    pub(super) fn new(key: u64, packet: u64) -> Self {
        Self(crc32fast::hash(&(u128::from(key) << 64 | u128::from(packet)).to_be_bytes()))
    }
}

impl Echo {
    /// The LLRs in steps, positive for a 0.
    pub fn steps(&self) -> &[i16] {
        &self.steps
    }

    /// The length of [`Self::to_bytes`], at less cost.
    pub fn byte_len(&self) -> usize {
        let order = self.order();
        let bits = |&steps: &i16| usize::from((number(steps) >> order) + u16::from(steps != 0));
        let fixed = ORDER_BITS as usize + self.steps.len() * (order as usize + 1);
        (fixed + self.steps.iter().map(bits).sum::<usize>()).div_ceil(8) + CHECKSUM_BYTES
    }

    /// The bytes to send to the encoder.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (order, mut bits) = (self.order(), Bits::default());
        let mut write = |value: u16, digits: u32| {
            (0..digits).rev().for_each(|digit| bits.push(value.unbounded_shr(digit) & 1 == 1));
        };
        write(order as u16, ORDER_BITS);
        for &steps in &self.steps {
            write(1, u32::from(number(steps) >> order) + 1);
            write(number(steps), order);
            write((steps < 0).into(), (steps != 0).into());
        }
        let mut bytes = bits.to_bytes();
        bytes.extend((crc32fast::hash(&bytes) ^ self.stamp.0).to_be_bytes());
        bytes
    }

    /// Reads what [`Self::to_bytes`] wrote.
    ///
    /// # Errors
    /// If the bytes are not in the form of an echo. Damage that keeps to that form is found by
    /// [`Encoder::feed_back`](super::Encoder::feed_back).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::parse(bytes).ok_or(Error::EchoBytes(bytes.len()))
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (body, checksum) = bytes.split_last_chunk::<CHECKSUM_BYTES>()?;
        let bits = Bits::from_bytes(body);
        let mut bits = bits.iter();
        let (order, mut steps) = (read(&mut bits, ORDER_BITS)?, Vec::new());
        // The zeros that pad the last byte start a number that never ends.
        while let Some(high) = bits.position(|bit| bit) {
            let high = u32::from(u16::try_from(high).ok()?);
            let size = match high << order | read(&mut bits, order)? {
                0 => 0,
                1 => LlrStep::CERTAIN,
                number => i16::try_from(number - 1).ok().filter(|&size| size <= LlrStep::MOST)?,
            };
            steps.push(if size != 0 && bits.next()? { -size } else { size });
        }
        let stamp = Stamp(u32::from_be_bytes(*checksum) ^ crc32fast::hash(body));
        (!steps.is_empty()).then_some(Self { steps, stamp })
    }

    /// The low bits of each number that are written as they are. The others are written in unary,
    /// and come to under 2 on average.
    fn order(&self) -> u32 {
        let sum: usize = self.steps.iter().map(|&steps| usize::from(number(steps))).sum();
        (sum / self.steps.len()).max(1).ilog2()
    }
}

/// Erasures and certain symbols have the least numbers, for the sake of an erasure channel.
fn number(steps: i16) -> u16 {
    match steps.unsigned_abs() {
        0 => 0,
        CERTAIN => 1,
        size => size + 1,
    }
}

fn read(bits: &mut impl Iterator<Item = bool>, digits: u32) -> Option<u32> {
    (0..digits).try_fold(0, |value, _| Some(value << 1 | u32::from(bits.next()?)))
}
