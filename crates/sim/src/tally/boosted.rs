//! The sums of a run with a boost, and the choice between its two estimates of the FER.

use super::Tally;
use super::doubt::{Doubt, Lack};
use super::histogram::Histogram;
use crate::Estimate;
use crate::boost::TRIALS_PER_ENSEMBLE;
use crate::moments::Moments;

/// With this many errors the FER is counted. A count has no heavy tail to miss.
const COMMON_ERRORS: u64 = 100;
/// With this many it is counted if the ensembles cannot be trusted.
const SOME_ERRORS: u64 = 10;
/// The sum of the ensembles must be spread over this many of them.
const ENOUGH_CARRIERS: f64 = 25.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Boosted {
    /// Of each real frame: the sum of the squares of its gains, and its packets.
    pub(super) energy: Moments,
    pub(super) rounds: Histogram,
    /// The number of ensembles, and their estimates.
    pub(super) ensembles: u64,
    pub(super) wrong: Moments,
}

impl Boosted {
    pub(super) fn merge(&mut self, other: &Self) {
        self.energy.merge(&other.energy);
        self.rounds.merge(&other.rounds);
        self.ensembles = self.ensembles.saturating_add(other.ensembles);
        self.wrong.merge(&other.wrong);
    }
}

impl Tally {
    /// With a [boost](crate::Experiment::with_peak_snr), the mean energy of a frame, where a symbol
    /// at the usual SNR has 1.
    pub fn energy(&self) -> Option<Estimate> {
        Some(self.boosted()?.energy.estimate(self.trials))
    }

    /// With a boost, the least number of packets that `percent` in 100 frames did not exceed. `None`
    /// with under 10 frames on either side of it.
    pub fn rounds_percentile(&self, percent: f64) -> Option<u64> {
        Some(self.boosted()?.rounds.value_of(self.rank_of(percent)?))
    }

    /// With a boost, the FER from weighted ensembles of frames, if the trials have run one.
    /// [`Self::fer`] is this unless [it is counted](Self::is_counted).
    pub fn ensemble_fer(&self) -> Option<Estimate> {
        let boosted = self.boosted().filter(|boosted| boosted.ensembles > 0)?;
        let wrong = boosted.wrong.estimate(boosted.ensembles);
        Some(self.echo_fer().map_or(wrong, |lost| wrong.plus(lost)).as_probability())
    }

    /// Whether [`Self::fer`] is the share of the frames that failed. It is on a channel that is not
    /// the design's, and with a boost where errors are common.
    pub fn is_counted(&self) -> bool {
        if self.boosted().is_none() {
            return self.details.as_ref().is_some_and(|details| details.exposure.is_counted);
        }
        let Some(fer) = self.ensemble_fer() else { return true };
        let is_unsound = || self.lack_of_ensembles().is_some() || self.errors_contradict(fer);
        self.errors >= COMMON_ERRORS || self.errors >= SOME_ERRORS && is_unsound()
    }

    /// [`Lack::Ensembles`], if a few of them carry their sum.
    pub(super) fn lack_of_ensembles(&self) -> Option<Doubt> {
        let boosted = self.boosted()?;
        let (count, wrong) = (boosted.ensembles as f64, boosted.wrong.estimate(boosted.ensembles));
        // (Σx)²/Σx², which is n for n equal terms and 1 where one term is all.
        let carriers = match wrong.standard_error {
            Some(error) if wrong.mean > 0.0 => {
                count / (1.0 + (count - 1.0) * (error / wrong.mean).powi(2))
            }
            _ => 0.0,
        };
        let trials = ENOUGH_CARRIERS / carriers * count * TRIALS_PER_ENSEMBLE as f64;
        let trials = if trials.is_nan() { f64::INFINITY } else { trials };
        (carriers < ENOUGH_CARRIERS).then_some(Doubt { lack: Lack::Ensembles, trials })
    }

    pub(super) fn boosted(&self) -> Option<&Boosted> {
        self.details.as_ref()?.boosted.as_ref()
    }
}
