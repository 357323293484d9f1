//! What the two ends of a soft link agree on.

use std::sync::Arc;

use bsc_channel::ErrorTarget;
use posterior::{LlrStep, RoundTrip, Soft, Trust};

use crate::Error;
use crate::builder::ample_bits;
use crate::check::Check;

/// A message size, an error target and the settings of the soft engine, with its tables.
///
/// ```
/// use codec::soft::{Code, Trust};
/// use codec::{ErrorTarget, RoundTrip};
///
/// let builder = Code::builder(64, ErrorTarget::new(1e-7)?).round_trip(RoundTrip::new(3.0)?);
/// let code = builder.max_length(128).trust(Trust::new(0.62)?).build()?;
/// assert_eq!(code.step().bits(), 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A code never changes. Clones are cheap and share its tables, across threads too. Two codes are
/// equal if the encoder of one can talk to the decoder of the other.
#[derive(Clone, Debug)]
pub struct Code {
    choices: CodeBuilder,
    pub(super) check: Check,
    max_length: u64,
    /// The belief that each end copies.
    pub(super) belief: Arc<Soft>,
}

/// The choices that make a [`Code`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct CodeBuilder {
    k: usize,
    target: ErrorTarget,
    round_trip: RoundTrip,
    step: LlrStep,
    trust: Trust,
    max_length: Option<u64>,
    check_bits: u32,
    simd: bool,
}

impl Code {
    /// The largest K.
    pub const MAX_K: usize = Soft::MAX_K - Check::MAX_BITS as usize;

    /// A code for equally likely `k`-bit messages.
    pub fn builder(k: usize, target: ErrorTarget) -> CodeBuilder {
        let (round_trip, step, trust) = Default::default();
        CodeBuilder {
            k,
            target,
            round_trip,
            step,
            trust,
            max_length: None,
            check_bits: 0,
            simd: true,
        }
    }

    /// The choices that made this code, to make a similar one.
    pub fn to_builder(&self) -> CodeBuilder {
        self.choices
    }

    /// K, the number of bits in a message, without the check.
    pub fn message_bits(&self) -> usize {
        self.choices.k
    }

    /// The bits of keyed hash that a message is sent with.
    pub fn check_bits(&self) -> u32 {
        self.check.bits()
    }

    /// The error target of a new encoder or decoder.
    pub fn target(&self) -> ErrorTarget {
        self.choices.target
    }

    /// The round trip that packets are sized for.
    pub fn round_trip(&self) -> RoundTrip {
        self.choices.round_trip
    }

    /// The step that LLRs are rounded to.
    pub fn step(&self) -> LlrStep {
        self.choices.step
    }

    /// The factor on the LLRs when a packet is planned.
    pub fn trust(&self) -> Trust {
        self.choices.trust
    }

    /// The number of symbols after which a frame ends, decoded or not.
    pub fn max_length(&self) -> u64 {
        self.max_length
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        let settings = |code: &Self| {
            let CodeBuilder { k, target, round_trip, step, trust, .. } = code.choices;
            (k, target, round_trip, step, trust, code.check, code.max_length)
        };
        settings(self) == settings(other)
    }
}

impl CodeBuilder {
    /// Sizes the packets for the least delay at this round trip. The default, 0, is sized as 0.05.
    pub fn round_trip(self, round_trip: RoundTrip) -> Self {
        Self { round_trip, ..self }
    }

    /// Rounds LLRs to this step. The default of 0.5 bit costs under 0.5% of the capacity of a
    /// Gaussian channel from -3 dB up. A coarser one makes the echo shorter and the ends faster.
    pub fn step(self, step: LlrStep) -> Self {
        Self { step, ..self }
    }

    /// Plans packets as if the LLRs were smaller by this factor, to miss a deadline less often.
    pub fn trust(self, trust: Trust) -> Self {
        Self { trust, ..self }
    }

    /// Ends a frame after this many symbols, decoded or not. Packets shrink as it nears.
    ///
    /// The default is 64 (K + check bits + log2(1/ε) + 64), which leaves room for a capacity down to
    /// 1/50 bit per symbol.
    pub fn max_length(self, symbols: u64) -> Self {
        Self { max_length: Some(symbols), ..self }
    }

    /// Sends this many bits of a keyed hash with each message, as [`crate::CodeBuilder::check_bits`]
    /// does. The default is 0.
    pub fn check_bits(self, check_bits: u32) -> Self {
        Self { check_bits, ..self }
    }

    /// Keeps from vector instructions that not every processor has. The symbols are the same either
    /// way, so this is for comparing the speeds.
    pub fn without_simd(self) -> Self {
        Self { simd: false, ..self }
    }

    /// Finds what [`Self::build`] would refuse, without building the tables.
    ///
    /// # Errors
    /// If K, the check bits or the length limit are out of range, or the step is too fine for K.
    pub fn check(&self) -> Result<(), Error> {
        Check::new(self.check_bits)?;
        if !(1..=Code::MAX_K).contains(&self.k) {
            return Err(posterior::Error::MessageBits { k: self.k, most: Code::MAX_K }.into());
        }
        Soft::check(self.word_bits(), self.step)?;
        match self.max_length {
            Some(limit) if !(1..=crate::Code::MAX_LENGTH).contains(&limit) => {
                Err(Error::MaxLength(limit))
            }
            _ => Ok(()),
        }
    }

    /// Builds the tables that all encoders and decoders of the code share.
    ///
    /// # Errors
    /// As [`Self::check`].
    pub fn build(self) -> Result<Code, Error> {
        self.check()?;
        let belief = Soft::new(self.word_bits(), self.step, self.trust, self.round_trip)?;
        let bits = ample_bits(self.word_bits(), self.target);
        Ok(Code {
            choices: self,
            check: Check::new(self.check_bits)?,
            max_length: self.max_length.unwrap_or((64.0 * bits) as u64),
            belief: Arc::new(if self.simd { belief } else { belief.without_simd() }),
        })
    }

    fn word_bits(&self) -> usize {
        self.k + self.check_bits as usize
    }
}
