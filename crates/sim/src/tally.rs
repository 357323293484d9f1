//! What a run has measured so far.

use std::fmt;
use std::str::FromStr;

use crate::interval::Count;
use crate::link::Trial;
use crate::moments::Moments;
use crate::{Error, Estimate, Plan};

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
/// Its size does not grow with the number of trials. It prints as one word that parses back to it.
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
}

impl Tally {
    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// E\[τ\], estimated from the decoder's posterior, or counted if the channel is not the design's.
    pub fn length(&self) -> Estimate {
        self.length.estimate(self.trials)
    }

    /// The frame error rate, estimated in the same way as [`Self::length`].
    pub fn fer(&self) -> Estimate {
        self.fer.estimate(self.trials)
    }

    /// The mean number of symbols that the frames took.
    pub fn counted_length(&self) -> Estimate {
        self.counted_length.estimate(self.trials)
    }

    /// The number of frames whose decoded message was not the one sent.
    pub fn errors(&self) -> u64 {
        self.errors
    }

    /// The number of the first such trial, to [replay](crate::Experiment::replay).
    pub fn first_error(&self) -> Option<u64> {
        self.first_error
    }

    /// The exact (Clopper-Pearson) 95% interval for the FER, from the counted errors alone.
    pub fn counted_fer_interval(&self) -> (f64, f64) {
        Count::new(self.errors, self.trials).interval(0.025)
    }

    /// Whether the counted errors rule out [`Self::fer`], which would point to a broken codec. A
    /// sound run does so less than twice in a million.
    pub fn errors_contradict_fer(&self) -> bool {
        let fer = self.fer();
        let slack = 5.0 * fer.standard_error.unwrap_or(0.0);
        Count::new(self.errors, self.trials).rules_out(fer.mean - slack..=fer.mean + slack, 1e-6)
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

    /// Adds a trial that comes after all those so far.
    pub(crate) fn record(&mut self, trial: &Trial) {
        self.trials += 1;
        self.errors += u64::from(trial.wrong);
        self.timeouts += u64::from(trial.timed_out);
        self.first_error = self.first_error.or(trial.wrong.then_some(trial.number));
        self.partition_visits += trial.visits.partition;
        self.merge_visits += trial.visits.merge;
        self.length.record(trial.length_estimate);
        self.fer.record(trial.error_estimate);
        self.counted_length.record(trial.length as f64);
    }

    fn parse(text: &str) -> Option<Self> {
        let mut fields = text.split('/');
        let mut count =
            |most: u64| fields.next()?.parse().ok().filter(|&count: &u64| count <= most);
        let trials = count(Plan::MAX_TRIALS)?;
        let (errors, timeouts, first_error) = (count(trials)?, count(trials)?, count(u64::MAX)?);
        let (partition_visits, merge_visits) = (count(u64::MAX)?, count(u64::MAX)?);
        let mut moments = || Moments::parse(fields.next()?, trials);
        let (length, fer, counted_length) = (moments()?, moments()?, moments()?);
        let first_error = (first_error > 0).then_some(first_error);
        fields.next().is_none().then_some(Self {
            trials,
            errors,
            timeouts,
            first_error,
            partition_visits,
            merge_visits,
            length,
            fer,
            counted_length,
        })
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first_error = self.first_error.unwrap_or(0);
        for count in [
            self.trials,
            self.errors,
            self.timeouts,
            first_error,
            self.partition_visits,
            self.merge_visits,
        ] {
            write!(formatter, "{count}/")?;
        }
        write!(formatter, "{}/{}/{}", self.length, self.fer, self.counted_length)
    }
}

impl FromStr for Tally {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text).ok_or_else(|| Error::TallyText(text.to_owned()))
    }
}
