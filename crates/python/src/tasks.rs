//! The tasks of `study`, each from its keywords to its columns.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use study::{Bounds, Cell, Merge, Simulate, Table, Task, Trace};

use crate::keywords::Keywords;
use crate::watcher::Watcher;

type Reporter<'py> = Bound<'py, PyAny>;

/// The list of cells under each name.
type Columns<'py> = Bound<'py, PyDict>;

#[pyfunction]
pub(crate) fn simulate<'py>(
    keywords: Keywords,
    reporter: &Reporter<'py>,
) -> PyResult<Columns<'py>> {
    let mut task = Simulate::default();
    task.sweep = keywords.sweep()?;
    task.scheme = keywords.scheme()?;
    task.trials = keywords.count("trials")?;
    task.precision = keywords.number("precision")?;
    task.max_errors = keywords.count("max_errors")?;
    task.max_time = keywords.duration("max_time")?;
    task.shard = keywords.shard()?;
    task.output = keywords.path("output")?;
    if !keywords.flag("quiet")? {
        reporter.call_method0("show_progress")?;
    }
    run(&task, reporter)
}

#[pyfunction]
pub(crate) fn bounds<'py>(keywords: Keywords, reporter: &Reporter<'py>) -> PyResult<Columns<'py>> {
    let mut task = Bounds::default();
    task.sweep = keywords.sweep()?;
    task.max_length = keywords.list("max_length")?;
    task.rates = keywords.flag("rates")?;
    run(&task, reporter)
}

#[pyfunction]
pub(crate) fn trace<'py>(keywords: Keywords, reporter: &Reporter<'py>) -> PyResult<Columns<'py>> {
    let mut task = Trace::default();
    task.sweep = keywords.sweep()?;
    task.scheme = keywords.scheme()?;
    task.trial = keywords.count("trial")?.unwrap_or(task.trial);
    task.trials = keywords.count("trials")?;
    run(&task, reporter)
}

#[pyfunction]
pub(crate) fn merge<'py>(keywords: Keywords, reporter: &Reporter<'py>) -> PyResult<Columns<'py>> {
    let mut task = Merge::default();
    task.files = keywords.files()?;
    task.pool = keywords.flag("pool")?;
    task.output = keywords.path("output")?;
    run(&task, reporter)
}

/// The rows of each of the `files`, as `spmtop plot` reads them.
#[pyfunction]
pub(crate) fn read<'py>(
    keywords: Keywords,
    reporter: &Reporter<'py>,
) -> PyResult<Vec<Columns<'py>>> {
    let read = |file| {
        let table = Watcher::run(reporter, |watcher| {
            study::read_table(file, |event| watcher.observe(event))
        })?;
        columns(reporter.py(), &table)
    };
    keywords.files()?.iter().map(read).collect()
}

fn run<'py>(task: &(impl Task + Sync), reporter: &Reporter<'py>) -> PyResult<Columns<'py>> {
    let table = Watcher::run(reporter, |watcher| task.table(|event| watcher.observe(event)))?;
    columns(reporter.py(), &table)
}

fn columns<'py>(python: Python<'py>, table: &Table) -> PyResult<Columns<'py>> {
    let columns = PyDict::new(python);
    for (index, column) in table.columns().iter().enumerate() {
        python.check_signals()?;
        let cells = table.rows().map(|row| match &row.cells()[index] {
            Cell::Text(text) => text.into_bound_py_any(python),
            Cell::Count(count) => count.into_bound_py_any(python),
            cell => cell.number().into_bound_py_any(python),
        });
        let cells = PyList::new(python, cells.collect::<PyResult<Vec<_>>>()?)?;
        columns.set_item(column.name(), cells)?;
    }
    Ok(columns)
}
