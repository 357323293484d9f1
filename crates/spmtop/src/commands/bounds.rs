//! `spmtop bounds`.

use clap::Args;

use crate::args::{List, SweepArgs};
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
    /// Also print the two bounds on the FER of a code without feedback of this many symbols
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    max_length: Option<List>,
    #[command(flatten)]
    format: FormatArgs,
}

impl Bounds {
    pub(crate) fn run(self) -> Result<()> {
        let mut task = study::Bounds::default();
        task.sweep = self.sweep.into();
        task.rates = self.rates;
        task.max_length = self.max_length.map(Vec::from);
        Terminal::new(self.format).run(&task)
    }
}
