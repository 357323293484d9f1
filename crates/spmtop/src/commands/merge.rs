//! `spmtop merge`.

use std::path::PathBuf;

use clap::Args;

use crate::failure::{Failure, Result, tell};
use crate::output::FormatArgs;
use crate::results::{Sheet, Store, combine, table_columns};

/// Join the shards of a run into exactly the rows of the unsharded run
#[derive(Args)]
pub(crate) struct Merge {
    /// Results of simulate, as CSV. A shard that is given twice counts once
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also keep the rows in this results file, beside those that it has
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
}

impl Merge {
    pub(crate) fn run(self) -> Result<()> {
        let mut records = Vec::new();
        for path in &self.files {
            records.extend(Sheet::read(path)?.records()?);
        }
        if records.is_empty() {
            return Err(Failure::file(&self.files[0], "there are no rows to merge"));
        }
        let records = combine(records)?;
        if let Some(path) = &self.output {
            let mut store = Store::open(path)?;
            records.iter().try_for_each(|record| store.put(record.clone()))?;
            store.save()?;
        }
        let points: Vec<_> = records.iter().map(|record| record.point).collect();
        let mut printer = self.format.printer(table_columns(&points));
        for record in &records {
            printer.print(&record.row())?;
            record.warnings().iter().for_each(|warning| tell("warning", warning));
        }
        printer.finish()
    }
}
