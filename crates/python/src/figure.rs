//! The figure of `spmtop plot`.

use std::path::PathBuf;

use plot::{Axes, Error, Figure, Format, Size, Table};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::error::{guarded, wrong_value};

/// The SVG and the notes for these rows of `(column, cell)` pairs.
#[pyfunction]
#[pyo3(signature = (rows, x, y, title=None, size=None))]
pub(crate) fn draw(
    rows: &Bound<'_, PyAny>,
    x: Option<&str>,
    y: Vec<String>,
    title: Option<&str>,
    size: Option<&str>,
) -> PyResult<(String, Vec<String>)> {
    let size = size.map(str::parse::<Size>).transpose().map_err(|it| wrong_value("size", it))?;
    let mut table = Table::new();
    for row in rows.try_iter()? {
        table.push_row(row?.extract::<Vec<(String, String)>>()?);
    }
    let axes = x.into_iter().fold(Axes::default(), Axes::x);
    let axes = y.iter().map(String::as_str).fold(axes, Axes::y);
    let draw = || {
        let figure = title.into_iter().fold(plot::figure(&table, &axes)?, Figure::with_title);
        let figure = size.into_iter().fold(figure, Figure::with_size);
        Ok::<_, Error>((figure.to_svg(), figure.notes().to_vec()))
    };
    rows.py().detach(|| guarded(draw))?.map_err(|error| {
        let keyword = match &error {
            Error::NoColumn { column, .. } if x == Some(column) => "x",
            Error::NoColumn { column, .. } if y.contains(column) => "y",
            _ => "table",
        };
        wrong_value(keyword, error)
    })
}

/// The bytes of `svg` in the format that `path` names, which was given for `keyword`.
#[pyfunction]
pub(crate) fn convert(
    python: Python<'_>,
    svg: &str,
    path: PathBuf,
    keyword: &str,
) -> PyResult<Vec<u8>> {
    let convert = || Format::of_path(&path)?.convert(svg);
    python.detach(|| guarded(convert))?.map_err(|error| match error {
        Error::NoFonts | Error::NoGlyph(_) => PyOSError::new_err(error.to_string()),
        _ => wrong_value(keyword, error),
    })
}
