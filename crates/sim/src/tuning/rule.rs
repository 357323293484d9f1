//! The stopping rules, and the setting that a pilot run chooses for one.

use codec::ErrorTarget;

use crate::Thresholds;
use crate::design::Design;

/// Odds that are this close in relative terms are one value, reached with different rounding.
pub(super) const SAME_ODDS: f64 = 1e-9;
/// The codec stops only on a message that is more likely than not.
const LOOSEST_ODDS: f64 = 0.999_999;

/// How the stopping threshold is chosen. Only the standard rule guarantees FER ≤ ε.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopRule {
    /// Stop at a posterior of 1 - ε.
    #[default]
    Standard,
    /// The paper's (section VIII): the standard threshold or the one C2 lower, mixed for FER = ε.
    Randomized,
    /// The lowest threshold whose FER is ε, mixing its two neighbours where the FER jumps past ε.
    Calibrated,
}

/// How the FER of the chosen thresholds compares with ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// The rule does what it is meant to.
    Met,
    /// Even the loosest threshold leaves the FER under ε, and it is the one chosen.
    UnderTarget,
    /// The length limit alone takes the FER over ε. The standard threshold is chosen.
    OverTarget,
}

/// The setting that a pilot run chose.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The thresholds, for [`Experiment::stopping_at`](crate::Experiment::stopping_at).
    pub thresholds: Thresholds,
    /// Whether they reach ε.
    pub fit: Fit,
}

impl Tuning {
    pub(super) fn single(target: ErrorTarget, fit: Fit) -> Self {
        Self { thresholds: Thresholds::single(target), fit }
    }

    /// The standard threshold, if the errors that it has `spent` leave none of the `budget`.
    pub(super) fn with_nothing_to_spare(design: &Design, spent: f64, budget: f64) -> Option<Self> {
        let spare = budget - spent;
        let fit = if spare < -SAME_ODDS * budget { Fit::OverTarget } else { Fit::Met };
        (spare <= SAME_ODDS * budget).then(|| Self::single(design.target, fit))
    }
}

/// A symbol lowers the odds by a factor r at most, so a frame that goes symbol by symbol has a FER
/// over ε at any threshold looser than this.
pub(super) fn one_step_looser(design: &Design) -> ErrorTarget {
    target_at(design.target.odds() / design.ratio(), design)
}

/// The target of these odds, kept between the code's own and a posterior of 1/2.
pub(super) fn target_at(odds: f64, design: &Design) -> ErrorTarget {
    let odds = odds.min(LOOSEST_ODDS);
    let looser =
        ErrorTarget::new(odds / (1.0 + odds)).ok().filter(|&target| target > design.target);
    looser.unwrap_or(design.target)
}
