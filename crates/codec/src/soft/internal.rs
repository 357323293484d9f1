//! What `batch`, `sim` and `study` need of a soft code beyond its API.
//!
//! These methods are hidden from the docs. They have been released, so they keep working.

use posterior::{EchoLevels, LlrStep};
use soft_channel::{Channel, Snr};

use super::{Code, CodeBuilder, Encoder};
use crate::Error;
use crate::builder::ample_bits;

#[doc(hidden)]
impl Encoder {
    /// [`Self::feed_back`] for a caller that has the receiver's steps at first hand.
    pub fn feed_back_steps(&mut self, steps: &[i16]) -> Result<(), Error> {
        self.awaited()?;
        self.frame.update(steps)
    }

    /// The same for the receiver's LLRs. It rounds them as a decoder does, and returns the steps.
    pub fn feed_back_llrs(&mut self, llrs: &[f64]) -> Result<Vec<i16>, Error> {
        self.awaited()?;
        let steps = self.frame.round(llrs)?;
        self.frame.update(&steps)?;
        Ok(steps)
    }
}

#[doc(hidden)]
impl CodeBuilder {
    /// A limit in whole slots that is as ample as this many `symbols` are without slots. Each wrong
    /// leader wastes a slot, and there are n of them with a probability of about 2^-n.
    pub fn ample_length(&self, symbols: u64) -> u64 {
        let (slot, spare_slots) =
            (self.slot.clamp(1, Code::MAX_SLOT), ample_bits(0, self.target) as u64);
        symbols.saturating_add((slot - 1) * spare_slots).min(crate::Code::MAX_LENGTH) / slot * slot
    }

    /// The step of a code that is given none.
    pub fn default_step(levels: Option<EchoLevels>) -> LlrStep {
        levels
            .and_then(|levels| Channel::Awgn(Snr::from_db(0.0).ok()?).best_step(levels).ok())
            .unwrap_or_default()
    }
}
