//! `spmtop bounds`.

use clap::Args;

use crate::args::SweepArgs;
use crate::failure::Result;
use crate::output::{FormatArgs, Terminal};

/// Print the bounds on the expected length, a row for each combination of the lists
#[derive(Args)]
pub(crate) struct Bounds {
    #[command(flatten)]
    sweep: SweepArgs,
    /// Print the rates K / E[length] instead
    #[arg(long)]
    rates: bool,
    #[command(flatten)]
    format: FormatArgs,
}

impl Bounds {
    pub(crate) fn run(self) -> Result<()> {
        let mut task = study::Bounds::default();
        task.sweep = self.sweep.into();
        task.rates = self.rates;
        Terminal::new(self.format).run(&task)
    }
}
