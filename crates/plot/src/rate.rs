//! The paper's main figure: rate and FER against the average length, with the bounds.

use bsc_channel::{Bsc, ErrorTarget, binary_entropy};

use crate::chart::{Point, heights};
use crate::formula::{self, EXCESS, FER, Formula, LENGTH, Place, RATE};
use crate::{Axis, Chart, Panel, Series, Style};

/// One simulated point.
#[derive(Clone, Copy, Debug)]
pub struct RatePoint {
    /// K, or the entropy of the prior.
    pub k: f64,
    /// E\[τ\].
    pub length: f64,
    /// Its standard error.
    pub length_se: f64,
    /// The frame error rate.
    pub fer: f64,
    /// Its standard error.
    pub fer_se: f64,
    /// An upper limit that is drawn in place of a `fer` of 0.
    pub fer_limit: f64,
}

/// The points of one scheme, by rising K.
#[derive(Clone, Debug)]
pub struct RateCurve {
    /// Its name in the legend.
    pub label: String,
    /// The points.
    pub points: Vec<RatePoint>,
}

/// Three panels for curves on a channel that flips with probability `p`: the rate; the symbols
/// beyond K/C, which parts curves that the rate runs together; and the FER.
///
/// `bounds_for` is the channel whose bounds are drawn, if the bounds apply to these curves.
pub fn rate_chart(
    title: &str,
    curves: &[RateCurve],
    p: f64,
    target: ErrorTarget,
    bounds_for: Option<Bsc>,
) -> Chart {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let x = length_axis(points().map(|point| point.length).collect());
    let level = |label, y| Series::new(label, formula::level_style(), x.ends().map(|end| (end, y)));
    let capacity = 1.0 - binary_entropy(p);
    let bounds = bounds_for.map_or_else(Vec::new, |channel| bound_curves(&x, &channel, target));

    let against_length = |excess: bool| {
        let y = |k: f64, length: f64| if excess { length - k / capacity } else { k / length };
        let point = |&RatePoint { k, length, length_se, .. }: &RatePoint| {
            let error = (y(k, length + length_se) - y(k, length)).abs();
            Some(Point::new(length, y(k, length), error))
        };
        let shown = bounds.iter().filter(|(formula, _)| formula.place.includes(excess));
        let formulas = shown.map(|(formula, points)| {
            let points = points.iter().map(|&(k, length)| (length, y(k, length)));
            Series::new(formula.label, formula.style, points)
        });
        measured(curves, point).chain(formulas).collect::<Vec<_>>()
    };
    let mut rates = against_length(false);
    rates.push(level("capacity", capacity));
    // At a large ε the converse of a short message is far above all else, and may leave the frame.
    let ceiling =
        1.25 * heights(&rates[..curves.len()]).filter(|y| y.is_finite()).fold(capacity, f64::max);
    let mut panels = vec![panel(RATE, rates, &x, ceiling)];
    if bounds_for.is_some() {
        panels.push(panel(EXCESS, against_length(true), &x, f64::INFINITY));
    }
    let mut errors = fer_series(curves);
    errors.push(level("target ε", target.probability()));
    panels.push(Panel::logarithmic(FER, errors));
    Chart { title: title.into(), x, panels }
}

fn length_axis(mut lengths: Vec<f64>) -> Axis {
    let label = LENGTH;
    lengths.sort_by(f64::total_cmp);
    let (shortest, longest) =
        lengths.first().zip(lengths.last()).map_or((0.0, 1.0), |(a, b)| (*a, *b));
    if longest > 100.0 * shortest && shortest > 0.0 {
        Axis::logarithmic(label, lengths)
    } else if longest < 1.5 * shortest {
        // A lone point gets room on both sides, for the bounds to show.
        Axis::linear(label, [0.5 * shortest, 1.5 * longest])
    } else {
        Axis::linear(label, lengths)
    }
}

/// Each bound as (K, length) points across the axis, and one more at each end.
fn bound_curves(x: &Axis, channel: &Bsc, target: ErrorTarget) -> Vec<(Formula, Vec<(f64, f64)>)> {
    let curve = |formula: Formula| {
        let bound = formula.bound?;
        let [first, last] = x.ends().map(|end| match bound.largest_k(end, channel, target) {
            Err(bounds::Error::OutOfReach(k)) => k,
            largest => largest.ok().flatten().unwrap_or(1),
        });
        let ks =
            std::iter::successors(Some(first), |&k| (k <= last).then_some(k + (k / 40).max(1)));
        let point = |k| Some((k as f64, bound.expected_length(k, channel, target).ok()?));
        Some((formula, ks.filter_map(point).collect()))
    };
    formula::all().filter(|formula| formula.place != Place::Neither).filter_map(curve).collect()
}

fn measured(
    curves: &[RateCurve],
    point: impl Fn(&RatePoint) -> Option<Point>,
) -> impl Iterator<Item = Series> {
    curves.iter().enumerate().map(move |(index, curve)| Series {
        label: curve.label.clone(),
        style: Style::measured(index),
        points: curve.points.iter().filter_map(&point).collect(),
    })
}

fn fer_series(curves: &[RateCurve]) -> Vec<Series> {
    let estimates =
        measured(curves, |p| (p.fer > 0.0).then_some(Point::new(p.length, p.fer, p.fer_se)));
    let limits =
        measured(curves, |p| (p.fer == 0.0).then_some(Point::new(p.length, p.fer_limit, 0.0)));
    let limits = limits.map(|series| Series {
        label: format!("{}: no errors, 95% limit", series.label),
        style: series.style.upper_limit(),
        ..series
    });
    estimates.chain(limits).filter(|series| !series.points.is_empty()).collect()
}

/// A linear panel that covers what lies over the x axis and under `ceiling`.
fn panel(label: &str, series: Vec<Series>, x: &Axis, ceiling: f64) -> Panel {
    let points =
        series.iter().flat_map(|series| &series.points).filter(|point| x.contains(point.x));
    let heights = points.flat_map(|point| [point.low, point.high]);
    Panel { y: Axis::linear(label, heights.map(|y| y.min(ceiling))), series }
}
