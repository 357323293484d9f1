//! What a checker reports.

use std::fmt;

/// A condition that the paper puts on a partition. Δ is P0 - P1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// |Δ| is at most the least probability in S0 (Theorem 3).
    Sead,
    /// Δ is not negative (SED, section II-A).
    SedSign,
    /// Δ is at most the least probability in S0 (SED, section II-A).
    SedDifference,
    /// A message of probability 1/2 or more is alone in its set (Theorem 3).
    Singleton,
    /// Every message has a positive drift (Theorem 1).
    PositiveDrift,
    /// A message of probability 1/2 or more has drift C1, so that it steps by ±C2 (Theorem 1).
    ConfirmationDrift,
    /// The drift, weighted by the posterior, is at least C (Theorem 1).
    WeightedDrift,
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Sead => "|P0 - P1| <= min S0",
            Self::SedSign => "P0 >= P1",
            Self::SedDifference => "P0 - P1 <= min S0",
            Self::Singleton => "leader alone in its set",
            Self::PositiveDrift => "every drift > 0",
            Self::ConfirmationDrift => "leader's drift = C1",
            Self::WeightedDrift => "weighted drift >= C",
        })
    }
}

/// A condition that fails, and by how much.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("{condition} fails by {excess:.2e}")]
#[non_exhaustive]
pub struct Violation {
    /// The condition.
    pub condition: Condition,
    /// How far the partition is from meeting it: bits for a drift, otherwise a probability.
    pub excess: f64,
}
