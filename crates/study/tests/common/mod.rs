//! Runs tasks, and reads what they give.
#![allow(dead_code, reason = "each test file uses a part")]

use std::ops::ControlFlow;
use std::path::Path;

use study::{Cell, Column, Error, Event, Merge, Simulate, Source, Table, Task, Warning};

/// The rows and the warnings of a task.
pub(crate) fn attempt(task: &impl Task) -> Result<(Table, Vec<Warning>), Error> {
    let mut warnings = Vec::new();
    let table = task.table(|event| {
        if let Event::Warning(warning) = event {
            warnings.push(warning);
        }
        ControlFlow::Continue(())
    })?;
    Ok((table, warnings))
}

#[track_caller]
pub(crate) fn table(task: &impl Task) -> Table {
    attempt(task).unwrap().0
}

pub(crate) fn read(path: &Path) -> Result<Table, Error> {
    study::read_table(&Source::file(path), |_| ControlFlow::Continue(()))
}

pub(crate) fn simulate(k: f64, p: f64, trials: u64) -> Simulate {
    let mut task = Simulate::default();
    (task.sweep.k, task.sweep.p, task.trials) = (Some(vec![k]), Some(vec![p]), Some(trials));
    task
}

pub(crate) fn merge(paths: &[&Path]) -> Merge {
    let mut task = Merge::default();
    task.files = paths.iter().map(Source::file).collect();
    task
}

pub(crate) fn csv(table: &Table) -> String {
    table.rows().fold(Column::csv_header(table.columns()), |text, row| text + &row.csv_line())
}

pub(crate) fn texts(table: &Table, column: &str) -> Vec<String> {
    table.column(column).unwrap().map(Cell::to_string).collect()
}
