//! The figure of `spmtop plot`.

use plot::{Axes, Error, Table};
use pyo3::prelude::*;

use crate::error::{guarded, wrong_value};

/// The SVG and the notes for these rows of `(column, cell)` pairs.
#[pyfunction]
pub(crate) fn draw(
    rows: &Bound<'_, PyAny>,
    x: Option<&str>,
    y: Vec<String>,
) -> PyResult<(String, Vec<String>)> {
    let mut table = Table::new();
    for row in rows.try_iter()? {
        table.push_row(row?.extract::<Vec<(String, String)>>()?);
    }
    let axes = x.into_iter().fold(Axes::default(), Axes::x);
    let axes = y.iter().map(String::as_str).fold(axes, Axes::y);
    let draw = || plot::figure(&table, &axes).map(|drawn| (drawn.to_svg(), drawn.notes().to_vec()));
    rows.py().detach(|| guarded(draw))?.map_err(|error| {
        let keyword = match &error {
            Error::NoColumn { column, .. } if x == Some(column) => "x",
            Error::NoColumn { column, .. } if y.contains(column) => "y",
            _ => "table",
        };
        wrong_value(keyword, error)
    })
}
