//! Running experiments.

use std::ops::ControlFlow;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::blocks::run_in_order;
use crate::late;
use crate::trials::{frames_in_trial, run_block};
use crate::{Error, Experiment, Plan, Tally};

/// A pool of threads that runs experiments. The crate's README has an example.
///
/// Each thread holds one encoder and one decoder. Memory does not grow with the number of trials.
#[derive(Debug)]
pub struct Simulator {
    pub(crate) pool: ThreadPool,
}

impl Simulator {
    /// The most threads.
    pub const MAX_THREADS: usize = 1024;

    /// Starts this many threads, or one for each core.
    ///
    /// # Errors
    /// If `threads` is 0 or above [`Self::MAX_THREADS`], or the system refuses them.
    pub fn new(threads: Option<usize>) -> Result<Self, Error> {
        if let Some(threads) = threads.filter(|threads| !(1..=Self::MAX_THREADS).contains(threads))
        {
            return Err(Error::Threads(threads));
        }
        let pool = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
        Ok(Self { pool: pool.map_err(|error| Error::ThreadPool(error.to_string()))? })
    }

    /// Runs `plan` to its end.
    ///
    /// # Errors
    /// If a frame outgrows the memory.
    pub fn run(&self, experiment: &Experiment, plan: &Plan) -> Result<Tally, Error> {
        self.resume(experiment, plan, Tally::default(), |_| ControlFlow::Continue(()))
    }

    /// Goes on from `tally`, an earlier result of the same experiment and shard.
    ///
    /// `observe` is called on this thread several times a second, and can end the run. Any tally
    /// that it sees can be saved and resumed, with the same end result as an unbroken run.
    ///
    /// Under a deadline, a pilot before the first trial chooses how to estimate the FER. A tally
    /// that has trials goes on as it began.
    ///
    /// # Errors
    /// As [`Self::run`].
    pub fn resume(
        &self,
        experiment: &Experiment,
        plan: &Plan,
        mut tally: Tally,
        mut observe: impl FnMut(&Tally) -> ControlFlow<()>,
    ) -> Result<Tally, Error> {
        if plan.is_complete(&tally) {
            return Ok(tally);
        }
        let sampler = if tally.trials() > 0 {
            tally.sampler()
        } else {
            let survey = late::survey(&self.pool, experiment, 1.0, || observe(&tally))?;
            let Some(survey) = survey else { return Ok(tally) };
            survey.sampler
        };
        let _ = run_in_order(
            &self.pool,
            experiment,
            tally.trials()..plan.trials(),
            frames_in_trial(sampler),
            |link, done| run_block(link, done.map(|done| plan.shard.trial(done)), sampler),
            |block| {
                block.inspect(|block| tally.merge(block));
                if plan.is_complete(&tally) { ControlFlow::Break(()) } else { observe(&tally) }
            },
        )?;
        Ok(tally)
    }
}
