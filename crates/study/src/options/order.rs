//! The orders of the options that releases have fixed.
//!
//! A further option needs no place here: it follows those that an order lists.

use crate::parameter::Parameter::{self, *};

#[derive(Clone, Copy)]
pub(crate) struct Order(&'static [Parameter]);

impl Order {
    /// Of the rows of a sweep, from the option that changes fastest.
    pub(super) const SWEEP: Self = Self(&[
        CheckBits,
        LlrStep,
        EchoLevels,
        FeedbackSnr,
        Slot,
        Trust,
        MaxLength,
        RoundTrip,
        ActualP,
    ]);

    /// Within the name of a point, by which a merge finds the points of a `pending` cell.
    pub(super) const NAME: Self = Self(&[
        ActualP,
        RoundTrip,
        MaxLength,
        CheckBits,
        FeedbackSnr,
        EchoLevels,
        Slot,
        LlrStep,
        Trust,
    ]);

    /// Within the `state` cell.
    pub(crate) const STATE: Self = Self(&[
        MaxLength,
        RoundTrip,
        ActualP,
        CheckBits,
        LlrStep,
        Trust,
        EchoLevels,
        FeedbackSnr,
        Slot,
    ]);

    /// Of the options that need `soft`. An error names the first that is given.
    pub(super) const BLAME: Self =
        Self(&[FeedbackSnr, EchoLevels, Slot, Snr, Erasure, Channel, Trust, LlrStep]);

    /// The key to sort by.
    pub(crate) fn place(self, parameter: Parameter) -> usize {
        self.0.iter().position(|&listed| listed == parameter).unwrap_or(self.0.len())
    }
}
