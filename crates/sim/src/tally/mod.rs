//! What a run has measured so far.

mod boosted;
mod details;
mod doubt;
mod exposure;
mod histogram;
mod interval;
mod length;
mod range;
mod reach;
mod recorder;
mod text;

use codec::ErrorTarget;
use details::{Details, Weighted};
pub use doubt::{Doubt, Lack};
use interval::Count;
pub(crate) use recorder::Recorder;

use crate::Estimate;
use crate::late::Sampler;
use crate::moments::Moments;

/// A percentile needs this many frames on either side of it.
const FRAMES_BEYOND: u64 = 10;

/// The sums over a set of trials, all of them integers.
///
/// ```
/// # use codec::{Bsc, Code, ErrorTarget};
/// # use sim::{Experiment, Plan, Shard, Simulator, Tally};
/// # let code = Code::builder(16, Bsc::new(0.1)?, ErrorTarget::new(1e-3)?).build()?;
/// # let (simulator, experiment) = (Simulator::new(None)?, Experiment::new(code, 1));
/// let plan = Plan::new(1000)?;
/// let mut merged = Tally::default();
/// for index in 1..=3 {
///     let saved = simulator.run(&experiment, &plan.shard(Shard::new(index, 3)?)?)?.to_string();
///     merged.merge(&saved.parse()?);
/// }
/// assert_eq!(merged, simulator.run(&experiment, &plan)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Its size is bounded, whatever the number of trials. It prints as one word that parses back to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    trials: u64,
    errors: u64,
    timeouts: u64,
    first_error: Option<u64>,
    partition_visits: u64,
    merge_visits: u64,
    length: Moments,
    fer: Moments,
    counted_length: Moments,
    details: Option<Box<Details>>,
    /// The fields of a later version, kept for as long as they hold for all the trials.
    unknown_fields: String,
}

impl Tally {
    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// The frame error rate, estimated in the same way as [`Self::posterior_length`], or
    /// [with weights](Self::is_weighted), or [from ensembles](Self::ensemble_fer).
    pub fn fer(&self) -> Estimate {
        if let Some(weighted) = self.weighted() {
            weighted.fer(self.trials)
        } else if let Some(fer) = self.ensemble_fer().filter(|_| !self.is_counted()) {
            fer
        } else {
            self.fer.estimate(self.trials)
        }
    }

    /// The part of [`Self::fer`] that a [noisy return link](crate::Experiment::with_feedback_snr)
    /// loses, if there is one: the mean over the frames of the probability of a wrong echo.
    pub fn echo_fer(&self) -> Option<Estimate> {
        Some(self.details.as_ref()?.echo_loss.as_ref()?.estimate(self.trials))
    }

    /// Whether [`Self::fer`] has the frames that reach the deadline from importance sampling.
    pub fn is_weighted(&self) -> bool {
        self.weighted().is_some()
    }

    /// False if some of the trials come from the text of version 0.1. Such a tally goes on as it
    /// would have there: with no rounds, percentiles, weights or doubts.
    pub fn has_details(&self) -> bool {
        self.details.is_some()
    }

    /// The mean number of packets in a frame, with the systematic one.
    pub fn rounds(&self) -> Option<f64> {
        Some(self.details.as_ref()?.rounds as f64 / self.trials as f64)
    }

    /// The bits of echo per symbol, with the checksums, for the soft engine. The others echo each
    /// symbol as one bit.
    pub fn echo_bits(&self) -> Option<f64> {
        let bytes =
            self.details.as_ref().map(|details| details.echo_bytes).filter(|&sum| sum > 0)?;
        Some(8.0 * bytes as f64 / self.trials as f64 / self.counted_length.mean(self.trials))
    }

    /// The least length that `percent` in 100 frames did not exceed, or up to
    /// [`Self::length_resolution`] - 1 more. `None` with under 10 frames on either side of it.
    pub fn length_percentile(&self, percent: f64) -> Option<u64> {
        Some(self.details.as_ref()?.lengths.value_of(self.rank_of(percent)?))
    }

    /// 1 while the longest frame is within 1023 symbols of the shortest, and then a power of 2 that
    /// is at most 1/511 of their difference.
    pub fn length_resolution(&self) -> Option<u64> {
        Some(self.details.as_ref()?.lengths.bin_width())
    }

    /// The length of the longest frame.
    pub fn longest(&self) -> Option<u64> {
        Some(self.details.as_ref()?.lengths.longest())
    }

    /// The number of frames that failed: the decoded message was not the one sent, its check did
    /// not hold, or an echo was wrong.
    pub fn errors(&self) -> u64 {
        self.errors
    }

    /// The number of the first such trial, to [replay](crate::Experiment::replay).
    pub fn first_error(&self) -> Option<u64> {
        self.first_error
    }

    /// The number of failed frames that were [handed over as good](codec::Outcome::accepted). It is
    /// not known for trials with errors that a version before 0.3 saved, nor once an echo was wrong.
    pub fn undetected(&self) -> Option<u64> {
        self.details.as_ref().map_or((self.errors == 0).then_some(0), |details| details.undetected)
    }

    /// Whether there are too many of those for a decoder that errs no more often than `threshold`.
    /// One that does so is accused less than once in a million runs.
    pub fn undetected_exceed(&self, threshold: ErrorTarget) -> bool {
        let count = Count::new(self.undetected().unwrap_or(0), self.trials);
        count.rules_out(0.0..=threshold.probability(), 1e-6)
    }

    /// The exact (Clopper-Pearson) 95% interval for the FER, from the counted errors alone.
    pub fn counted_fer_interval(&self) -> (f64, f64) {
        Count::new(self.errors, self.trials).interval(0.025)
    }

    /// Whether the counted errors rule out [`Self::fer`], which would point to a broken codec. A
    /// sound run does so less than twice in a million.
    pub fn errors_contradict_fer(&self) -> bool {
        self.errors_contradict(self.fer())
    }

    /// The number of frames that reached the length limit, and were decoded by best guess.
    pub fn timeouts(&self) -> u64 {
        self.timeouts
    }

    /// The groups that one end visited to partition, over all frames. Only the groups engine counts.
    pub fn partition_visits(&self) -> u64 {
        self.partition_visits
    }

    /// The groups that one end visited to update and merge, over all frames.
    pub fn merge_visits(&self) -> u64 {
        self.merge_visits
    }

    /// Adds other trials of the same experiment.
    pub fn merge(&mut self, other: &Self) {
        if other.trials == 0 {
            return;
        } else if self.trials == 0 {
            return self.clone_from(other);
        }
        self.unknown_fields.clear();
        match (&mut self.details, &other.details) {
            (Some(ours), Some(theirs)) => ours.merge(&self.fer, theirs, &other.fer),
            _ => self.details = None,
        }
        for (sum, term) in [
            (&mut self.trials, other.trials),
            (&mut self.errors, other.errors),
            (&mut self.timeouts, other.timeouts),
            (&mut self.partition_visits, other.partition_visits),
            (&mut self.merge_visits, other.merge_visits),
        ] {
            *sum = sum.saturating_add(term);
        }
        self.first_error = self.first_error.into_iter().chain(other.first_error).min();
        self.length.merge(&other.length);
        self.fer.merge(&other.fer);
        self.counted_length.merge(&other.counted_length);
    }

    pub(crate) fn sampler(&self) -> Option<Sampler> {
        Some(self.weighted()?.sampler)
    }

    fn errors_contradict(&self, fer: Estimate) -> bool {
        let slack = 5.0 * fer.standard_error.unwrap_or(0.0);
        Count::new(self.errors, self.trials).rules_out(fer.mean - slack..=fer.mean + slack, 1e-6)
    }

    /// The rank of the frame at this percentile, if there are enough on either side of it.
    fn rank_of(&self, percent: f64) -> Option<u64> {
        // In whole billionths, so that 99.9% of 10^4 is 9990 and no more.
        let billionths = (percent * 1e7).round().clamp(0.0, 1e9) as u128;
        let rank = (billionths * u128::from(self.trials)).div_ceil(1_000_000_000) as u64;
        (rank.min(self.trials - rank) >= FRAMES_BEYOND).then_some(rank)
    }

    /// The standard deviation of the term of one trial.
    fn spread(&self, estimate: Estimate) -> f64 {
        estimate.standard_error.unwrap_or(0.0) * (self.trials as f64).sqrt()
    }

    fn weighted(&self) -> Option<&Weighted> {
        self.details.as_ref()?.weighted.as_ref()
    }
}
