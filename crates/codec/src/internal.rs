//! What the other crates of this workspace need of this one beyond its API. Any release may change it.

use std::collections::TryReserveError;
use std::num::NonZeroU64;

pub use crate::loopback::Loopback;
pub use crate::soft::loopback::Loopback as SoftLoopback;
use crate::{Decoder, Error};

/// The rest of [`Encoder`](crate::Encoder), for a simulator that holds both ends.
pub trait EncoderInternals {
    /// Sends some symbols to `decoder`, from 1 to `most`, unless the frame has ended. `channel` gets
    /// each with the decoder's imbalance before it, and gives the symbol that both ends then take.
    ///
    /// The ends come to the same states as by [`feed_back`](crate::Encoder::feed_back) and
    /// [`Decoder::receive`], sooner.
    fn exchange(
        &mut self,
        decoder: &mut Decoder,
        most: NonZeroU64,
        channel: impl FnMut(bool, f64) -> bool,
    );

    /// Makes room at both ends for an [exchange](Self::exchange) of this many `symbols`, which would
    /// otherwise abort the process when the memory runs out.
    fn try_reserve(&mut self, decoder: &mut Decoder, symbols: u64) -> Result<(), TryReserveError>;
}

/// The rest of [`soft::Encoder`](crate::soft::Encoder), for a caller that needs no echo.
pub trait SoftEncoderInternals {
    /// [`feed_back`](crate::soft::Encoder::feed_back) for the receiver's steps at first hand.
    fn feed_back_steps(&mut self, steps: &[i16]) -> Result<(), Error>;

    /// The same for the receiver's LLRs. It rounds them as a decoder does, and returns the steps.
    fn feed_back_llrs(&mut self, llrs: &[f64]) -> Result<Vec<i16>, Error>;
}

/// The rest of [`soft::CodeBuilder`](crate::soft::CodeBuilder).
pub trait SoftBuilderInternals {
    /// A limit in whole slots that is as ample as this many `symbols` are without slots.
    fn ample_length(&self, symbols: u64) -> u64;
}
