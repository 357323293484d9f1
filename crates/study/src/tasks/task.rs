//! What all tasks have in common.

use std::ops::ControlFlow;

use crate::error::Error;
use crate::report::{Event, Table};

/// A set of options that makes rows. The crate's README has an example.
pub trait Task {
    /// Checks the options and runs. Rows and everything else go to `observe`, on this thread, and
    /// are not kept.
    ///
    /// # Errors
    /// If an option or a file is refused, or the system fails. [`Error::Cancelled`] if `observe`
    /// answers `Break`.
    fn run(&self, observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<(), Error>;

    /// As [`Self::run`], and keeps the rows.
    ///
    /// # Errors
    /// As [`Self::run`].
    fn table(&self, mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<Table, Error> {
        let mut table = Table::default();
        self.run(|event| {
            match &event {
                Event::Columns(columns) => columns.iter().for_each(|c| table.add_column(c.clone())),
                Event::Row(row) => table.push(row.cells().to_vec(), None),
                _ => {}
            }
            observe(event)
        })?;
        Ok(table)
    }
}
