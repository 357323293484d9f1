//! What `codec` needs of the level engine beyond its API: a sender and a receiver in one loop.
//!
//! Each end does all of its own work, by the steps that [`Belief::update`](crate::Belief::update)
//! takes. The loop only saves the calls, and the parts of the status that nobody reads.
//!
//! It keeps a branch on the received symbol, although that is a fair coin. The loop is bound by the
//! work in it as much as by the branch, so several frames that take turns are no faster than one.
//!
//! These methods are hidden from the docs. They have been released, so they keep working.

use std::collections::TryReserveError;

use super::Levels;

#[doc(hidden)]
impl Levels {
    /// Sends up to `most` symbols to `receiver`, which follows no word, and returns their number.
    /// It ends early once the error odds of either end are at most `stopping_odds`.
    ///
    /// `channel` gets the symbol sent and the receiver's P0 - P1, and gives the symbol received.
    #[inline(never)]
    pub fn exchange(
        &mut self,
        receiver: &mut Self,
        stopping_odds: f64,
        most: u64,
        mut channel: impl FnMut(bool, f64) -> bool,
    ) -> u64 {
        let (Some(mut sent), None) = (self.symbol, receiver.symbol) else { return 0 };
        let mut left = most;
        while left > 0 {
            left -= 1;
            let received = channel(sent, receiver.histogram.imbalance());
            // Two copies of the step make one branch on the symbol out of three.
            sent = if received {
                self.update_both(receiver, sent, true)
            } else {
                self.update_both(receiver, sent, false)
            };
            if self.histogram.pivot.is_sure(stopping_odds)
                || receiver.histogram.pivot.is_sure(stopping_odds)
            {
                break;
            }
        }
        self.symbol = Some(sent);
        most - left
    }

    /// Makes room for this many more `symbols`, where growing on the way would abort the process.
    pub fn try_reserve(&mut self, symbols: usize) -> Result<(), TryReserveError> {
        self.log.try_reserve(if self.symbol.is_none() { symbols } else { 0 })?;
        self.histogram.above.try_reserve(symbols)?;
        self.histogram.below.try_reserve(symbols)
    }

    /// The next symbol waits for the sender alone, so the receiver's work overlaps with it.
    #[inline(always)]
    fn update_both(&mut self, receiver: &mut Self, sent: bool, received: bool) -> bool {
        let next = self.update_sender(sent, received);
        receiver.update_receiver(received);
        next
    }
}
