//! What a row is the result of.

use std::fmt;

use bsc_channel::{Bsc, ErrorTarget, FlipProbability, Prior};

use crate::args::{EngineName, RuleName, StopName};
use crate::output::short;

/// Everything that the trials depend on. Two rows of one point can be resumed or merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// K, or the prior's entropy.
    pub(crate) bits: f64,
    /// The prior's [`fingerprint`].
    pub(crate) prior: Option<u64>,
    pub(crate) channel: Bsc,
    pub(crate) target: ErrorTarget,
    pub(crate) scheme: Scheme,
    pub(crate) seed: u64,
    pub(crate) actual: Option<FlipProbability>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scheme {
    pub(crate) engine: EngineName,
    pub(crate) rule: RuleName,
    pub(crate) systematic: bool,
    pub(crate) stop: StopName,
    pub(crate) max_length: Option<u64>,
}

/// Tells priors apart by their probabilities, whatever file they came from.
pub(crate) fn fingerprint(prior: &Prior) -> u64 {
    super::hash(prior.support().flat_map(|(_, probability)| probability.to_le_bytes()))
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = if self.prior.is_some() { short(self.bits) } else { self.bits.to_string() };
        let (p, epsilon) = (short(self.channel.crossover()), short(self.target.probability()));
        write!(formatter, "k={k} p={p} epsilon={epsilon}")
    }
}
