//! The figure of `spmtop plot`.

use std::path::PathBuf;
use std::str::FromStr;

use plot::{Axes, Error, Format, Overlay, Size, Table};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::error::{ContentError, from_study, guarded, wrong_value};
use crate::keywords::source;

/// The keywords of `spmtop.plot`, whose types `_figure.py` has checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Choices<'py> {
    x: Option<String>,
    y: Vec<String>,
    title: Option<String>,
    size: Option<String>,
    label: Option<String>,
    /// Each is a path or a DataFrame, with the name of the latter.
    overlays: Vec<(String, Bound<'py, PyAny>)>,
    no_bounds: bool,
    x_limits: Option<String>,
    y_limits: Vec<Option<String>>,
    x_label: Option<String>,
    y_labels: Vec<Option<String>>,
}

impl Choices<'_> {
    fn axes(&self) -> PyResult<Axes> {
        let mut axes = self.y.iter().fold(Axes::default(), |axes, y| axes.y(y));
        if let Some(x) = &self.x {
            axes = axes.x(x);
        }
        if let Some(label) = &self.label {
            axes = axes.label(label);
        }
        if let Some(label) = &self.x_label {
            axes = axes.x_label(label);
        }
        if let Some(limits) = parsed("x_limits", self.x_limits.as_deref())? {
            axes = axes.x_limits(limits);
        }
        if self.no_bounds {
            axes = axes.no_bounds();
        }
        for (name, overlay) in &self.overlays {
            let source = source(name.clone(), overlay)?;
            let read = overlay.py().detach(|| Overlay::read(&source));
            axes = axes.overlay(read.map_err(|error| from_study(error.into()))?);
        }
        let limits = self.y_limits.iter().map(|text| parsed("y_limits", text.as_deref()));
        let labels: Vec<Option<&str>> = self.y_labels.iter().map(Option::as_deref).collect();
        Ok(axes.y_limits(&limits.collect::<PyResult<Vec<_>>>()?).y_labels(&labels))
    }
}

fn parsed<T: FromStr<Err = Error>>(keyword: &str, text: Option<&str>) -> PyResult<Option<T>> {
    text.map(str::parse).transpose().map_err(|error| wrong_value(keyword, error))
}

/// The SVG and the notes for these rows of `(column, cell)` pairs.
#[pyfunction]
pub(crate) fn draw(
    rows: &Bound<'_, PyAny>,
    choices: Choices<'_>,
) -> PyResult<(String, Vec<String>)> {
    let size: Option<Size> = parsed("size", choices.size.as_deref())?;
    let mut table = Table::new();
    for row in rows.try_iter()? {
        table.push_row(row?.extract::<Vec<(String, String)>>()?);
    }
    let (axes, title) = (choices.axes()?, choices.title.as_deref());
    let draw = || {
        let mut figure = plot::figure(&table, &axes)?;
        if let Some(title) = title {
            figure = figure.with_title(title);
        }
        if let Some(size) = size {
            figure = figure.with_size(size);
        }
        Ok::<_, Error>((figure.to_svg(), figure.notes().to_vec()))
    };
    rows.py().detach(|| guarded(draw))?.map_err(|error| {
        let keyword = match &error {
            Error::NoColumn { column, .. } if choices.x.as_ref() == Some(column) => "x",
            Error::NoColumn { column, .. } if choices.y.contains(column) => "y",
            Error::PanelCount { what: "limits", .. } => "y_limits",
            Error::PanelCount { .. } => "y_label",
            Error::Overlay { .. } => return ContentError::new_err(error.to_string()),
            _ => "table",
        };
        wrong_value(keyword, error)
    })
}

/// Writes `svg` in the format that `path` names, which was given for `keyword`.
#[pyfunction]
pub(crate) fn save(python: Python<'_>, svg: &str, path: PathBuf, keyword: &str) -> PyResult<()> {
    let convert = || Format::of_path(&path)?.convert(svg);
    let content = python.detach(|| guarded(convert))?.map_err(|error| match error {
        Error::NoFonts | Error::NoGlyph(_) => PyOSError::new_err(error.to_string()),
        _ => wrong_value(keyword, error),
    })?;
    python.detach(|| locked_file::write_whole(&path, &content)).map_err(|error| {
        // The number chooses the subclass, such as `FileNotFoundError`.
        match error.raw_os_error().filter(|_| cfg!(unix)) {
            Some(number) => PyOSError::new_err((number, error.to_string(), path.into_os_string())),
            None => error.into(),
        }
    })
}
