//! When a standard error cannot be trusted, because the run is too short to meet what makes it.
//!
//! Where they can, the tests use what a run expects to meet. Going by what it did meet would pass
//! just the runs that had more than their share.

use super::Tally;
use super::details::Weighted;
use super::exposure::Exposure;
use crate::FlipProbability;

/// With this many flips a frame, a run of few flips is just a run of few trials.
const COMMON_FLIPS: f64 = 0.25;
const ENOUGH_FLIPS: f64 = 100.0;
const ENOUGH_ERRORS: u64 = 10;
/// The trials that tilted frames need, over the square of their relative variance. It is the square
/// because a standard error rests on the fourth moment.
const ENOUGH_WEIGHTS: f64 = 100.0;
/// The rounding of a tally hides an error under this part of a mean.
const ROUNDING: f64 = 1e-9;

/// A reason not to trust a standard error, from [`Tally::doubts`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Doubt {
    /// What the run has too little of.
    pub lack: Lack,
    /// About how many trials would do, or infinity if the run gives no hint.
    pub trials: f64,
}

/// What a run has too little of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lack {
    /// Flips. Both the length and the FER may be off by many standard errors.
    Flips,
    /// Errors, where the FER is counted. [`Tally::counted_fer_interval`] holds all the same.
    Errors,
    /// Even weights: a few tilted frames carry the FER of the late ones.
    EvenWeights,
}

impl Tally {
    /// The reasons not to trust the standard errors. A tally that
    /// [lacks details](Self::has_details) gives none, but can use [`Self::doubt_of_flips`].
    pub fn doubts(&self) -> Vec<Doubt> {
        let Some(details) = &self.details else { return Vec::new() };
        let of_errors = self.doubt_of_errors(details.exposure);
        let of_weights = details.weighted.as_ref().and_then(|sums| self.doubt_of_weights(sums));
        [self.doubt_of_length(), of_errors, of_weights].into_iter().flatten().collect()
    }

    /// [`Lack::Flips`], if it holds for frames on this channel that begin with `systematic_bits`.
    pub fn doubt_of_flips(&self, flips: FlipProbability, systematic_bits: u64) -> Option<Doubt> {
        let length = self.counted_length.mean(self.trials);
        let expected = length * flips.get().min(1.0 - flips.get());
        // The posterior after the systematic phase has one shape, whatever the noise.
        let flips_matter = length > systematic_bits as f64 && expected > 0.0;
        self.doubt(Lack::Flips, ENOUGH_FLIPS / expected)
            .filter(|_| flips_matter && expected < COMMON_FLIPS)
    }

    pub(crate) fn doubt_of_length(&self) -> Option<Doubt> {
        let Exposure { flips, systematic_bits, .. } = self.details.as_ref()?.exposure;
        self.doubt_of_flips(flips, systematic_bits)
    }

    fn doubt_of_errors(&self, exposure: Exposure) -> Option<Doubt> {
        let is_random = exposure.flips.get() > 0.0 && exposure.flips.get() < 1.0;
        let trials = self.trials as f64 * ENOUGH_ERRORS as f64 / self.errors as f64;
        self.doubt(Lack::Errors, trials).filter(|_| exposure.is_counted && is_random)
    }

    fn doubt_of_weights(&self, sums: &Weighted) -> Option<Doubt> {
        let (timely, late) = (sums.timely.estimate(self.trials), sums.late.estimate(self.trials));
        let noise = timely.standard_error.unwrap_or(0.0).max(ROUNDING * timely.mean);
        let matters = 3.0 * late.mean.max(sums.sampler.expected) > noise;
        let seen = (late.standard_error.unwrap_or(0.0) / late.mean).powi(2) * self.trials as f64;
        let trials = ENOUGH_WEIGHTS * sums.sampler.unevenness.max(seen).max(1.0).powi(2);
        self.doubt(Lack::EvenWeights, trials).filter(|_| matters)
    }

    fn doubt(&self, lack: Lack, trials: f64) -> Option<Doubt> {
        (trials > self.trials as f64).then_some(Doubt { lack, trials })
    }
}
