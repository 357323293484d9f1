//! What a chart holds.

use crate::{Axis, Style};

/// Error bars span this many standard errors each way, for 95%.
const BAR: f64 = 1.96;

/// Panels, one above the other, over a common x axis.
///
/// In any text of a chart, what follows a `^` is an exponent, and `^^` is the character itself.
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

/// A curve. One with an empty label is left out of the legend.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) label: String,
    pub(crate) style: Style,
    pub(crate) points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// The ends of its error bar.
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Point {
    pub(crate) fn new(x: f64, y: f64, standard_error: f64) -> Self {
        Self { x, y, low: y - BAR * standard_error, high: y + BAR * standard_error }
    }
}

impl Series {
    /// A curve through `(x, y)` points, in their order. Points that are not finite are left out.
    pub fn new(label: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::with_errors(label, style, points.into_iter().map(|(x, y)| (x, y, 0.0)))
    }

    /// A curve through `(x, y, standard error of y)` points, with error bars that span 95%.
    pub fn with_errors(
        label: &str,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        let points = points.into_iter().map(|(x, y, error)| Point::new(x, y, error)).collect();
        Self { label: label.into(), style, points }
    }

    pub(crate) fn unnamed(style: Style, points: Vec<Point>) -> Self {
        Self { label: String::new(), style, points }
    }
}

impl Panel {
    /// A panel over the axis `y`. What lies outside the axis is cut off.
    pub fn new(y: Axis, series: Vec<Series>) -> Self {
        Self { y, series }
    }

    /// A panel whose linear y axis covers `series`.
    pub fn linear(label: &str, series: Vec<Series>) -> Self {
        Self { y: Axis::linear(label, heights(&series)), series }
    }

    /// A panel whose logarithmic y axis covers `series`.
    pub fn logarithmic(label: &str, series: Vec<Series>) -> Self {
        Self { y: Axis::logarithmic(label, heights(&series)), series }
    }

    pub(crate) fn legend(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.label.is_empty())
    }
}

/// The y values of the points and of the ends of their error bars.
fn heights(series: &[Series]) -> impl Iterator<Item = f64> {
    let points = series.iter().flat_map(|series| &series.points);
    points.flat_map(|point| [point.low, point.y, point.high])
}
