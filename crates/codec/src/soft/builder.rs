//! Choosing a soft code, and checking the choice.

use std::sync::Arc;

use bsc_channel::ErrorTarget;
use posterior::{EchoLevels, LlrStep, RoundTrip, Soft, Trust};

use super::Code;
use crate::builder::ample_bits;
use crate::check::Check;
use crate::{Error, fingerprint};

/// The choices that make a [`Code`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct CodeBuilder {
    pub(super) k: usize,
    pub(super) target: ErrorTarget,
    pub(super) round_trip: RoundTrip,
    step: Option<LlrStep>,
    pub(super) trust: Trust,
    pub(super) echo_levels: Option<EchoLevels>,
    pub(super) slot: u64,
    pub(super) scramble: bool,
    pub(super) max_length: Option<u64>,
    check_bits: u32,
    simd: bool,
}

impl Code {
    /// A code for equally likely `k`-bit messages.
    pub fn builder(k: usize, target: ErrorTarget) -> CodeBuilder {
        let (round_trip, step, trust) = Default::default();
        CodeBuilder {
            k,
            target,
            round_trip,
            step,
            trust,
            echo_levels: None,
            slot: 1,
            scramble: false,
            max_length: None,
            check_bits: 0,
            simd: true,
        }
    }
}

impl CodeBuilder {
    /// Sizes the packets for this round trip: a longer one spends symbols to save rounds, though
    /// it gains little past about 100. The default, 0, is sized as 0.05.
    pub fn round_trip(self, round_trip: RoundTrip) -> Self {
        Self { round_trip, ..self }
    }

    /// Rounds LLRs to this step. The default of 0.5 bit costs under 0.5% of the capacity of a
    /// Gaussian channel from -3 dB up. A coarser one makes the echo shorter and the ends faster.
    ///
    /// With [echo levels](Self::echo_levels) the step should suit the channel, and the default is
    /// the best for the Gaussian channel at 0 dB.
    /// [`Channel::best_step`](super::Channel::best_step) gives others.
    pub fn step(self, step: LlrStep) -> Self {
        Self { step: Some(step), ..self }
    }

    /// Limits each LLR to these `levels`, which makes the [echo](super::Echo) short. At 0 dB, three
    /// levels cost 11% of the capacity, and seven 3%.
    ///
    /// Two levels leave no room to round down. FER ≤ ε then needs a sign to be flipped with odds of
    /// at most 2^-Δ, as a code for the BSC needs its p.
    pub fn echo_levels(self, levels: EchoLevels) -> Self {
        Self { echo_levels: Some(levels), ..self }
    }

    /// Makes every packet a multiple of this many `symbols`, for QAM or a radio's time slots. The first
    /// packet is filled up with the word again. The default is 1.
    pub fn slot(self, symbols: u64) -> Self {
        Self { slot: symbols, ..self }
    }

    /// XORs each word with a pad from its key. The first packet is otherwise the message as it is,
    /// and on a channel that treats 0 and 1 differently, some messages then fail under every key.
    pub fn scramble(self) -> Self {
        Self { scramble: true, ..self }
    }

    /// Plans packets as if the LLRs were smaller by this factor, to miss a deadline less often.
    pub fn trust(self, trust: Trust) -> Self {
        Self { trust, ..self }
    }

    /// Ends a frame after this many symbols, decoded or not. Packets shrink as it nears.
    ///
    /// The default is 64 (K + check bits + log2(1/ε) + 64), which leaves room for a capacity down to
    /// 1/50 bit per symbol, and 64 + log2(1/ε) slots more if there are slots. A limit that is given must
    /// be whole slots.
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
    /// If K, the check bits, the slot or the length limit are out of range, or the step is too fine for K.
    pub fn check(&self) -> Result<(), Error> {
        Check::new(self.check_bits, self.scramble)?;
        if !(1..=Code::MAX_SLOT).contains(&self.slot) {
            return Err(Error::Slot(self.slot));
        }
        if !(1..=Code::MAX_K).contains(&self.k) {
            return Err(posterior::Error::MessageBits { k: self.k, most: Code::MAX_K }.into());
        }
        Soft::check(self.word_bits(), self.chosen_step())?;
        match self.max_length {
            Some(limit) if !(1..=crate::Code::MAX_LENGTH).contains(&limit) => {
                Err(Error::MaxLength(limit))
            }
            Some(limit) if limit % self.slot != 0 => {
                Err(Error::SlotLimit { limit, slot: self.slot })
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
        let Self { k, target, round_trip, trust, echo_levels, slot, scramble, check_bits, .. } =
            self;
        let (step, ample) = (self.chosen_step(), 64.0 * ample_bits(self.word_bits(), target));
        let max_length = self.max_length.unwrap_or(self.ample_length(ample as u64));
        let belief = Soft::new(self.word_bits(), step, trust, round_trip)?;
        let has_few_levels = echo_levels.is_some();
        let belief = belief.with_format(slot as u16, has_few_levels);
        let levels = echo_levels.map_or(0, |levels| levels.get().into());
        let counts = [k as u64, check_bits.into(), scramble.into(), max_length, levels, slot];
        let reals = [target.probability(), round_trip.get(), step.bits(), trust.get()];
        Ok(Code {
            choices: self,
            check: Check::new(check_bits, scramble)?,
            step,
            max_length,
            fingerprint: fingerprint::of("soft", counts, reals),
            belief: Arc::new(if self.simd { belief } else { belief.without_simd() }),
        })
    }

    fn chosen_step(&self) -> LlrStep {
        self.step.unwrap_or_else(|| Self::default_step(self.echo_levels))
    }

    pub(super) fn word_bits(&self) -> usize {
        self.k + self.check_bits as usize
    }
}
