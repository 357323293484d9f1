//! When a standard error cannot be trusted, because the run is too short to meet what makes it.
//!
//! An estimate is the mean of a term from each frame. A term has a *reach*: how far from that mean
//! a frame can put it. Frames that n trials have not met may have a probability of about 3/n, so
//! they may move the mean by 3 × reach/n. The rule is that this must not be well over the standard
//! error.

use codec::ErrorTarget;

use super::Tally;
use super::range::Range;
use super::reach::Reach;
use crate::{Estimate, FlipProbability};

/// The spread of a run must be worth this many frames at full reach. Those that it has not met then
/// move its mean by 1.5 standard errors at most.
pub(super) const ENOUGH_FRAMES: f64 = 4.0;
/// A run of under 200 trials is rough for that reason alone, and an ordinary one may show too little
/// spread by chance. For each size, these are the trials that it must need to be doubted.
const SHORT_RUNS: [(u64, f64); 2] = [(30, f64::INFINITY), (200, 1000.0)];
/// The spread grows as rare frames are met, so a run says little of one this many times as long.
const FARTHEST_HINT: f64 = 100.0;
/// With this many flips a frame, a run of few flips is just a run of few trials.
const COMMON_FLIPS: f64 = 0.25;
const ENOUGH_FLIPS: f64 = 100.0;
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
    /// Frames of some other rare kind, which could move the length or the FER by many standard
    /// errors.
    RareFrames,
    /// Ensembles: a few of them carry the FER of a run with a boost, which may be many times too low.
    Ensembles,
}

impl Tally {
    /// The reasons not to trust the standard errors: frames too rare for the run to have met could
    /// move an estimate by well over its own.
    ///
    /// A tally that version 0.2 saved needs [`Self::doubts_at`] for all of them. One that
    /// [lacks details](Self::has_details) gives none, but can use [`Self::doubt_of_flips`].
    pub fn doubts(&self) -> Vec<Doubt> {
        self.doubts_within(Range { ceiling: 0.0, is_graded: false })
    }

    /// [`Self::doubts`], given the loosest `threshold` of the run in case the tally lacks it.
    pub fn doubts_at(&self, threshold: ErrorTarget) -> Vec<Doubt> {
        self.doubts_within(Range { ceiling: threshold.probability(), is_graded: false })
    }

    /// [`Lack::Flips`], if frames on this channel that begin with `systematic_bits` seldom have a
    /// flip, and the run expects under 100.
    pub fn doubt_of_flips(&self, flips: FlipProbability, systematic_bits: u64) -> Option<Doubt> {
        let length = self.counted_length.mean(self.trials);
        let expected = length * flips.get().min(1.0 - flips.get());
        // The posterior after the systematic phase has one shape, whatever the noise.
        let flips_matter = length > systematic_bits as f64 && expected > 0.0;
        let trials = ENOUGH_FLIPS / expected;
        (flips_matter && expected < COMMON_FLIPS && trials > self.trials as f64)
            .then_some(Doubt { lack: Lack::Flips, trials })
    }

    pub(crate) fn lack_of_flips(&self) -> Option<Doubt> {
        let exposure = self.details.as_ref()?.exposure;
        self.doubt_of_flips(exposure.flips, exposure.systematic_bits)
    }

    fn doubts_within(&self, range: Range) -> Vec<Doubt> {
        let Some(details) = self.details.as_deref() else { return Vec::new() };
        let (length, fer) = (self.posterior_length(), self.fer());
        let reach = Reach::of(self, details, details.range.unwrap_or(range));
        let counts_errors = details.exposure.is_counted && fer.mean < 0.5;
        let has_ensembles = details.boosted.is_some() && !self.is_counted();
        let (of_errors, of_fer) = match (has_ensembles, counts_errors) {
            (true, _) => (0.0, 0.0),
            (false, true) => (reach.fer, 0.0),
            (false, false) => (0.0, reach.fer),
        };
        let for_frames = self.needs(length, reach.length).max(self.needs(fer, of_fer));
        let doubts = [
            (Lack::RareFrames, for_frames),
            (Lack::Errors, self.needs(fer, of_errors)),
            (Lack::EvenWeights, self.needs(fer, reach.late)),
        ];
        let unmet = doubts.into_iter().filter(|&(_, trials)| trials > self.trials as f64);
        let explained = unmet.filter_map(|(lack, trials)| self.explain(Doubt { lack, trials }));
        explained.chain(self.lack_of_ensembles().filter(|_| has_ensembles)).collect()
    }

    /// The trials at which the standard error of `estimate` holds for a term of this `reach`.
    fn needs(&self, estimate: Estimate, reach: f64) -> f64 {
        let spread = self.spread(estimate).max(ROUNDING * estimate.mean);
        if reach > 0.0 { ENOUGH_FRAMES * (reach / spread).powi(2) } else { 0.0 }
    }

    /// Names the rare frames if they are those with a flip. Otherwise a short run is spared, and a
    /// wild hint dropped.
    fn explain(&self, doubt: Doubt) -> Option<Doubt> {
        if doubt.lack != Lack::RareFrames {
            return Some(doubt);
        }
        let spares = |&(size, needs): &(u64, f64)| self.trials < size && doubt.trials <= needs;
        let has_hint = doubt.trials <= FARTHEST_HINT * self.trials as f64;
        let told = Doubt { trials: if has_hint { doubt.trials } else { f64::INFINITY }, ..doubt };
        self.lack_of_flips().or((!SHORT_RUNS.iter().any(spares)).then_some(told))
    }
}
