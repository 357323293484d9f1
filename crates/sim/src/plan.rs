//! Which trials a run covers, and when it has done enough.

use std::fmt;

use crate::{Error, Tally};

/// A standard error from fewer trials than this is too rough to stop on.
const TRIALS_FOR_PRECISION: u64 = 256;

/// One of N equal shares of the trials: shard I has trials I, I + N, I + 2N, ...
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// All the trials: shard 1 of 1.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Shard `index` of `count`.
    ///
    /// # Errors
    /// If `index` is not from 1 to `count`.
    pub fn new(index: u64, count: u64) -> Result<Self, Error> {
        if (1..=count).contains(&index) {
            Ok(Self { index, count })
        } else {
            Err(Error::Shard(index, count))
        }
    }

    /// I.
    pub fn index(self) -> u64 {
        self.index
    }

    /// N.
    pub fn count(self) -> u64 {
        self.count
    }

    /// How many of the first `trials` trials are this shard's.
    pub fn share_of(self, trials: u64) -> u64 {
        trials.saturating_sub(self.index - 1).div_ceil(self.count)
    }

    /// The number of the shard's trial that follows `done` others of its own.
    pub(crate) fn trial(self, done: u64) -> u64 {
        self.index + done * self.count
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

/// How long a run goes on: for a number of trials, or until an earlier goal is met.
///
/// ```
/// let plan = sim::Plan::new(1_000_000)?.precision(0.01)?.max_errors(100)?;
/// # Ok::<(), sim::Error>(())
/// ```
///
/// Goals are tested at fixed trial counts, at most 1/16 apart, so that every run stops at the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    trials: u64,
    precision: Option<f64>,
    max_errors: Option<u64>,
    pub(crate) shard: Shard,
}

impl Plan {
    /// The most trials of a run.
    pub const MAX_TRIALS: u64 = 1_000_000_000_000;

    /// Trials 1 to `trials`.
    ///
    /// # Errors
    /// If `trials` is 0 or above [`Self::MAX_TRIALS`].
    pub fn new(trials: u64) -> Result<Self, Error> {
        if !(1..=Self::MAX_TRIALS).contains(&trials) {
            return Err(Error::Trials(trials));
        }
        Ok(Self { trials, precision: None, max_errors: None, shard: Shard::WHOLE })
    }

    /// Also stops once the standard error of the length is at most this, after 256 trials or more
    /// and [enough flips](crate::Lack::Flips).
    ///
    /// # Errors
    /// If `standard_error` is not finite and positive, or the plan is a shard.
    pub fn precision(self, standard_error: f64) -> Result<Self, Error> {
        if !(standard_error.is_finite() && standard_error > 0.0) {
            return Err(Error::Precision(standard_error));
        }
        Self { precision: Some(standard_error), ..self }.checked()
    }

    /// Also stops once this many frames have been decoded wrongly.
    ///
    /// # Errors
    /// If `errors` is 0, or the plan is a shard.
    pub fn max_errors(self, errors: u64) -> Result<Self, Error> {
        if errors == 0 {
            return Err(Error::NoErrors);
        }
        Self { max_errors: Some(errors), ..self }.checked()
    }

    /// Runs only this share of the trials.
    ///
    /// # Errors
    /// If the plan has a goal, or fewer trials than there are shards.
    pub fn shard(self, shard: Shard) -> Result<Self, Error> {
        Self { shard, ..self }.checked()
    }

    /// Whether a run that has `tally` stops there.
    pub fn is_complete(&self, tally: &Tally) -> bool {
        tally.trials() >= self.trials()
            || crate::blocks::is_checkpoint(tally.trials()) && self.goal_progress(tally) >= 1.0
    }

    /// The part of the run that `tally` is likely to be, from 0 to 1.
    pub fn progress(&self, tally: &Tally) -> f64 {
        (tally.trials() as f64 / self.trials() as f64).max(self.goal_progress(tally)).min(1.0)
    }

    /// The most trials that the run does: all of them, or its shard's share.
    pub fn trials(&self) -> u64 {
        self.shard.share_of(self.trials)
    }

    /// About how many trials the nearer goal takes in all, going by `tally`, even if that is more
    /// than [`Self::trials`]. `None` if there is no goal, or `tally` is too short to tell.
    ///
    /// A FER that is counted and has no error yet is taken at the top of its interval.
    pub fn trials_to_goal(&self, tally: &Tally) -> Option<f64> {
        let trials = tally.trials() as f64;
        let error = tally.length().standard_error?;
        let for_errors = self.max_errors.map(|errors| {
            let fer = tally.fer().mean;
            errors as f64 / if fer > 0.0 { fer } else { tally.counted_fer_interval().1 }
        });
        let for_precision = self.precision.map(|wanted| {
            let least = tally.lack_of_flips().map_or(0.0, |doubt| doubt.trials);
            (trials * (error / wanted).powi(2)).max(least).max(TRIALS_FOR_PRECISION as f64)
        });
        for_errors.into_iter().chain(for_precision).reduce(f64::min)
    }

    fn goal_progress(&self, tally: &Tally) -> f64 {
        let errors = self.max_errors.map_or(0.0, |most| tally.errors() as f64 / most as f64);
        let precision = self.precision.filter(|_| tally.trials() >= TRIALS_FOR_PRECISION);
        let ratio = precision.and_then(|wanted| Some(wanted / tally.length().standard_error?));
        errors.max(ratio.map_or(0.0, |ratio| (ratio * ratio).min(flip_progress(tally))))
    }

    fn checked(self) -> Result<Self, Error> {
        if self.shard.count > self.trials {
            Err(Error::EmptyShard { shards: self.shard.count, trials: self.trials })
        } else if self.shard != Shard::WHOLE
            && (self.precision.is_some() || self.max_errors.is_some())
        {
            Err(Error::ShardedGoal)
        } else {
            Ok(self)
        }
    }
}

/// The part that `tally` has of the flips that its standard errors need.
fn flip_progress(tally: &Tally) -> f64 {
    tally.lack_of_flips().map_or(1.0, |doubt| tally.trials() as f64 / doubt.trials)
}
