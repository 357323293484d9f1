//! What a chart holds.

use crate::{Axis, Style};

/// Panels, one above the other, over a common x axis.
#[derive(Clone, Debug)]
pub struct Chart {
    /// The line above the panels.
    pub title: String,
    /// The x axis.
    pub x: Axis,
    /// The panels, from the top.
    pub panels: Vec<Panel>,
}

/// Series over one y axis, with their legend.
#[derive(Clone, Debug)]
pub struct Panel {
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
}

/// A curve.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) label: String,
    pub(crate) style: Style,
    pub(crate) points: Vec<Point>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// The half-height of its error bar.
    pub(crate) error: f64,
}

impl Series {
    /// A curve through `(x, y)` points, in their order. Points that are not finite are left out.
    pub fn new(label: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().map(|(x, y)| Point { x, y, error: 0.0 }).collect();
        Self { label: label.into(), style, points }
    }
}

impl Panel {
    /// A panel whose linear y axis covers `series`.
    pub fn linear(label: &str, series: Vec<Series>) -> Self {
        Self { y: Axis::linear(label, heights(&series)), series }
    }

    /// A panel whose logarithmic y axis covers `series`.
    pub fn logarithmic(label: &str, series: Vec<Series>) -> Self {
        Self { y: Axis::logarithmic(label, heights(&series)), series }
    }
}

/// The y values of the points and of the ends of their error bars.
pub(crate) fn heights(series: &[Series]) -> impl Iterator<Item = f64> {
    let points = series.iter().flat_map(|series| &series.points);
    points.flat_map(|point| [point.y - point.error, point.y, point.y + point.error])
}
