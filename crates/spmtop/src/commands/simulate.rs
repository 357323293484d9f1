//! `spmtop simulate`.

use std::path::PathBuf;

use clap::Args;
use study::{Shard, parse};

use crate::args::{SchemeArgs, SweepArgs};
use crate::failure::Result;
use crate::output::{FormatArgs, Terminal};

/// Send random messages through the noisy channel, a row for each combination of the lists
#[derive(Args)]
pub(crate) struct Simulate {
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
    /// Frames for each point, like 1e6. The default is 1e5, or no limit with one of the next three
    #[arg(long, value_name = "N", value_parser = parse::count, allow_hyphen_values = true)]
    trials: Option<u64>,
    /// End a point once the standard error of its length is at most this
    #[arg(long, value_name = "X", value_parser = parse::number, allow_hyphen_values = true)]
    precision: Option<f64>,
    /// End a point once this many frames have been decoded wrongly
    #[arg(long, value_name = "N", value_parser = parse::count, allow_hyphen_values = true)]
    max_errors: Option<u64>,
    /// End a point once it has run this long, with its pilots and earlier runs: seconds, or like 10m
    /// or 8h
    #[arg(long, value_name = "TIME", value_parser = parse::duration, allow_hyphen_values = true)]
    max_time: Option<f64>,
    /// Run share I of N of the trials, with I from 1. spmtop merge joins the shares
    #[arg(long, value_name = "I/N", value_parser = parse::shard, allow_hyphen_values = true)]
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
        let mut task = study::Simulate::default();
        task.sweep = self.sweep.into();
        task.scheme = self.scheme.into();
        task.trials = self.trials;
        task.precision = self.precision;
        task.max_errors = self.max_errors;
        task.max_time = self.max_time;
        task.shard = self.shard;
        task.output = self.output;
        Terminal::for_long_run(self.format, self.quiet, task.output.is_some()).run(&task)
    }
}
