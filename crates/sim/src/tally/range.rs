//! What a tally must know of the range of its terms, beyond its exposure.

use std::fmt;

use crate::Experiment;
use crate::design::Design;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    /// The greatest error probability of a frame that ends in time.
    pub(super) ceiling: f64,
    /// Whether symbols differ in how sure they are, as they do on any channel but the BSC.
    pub(super) is_graded: bool,
}

/// No field is NaN.
impl Eq for Range {}

impl Range {
    pub(super) fn of(experiment: &Experiment) -> Self {
        let (strict, loose) = (experiment.thresholds.strict(), experiment.thresholds.loose());
        let Design { is_graded, only_erases, .. } = experiment.design;
        let ceiling = if only_erases { 0.0 } else { strict.probability().max(loose.probability()) };
        Self { ceiling, is_graded }
    }

    /// Reads what [`fmt::Display`] wrote.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (ceiling, is_graded) = text.split_once(':')?;
        let ceiling = ceiling.parse().ok().filter(|ceiling| (0.0..=1.0).contains(ceiling))?;
        Some(Self { ceiling, is_graded: is_graded.parse().ok()? })
    }
}

/// The fields in order, joined by `:`.
impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:e}:{}", self.ceiling, self.is_graded)
    }
}
