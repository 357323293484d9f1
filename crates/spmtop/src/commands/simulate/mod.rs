//! `spmtop simulate`.

mod runner;
mod signals;

use std::path::PathBuf;

use clap::Args;
use sim::{Plan, Shard};

use self::runner::Runner;
use self::signals::Signals;
use crate::args::{Job, SchemeArgs, SweepArgs, value};
use crate::failure::{Failure, Result};
use crate::output::{FormatArgs, Progress};
use crate::results::{Store, table_columns};

const DEFAULT_TRIALS: u64 = 100_000;

/// Send random messages through the noisy channel, a row for each combination of the lists
#[derive(Args)]
pub(crate) struct Simulate {
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
    /// Frames for each point, like 1e6. The default is 1e5, or no limit with one of the next three
    #[arg(long, value_name = "N", value_parser = value::count, allow_hyphen_values = true)]
    trials: Option<u64>,
    /// End a point once the standard error of its length is at most this
    #[arg(long, value_name = "X", value_parser = value::number, allow_hyphen_values = true)]
    precision: Option<f64>,
    /// End a point once this many frames have been decoded wrongly
    #[arg(long, value_name = "N", value_parser = value::count, allow_hyphen_values = true)]
    max_errors: Option<u64>,
    /// End a point once it has run this long, earlier runs included: seconds, or like 10m or 8h
    #[arg(long, value_name = "TIME", value_parser = value::duration, allow_hyphen_values = true)]
    max_time: Option<f64>,
    /// Run share I of N of the trials, with I from 1. spmtop merge joins the shares
    #[arg(long, value_name = "I/N", value_parser = value::shard, allow_hyphen_values = true)]
    shard: Option<Shard>,
    /// Keep the results in this CSV file, saved every two seconds. The same command resumes it, and
    /// a larger --trials extends it
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
    /// Show no progress bar and no notes. Warnings are still shown
    #[arg(long, short)]
    quiet: bool,
}

impl Simulate {
    pub(crate) fn run(self) -> Result<()> {
        let settings = self.sweep.settings()?;
        let jobs: Vec<Job> =
            settings.into_iter().map(|setting| self.scheme.job(setting)).collect::<Result<_>>()?;
        let points: Vec<_> = jobs.iter().map(|job| job.point).collect();
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let runner = Runner {
            plan: self.plan()?,
            shard,
            planned: (shard != Shard::WHOLE).then(|| self.trials()),
            max_time: self.max_time.unwrap_or(f64::INFINITY),
            simulator: self.scheme.simulator()?,
            signals: Signals::catch()?,
            store: self.output.as_deref().map(Store::open).transpose()?,
            progress: Progress::new(points.iter().map(runner::work).sum(), self.quiet),
        };
        runner.run(&jobs, self.format.printer(table_columns(&points)))
    }

    fn trials(&self) -> u64 {
        // Shards must agree on a total that they can all reach, or they could not be merged.
        let has_goal =
            self.precision.is_some() || self.max_errors.is_some() || self.max_time.is_some();
        let sharded = self.shard.is_some_and(|shard| shard != Shard::WHOLE);
        self.trials.unwrap_or(if has_goal && !sharded { Plan::MAX_TRIALS } else { DEFAULT_TRIALS })
    }

    fn plan(&self) -> Result<Plan> {
        let plan = Plan::new(self.trials()).map_err(Failure::flag("--trials"))?;
        let plan = self
            .precision
            .into_iter()
            .try_fold(plan, Plan::precision)
            .map_err(Failure::flag("--precision"))?;
        let plan = self
            .max_errors
            .into_iter()
            .try_fold(plan, Plan::max_errors)
            .map_err(Failure::flag("--max-errors"))?;
        self.shard.into_iter().try_fold(plan, Plan::shard).map_err(Failure::flag("--shard"))
    }
}
