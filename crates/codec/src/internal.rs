//! What `sim` needs of the two ends beyond their API, as it holds both.
//!
//! These methods are hidden from the docs. They have been released, so they keep working.

use std::collections::TryReserveError;
use std::num::NonZeroU64;

use crate::{Decoder, Encoder};

#[doc(hidden)]
impl Encoder {
    /// Sends some symbols to `decoder`, from 1 to `most`, unless the frame has ended. `channel` gets
    /// each with the decoder's imbalance before it, and gives the symbol that both ends then take.
    ///
    /// The ends come to the same states as by [`Self::feed_back`] and [`Decoder::receive`], sooner.
    #[inline]
    pub fn exchange(
        &mut self,
        decoder: &mut Decoder,
        most: NonZeroU64,
        mut channel: impl FnMut(bool, f64) -> bool,
    ) {
        if let Some([own, other]) =
            self.frame.exchange(&mut decoder.frame, most.get(), &mut channel)
        {
            self.send_next(own.symbol);
            decoder.note(other);
        } else if let Some(sent) = self.symbol() {
            let received = channel(sent, decoder.imbalance());
            self.feed_back(received);
            decoder.receive(received);
        }
    }

    /// Makes room at both ends for an [exchange](Self::exchange) of this many `symbols`, which would
    /// otherwise abort the process when the memory runs out.
    pub fn try_reserve(
        &mut self,
        decoder: &mut Decoder,
        symbols: u64,
    ) -> Result<(), TryReserveError> {
        self.frame.try_reserve(symbols)?;
        decoder.frame.try_reserve(symbols)
    }
}
