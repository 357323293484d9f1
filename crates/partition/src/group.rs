//! The unit of a grouped posterior.

use crate::Probability;

/// Equally likely messages that send the same symbol.
///
/// A group holds its mass in place of its size, because a size can be far beyond `f64`. The
/// probability of one message of such a group may round to 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group<T = f64> {
    /// The symbol that the messages send: `false` in S0, `true` in S1.
    pub side: bool,
    /// The probability of one message.
    pub probability: T,
    /// The probability of all of them together.
    pub mass: T,
}

impl<T: Probability> Group<T> {
    /// `count` messages of this probability each.
    pub fn new(side: bool, probability: T, count: T) -> Self {
        Self { side, mass: probability.clone() * count, probability }
    }

    /// Messages of this probability each, and of this mass together.
    pub fn with_mass(side: bool, probability: T, mass: T) -> Self {
        Self { side, probability, mass }
    }
}
