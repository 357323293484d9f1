//! What a row is the result of.

use std::fmt;

use bsc_channel::{Bsc, ErrorTarget, FlipProbability, Prior};
use codec::RoundTrip;

use super::choice::{Engine, Partition, Stop};
use crate::hash::hash;
use crate::report::short;

/// Everything that the trials depend on. Two rows of one point can be resumed or merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// K, or the prior's entropy.
    pub(crate) bits: f64,
    /// The prior's [`fingerprint`].
    pub(crate) prior: Option<u64>,
    pub(crate) channel: Bsc,
    pub(crate) target: ErrorTarget,
    pub(crate) engine: Engine,
    pub(crate) partition: Partition,
    pub(crate) systematic: bool,
    pub(crate) stop: Stop,
    pub(crate) max_length: Option<u64>,
    pub(crate) round_trip: RoundTrip,
    pub(crate) seed: u64,
    pub(crate) actual: Option<FlipProbability>,
}

/// Tells priors apart by their probabilities, whatever file they came from.
pub(super) fn fingerprint(prior: &Prior) -> u64 {
    hash(prior.support().flat_map(|(_, probability)| probability.to_le_bytes()))
}

/// The values that tell it from the other points of a sweep.
impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = if self.prior.is_some() { short(self.bits) } else { self.bits.to_string() };
        let (p, epsilon) = (short(self.channel.crossover()), short(self.target.probability()));
        write!(formatter, "k={k} p={p} epsilon={epsilon}")?;
        if let Some(actual) = self.actual {
            write!(formatter, " actual_p={}", short(actual.get()))?;
        }
        if self.round_trip.get() > 0.0 {
            write!(formatter, " round_trip={}", short(self.round_trip.get()))?;
        }
        self.max_length.map_or(Ok(()), |limit| write!(formatter, " max_length={limit}"))
    }
}
