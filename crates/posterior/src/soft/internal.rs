//! What `codec` needs of the soft engine beyond its API.
//!
//! These methods are hidden from the docs. They have been released, so they keep working.

use bsc_channel::ErrorTarget;

use super::Soft;
use super::plan::Format;
use crate::{Bits, Error};

#[doc(hidden)]
impl Soft {
    /// From the next frame on, makes every packet a multiple of `slot` symbols, and plans for an
    /// echo of few levels or not. `codec::soft` checks these settings and documents them.
    #[must_use]
    pub fn with_format(mut self, slot: u16, has_few_levels: bool) -> Self {
        self.start.format = Format { slot: slot.max(1).into(), has_few_levels };
        self
    }

    /// [`Self::follow`] for a simulated trial, in which one belief serves both ends: its
    /// [`Self::leader`] is still decoded from the log.
    pub fn follow_and_log(
        &mut self,
        word: &Bits,
        target: ErrorTarget,
        limit: u64,
    ) -> Result<(), Error> {
        self.set_word(word)?;
        self.log.get_or_insert_default();
        self.begin(target, limit);
        Ok(())
    }
}
