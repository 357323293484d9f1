//! `spmtop trace`.

use clap::Args;
use study::parse;

use crate::args::{SchemeArgs, SweepArgs};
use crate::failure::Result;
use crate::output::{FormatArgs, Terminal};

/// Replay one frame of a run symbol by symbol, with its message and the verdicts of the checkers
#[derive(Args)]
pub(crate) struct Trace {
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
    /// Number of the trial, from 1. The first_error column of simulate names a failed one
    #[arg(long, value_name = "N", default_value_t = study::Trace::default().trial, value_parser = parse::count, allow_hyphen_values = true)]
    trial: u64,
    /// Size of the run, as given to simulate. It does not change the frame
    #[arg(long, value_name = "N", value_parser = parse::count, allow_hyphen_values = true)]
    trials: Option<u64>,
    #[command(flatten)]
    format: FormatArgs,
}

impl Trace {
    pub(crate) fn run(self) -> Result<()> {
        let mut task = study::Trace::default();
        task.sweep = self.sweep.into();
        task.scheme = self.scheme.into();
        task.trial = self.trial;
        task.trials = self.trials;
        Terminal::new(self.format).run(&task)
    }
}
