//! What a tally must know of its experiment to judge its own standard errors.

use std::fmt;

use crate::{Experiment, FlipProbability};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Exposure {
    pub(super) flips: FlipProbability,
    /// The symbols of the systematic phase.
    pub(super) systematic_bits: u64,
    /// Whether the real frames give only counts, since the decoder's posterior is not the true one.
    pub(super) is_counted: bool,
}

/// No field is NaN.
impl Eq for Exposure {}

impl Exposure {
    pub(super) fn of(experiment: &Experiment) -> Self {
        Self {
            flips: experiment.flips(),
            systematic_bits: experiment.design.systematic_bits,
            is_counted: !experiment.has_true_posterior(),
        }
    }

    /// Reads what [`fmt::Display`] wrote.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (flips, rest) = text.split_once(':')?;
        let (systematic_bits, is_counted) = rest.split_once(':')?;
        Some(Self {
            flips: FlipProbability::new(flips.parse().ok()?).ok()?,
            systematic_bits: systematic_bits.parse().ok()?,
            is_counted: is_counted.parse().ok()?,
        })
    }
}

/// The fields in order, joined by `:`.
impl fmt::Display for Exposure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:e}:{}:{}", self.flips.get(), self.systematic_bits, self.is_counted)
    }
}
