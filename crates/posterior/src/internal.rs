//! What `codec` needs of this crate beyond its API. Any release may change it.

use std::collections::TryReserveError;

use crate::{Belief, Bits, EchoLevels, Error, ErrorTarget};

/// The rest of [`Levels`](crate::Levels).
pub trait LevelsInternals {
    /// Sends up to `most` symbols to `receiver`, which follows no word, and returns their number.
    /// It ends early once the error odds of either end are at most `stopping_odds`.
    ///
    /// `channel` gets the symbol sent and the receiver's P0 - P1, and gives the symbol received.
    fn exchange(
        &mut self,
        receiver: &mut Self,
        stopping_odds: f64,
        most: u64,
        channel: impl FnMut(bool, f64) -> bool,
    ) -> u64;

    /// Makes room for this many more `symbols`, where growing on the way would abort the process.
    fn try_reserve(&mut self, symbols: usize) -> Result<(), TryReserveError>;
}

/// The rest of [`Soft`](crate::Soft).
pub trait SoftInternals {
    /// From the next frame on, makes every packet a multiple of `slot` symbols, and plans for an
    /// echo of these levels, if it has any. `codec::soft` checks these settings and documents them.
    #[must_use]
    fn with_format(self, slot: u16, echo_levels: Option<EchoLevels>) -> Self;

    /// [`follow`](crate::Soft::follow) for a simulated trial, in which one belief serves both ends:
    /// its [`leader`](crate::Soft::leader) is still decoded from the log.
    fn follow_and_log(&mut self, word: &Bits, target: ErrorTarget, limit: u64)
    -> Result<(), Error>;
}

/// The rest of a [`Belief`].
pub trait BeliefInternals {
    /// [`Belief::follow`] for a simulated trial, in which one [`Packets`](crate::Packets) serves both
    /// ends: its [`leader`](Belief::leader) is still decoded from the log.
    fn follow_and_log(&mut self, word: &Bits) -> Result<(), Error>;
}

impl BeliefInternals for dyn Belief + '_ {
    fn follow_and_log(&mut self, word: &Bits) -> Result<(), Error> {
        match self.as_packets() {
            Some(packets) => packets.follow_and_log(word),
            None => self.follow(word),
        }
    }
}
