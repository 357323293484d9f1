//! `spmtop merge`.

use std::path::PathBuf;

use clap::Args;

use crate::args::source;
use crate::failure::Result;
use crate::output::{FormatArgs, Terminal};

/// Join the shards of a run into exactly the rows of the unsharded run
#[derive(Args)]
pub(crate) struct Merge {
    /// Results of simulate, as CSV or JSON. - is stdin. A shard that is given twice counts once
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also join rows that differ only in their seed into one row with all their trials
    #[arg(long)]
    pool: bool,
    /// Also keep the rows in this results file, beside those that it has
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
}

impl Merge {
    pub(crate) fn run(self) -> Result<()> {
        let mut task = study::Merge::default();
        task.files = self.files.into_iter().map(source).collect();
        task.pool = self.pool;
        task.output = self.output;
        Terminal::new(self.format).run(&task)
    }
}
