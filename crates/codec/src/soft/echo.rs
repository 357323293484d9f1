//! What the receiver sends back.

use posterior::EchoLevels;

use super::{compact, rice};
use crate::Error;

/// The longest packet is a confirmation, which takes up to an eighth of the length limit, in slots.
const MOST_SYMBOLS: usize = crate::Code::MAX_LENGTH as usize / 8 + super::Code::MAX_SLOT as usize;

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
/// | code | bits per symbol | bytes more | the echo that ends a frame |
/// |---|---|---|---|
/// | by default | about 5 at 0 dB | 5 | is like the others |
/// | with L [levels](super::CodeBuilder::echo_levels) | log2 L | 2 or 3 | is 4 bytes in all |
///
/// The mark is folded into the checksum, so only the encoder can verify that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Echo {
    pub(super) steps: Vec<i16>,
    pub(super) form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Damage to the bytes changes the [stamp](Mark::stamp) that they are read with.
    Rice { stamp: u32 },
    /// `verdict` says whether the frame was accepted, if this packet ended it.
    Compact { levels: EchoLevels, mark: Mark, verdict: Option<bool> },
}

/// Which packet of which frame an echo belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    pub(super) fingerprint: u64,
    pub(super) key: u64,
    pub(super) round: u64,
}

impl Mark {
    pub(super) fn to_bytes(self) -> [u8; 24] {
        let words = [self.fingerprint, self.key, self.round].map(u64::to_be_bytes);
        std::array::from_fn(|byte| words[byte / 8][byte % 8])
    }

    /// The CRC-32 of the key and the round.
    pub(super) fn stamp(self) -> u32 {
        crc32fast::hash(&self.to_bytes()[8..])
    }
}

impl Echo {
    /// The LLRs in steps, positive for a 0.
    pub fn steps(&self) -> &[i16] {
        &self.steps
    }

    /// For a code of L levels, the level of each LLR, from 0 for the most negative to L - 1. A link
    /// can carry these by itself to [`Encoder::feed_back_digits`](super::Encoder::feed_back_digits).
    pub fn digits(&self) -> Option<Vec<u8>> {
        let Form::Compact { levels, .. } = self.form else { return None };
        Some(self.steps.iter().map(|&steps| compact::digit(steps, levels)).collect())
    }

    /// The length of [`Self::to_bytes`], at less cost.
    pub fn byte_len(&self) -> usize {
        match self.form {
            Form::Rice { .. } => rice::byte_len(&self.steps),
            Form::Compact { verdict: Some(_), .. } => compact::LAST_BYTES,
            Form::Compact { levels, .. } => compact::byte_len(self.steps.len(), levels),
        }
    }

    /// The bytes for [`Encoder::feed_back_bytes`](super::Encoder::feed_back_bytes).
    pub fn to_bytes(&self) -> Vec<u8> {
        match self.form {
            Form::Rice { stamp } => rice::to_bytes(&self.steps, stamp),
            Form::Compact { mark, verdict: Some(verdict), .. } => {
                compact::last(verdict, mark).into()
            }
            Form::Compact { levels, mark, .. } => compact::to_bytes(&self.steps, levels, mark),
        }
    }

    /// Reads what [`Self::to_bytes`] wrote for a code with no echo levels. The bytes of the others
    /// mean nothing without their encoder.
    ///
    /// # Errors
    /// If the bytes are not in the form of an echo, or no packet is that long. Damage that keeps to
    /// that form is found by [`Encoder::feed_back`](super::Encoder::feed_back).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let rice::Parsed { steps, stamp } =
            rice::parse(bytes, MOST_SYMBOLS).ok_or(Error::EchoBytes(bytes.len()))?;
        Ok(Self { steps, form: Form::Rice { stamp } })
    }
}

pub(super) fn byte_len(steps: &[i16], levels: Option<EchoLevels>, is_last: bool) -> usize {
    match levels {
        None => rice::byte_len(steps),
        Some(_) if is_last => compact::LAST_BYTES,
        Some(levels) => compact::byte_len(steps.len(), levels),
    }
}
