//! The options of a simulation, and when its points end.

use std::ops::ControlFlow;
use std::path::PathBuf;

use sim::{Plan, Shard};

use super::runner::{Goal, Runner};
use super::task::Task;
use crate::error::{Error, Result};
use crate::options::{Job, Scheme, Sweep};
use crate::parameter::Parameter;
use crate::parse;
use crate::report::{Event, Observer};
use crate::results::{Store, columns};

const DEFAULT_TRIALS: u64 = 100_000;

/// Sends random messages through the noisy channel: a row for each point.
///
/// A point ends at the first of `trials`, `precision`, `max_errors` and `max_time` that it is given.
/// With none of them it runs 10^5 trials. The crate's README has an example.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Simulate {
    /// The messages, channels and targets.
    pub sweep: Sweep,
    /// How each point is coded.
    pub scheme: Scheme,
    /// The frames of each point, over all shards.
    pub trials: Option<u64>,
    /// The standard error of the length that is enough.
    pub precision: Option<f64>,
    /// The wrongly decoded frames that are enough.
    pub max_errors: Option<u64>,
    /// The seconds that a point may take, with its pilots and earlier runs.
    pub max_time: Option<f64>,
    /// The share of the trials to run. [`Merge`](crate::Merge) joins the shares.
    pub shard: Option<Shard>,
    /// The results file, which is saved every two seconds and however the task ends. Points that
    /// it has are resumed.
    pub output: Option<PathBuf>,
}

impl Task for Simulate {
    fn run(&self, mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut observer = Observer::new(&mut observe);
        let (mut jobs, remarks) = self.scheme.jobs(&self.sweep)?;
        let (goal, simulator) = (self.goal()?, self.scheme.simulator()?);
        let columns = columns(&jobs.iter().map(|job| job.point).collect::<Vec<_>>());
        for remark in remarks {
            observer.tell(remark);
        }
        observer.ask(Event::Columns(&columns))?;
        let store =
            self.output.as_ref().map(|path| Store::open(path, &mut observer)).transpose()?;
        if let Some(store) = &store {
            jobs = self.as_begun(jobs, store)?;
        }
        Runner::new(goal, &simulator, store, observer).run(&jobs, &columns)
    }
}

impl Simulate {
    /// The `jobs`, or those of release 0.4.0 if that began the sweep in `store` with other echo levels.
    fn as_begun(&self, jobs: Vec<Job>, store: &Store) -> Result<Vec<Job>> {
        let Scheme { feedback_snr: Some(_), echo_levels: None, llr_step: None, .. } = self.scheme
        else {
            return Ok(jobs);
        };
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let is_on_bsc = |job: &Job| job.point.bsc().is_some();
        let is_stored = |job: &Job| is_on_bsc(job) && store.has(&job.point, shard);
        if store.is_empty() || !jobs.iter().any(is_on_bsc) || jobs.iter().all(is_stored) {
            return Ok(jobs);
        }
        let mut former = Vec::new();
        let mut was_begun = false;
        for job in &jobs {
            let former_job = if is_on_bsc(job) { job.with_most_levels()? } else { job.clone() };
            was_begun |= is_stored(&former_job) && !is_stored(job);
            former.push(former_job);
        }
        Ok(if was_begun { former } else { jobs })
    }

    fn goal(&self) -> Result<Goal> {
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        // Shards must agree on a total that they can all reach, or they could not be merged.
        let endless = shard == Shard::WHOLE
            && (self.precision.is_some() || self.max_errors.is_some() || self.max_time.is_some());
        let trials = self.trials.unwrap_or(if endless { Plan::MAX_TRIALS } else { DEFAULT_TRIALS });

        let mut plan = Plan::new(trials).map_err(Error::blame(Parameter::Trials, trials))?;
        if let Some(wanted) = self.precision {
            plan = plan.precision(wanted).map_err(Error::blame(Parameter::Precision, wanted))?;
        }
        if let Some(errors) = self.max_errors {
            plan = plan.max_errors(errors).map_err(Error::blame(Parameter::MaxErrors, errors))?;
        }
        plan =
            plan.shard(shard).map_err(Error::blame(Parameter::Shard, format_args!("{shard}")))?;
        let max_time = self.max_time.map(|seconds| parse::duration(&format!("{seconds:?}")));
        let max_time = max_time.transpose().map_err(|bad| bad.of(Parameter::MaxTime))?;
        Ok(Goal {
            plan,
            shard,
            planned: (shard != Shard::WHOLE).then_some(trials),
            max_time: max_time.unwrap_or(f64::INFINITY),
        })
    }
}
