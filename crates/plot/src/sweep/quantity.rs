//! What an axis shows: its label, its scale, and the value of a sample on it.

use super::Sample;
use super::sample::capacity;
use crate::chart::Point;
use crate::formula::{self, EXCESS, FER, LENGTH, RATE};
use crate::text::literal;
use crate::{Axis, Error};

const LABELS: [(&str, &str); 15] = [
    ("k", "message size K (bits)"),
    ("p", "crossover probability p"),
    ("epsilon", "error target ε"),
    ("actual_p", "actual crossover probability"),
    ("max_length", "deadline (symbols)"),
    ("round_trip", "round trip (symbol times)"),
    ("rounds", "rounds per frame"),
    ("delay", "delay (symbol times)"),
    ("fer", FER),
    ("counted_fer", "counted frame error rate"),
    ("counted_length", "counted length (symbols)"),
    ("length_p50", "median length (symbols)"),
    ("length_p99", "length, 99th percentile"),
    ("length_p999", "length, 99.9th percentile"),
    ("length_max", "longest frame (symbols)"),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity<'a> {
    Length,
    Rate,
    /// The length beyond K/C.
    Excess,
    Column(&'a str),
}

/// A sample in a panel.
pub(super) enum Mark {
    Estimate(Point),
    UpperLimit(Point),
}

impl<'a> Quantity<'a> {
    pub(super) fn new(column: &'a str) -> Self {
        match column {
            "length" => Self::Length,
            "rate" => Self::Rate,
            _ => Self::Column(column),
        }
    }

    pub(super) fn column(self) -> &'a str {
        match self {
            Self::Length | Self::Excess => "length",
            Self::Rate => "rate",
            Self::Column(column) => column,
        }
    }

    pub(super) fn no_points(self, y: Quantity) -> Error {
        Error::NoPoints { x: self.column().to_owned(), y: y.column().to_owned() }
    }

    pub(super) fn label(self, of_rates: bool) -> String {
        let Self::Column(column) = self else {
            let label = if self == Self::Rate { RATE } else { LENGTH };
            return if self == Self::Excess { EXCESS } else { label }.to_owned();
        };
        if let Some(formula) = formula::all().find(|formula| formula.column == column) {
            return format!("{} ({})", formula.label, if of_rates { "rate" } else { "symbols" });
        }
        let known = LABELS.iter().find(|(name, _)| *name == column);
        known.map_or_else(|| literal(column), |(_, label)| (*label).to_owned())
    }

    pub(super) fn is_fer(self) -> bool {
        matches!(self, Self::Column("fer" | "counted_fer"))
    }

    /// Whether it follows from the average length, so that a bound has a value on it.
    pub(super) fn is_of_length(self) -> bool {
        !matches!(self, Self::Column(column) if column != "counted_length")
    }

    /// Its value for `k` bits in `length` symbols, over a channel that flips with probability `p`.
    pub(super) fn of_length(self, k: f64, length: f64, p: f64) -> Option<f64> {
        let value = match self {
            Self::Rate => k / length,
            Self::Excess => length - k / capacity(p),
            _ => length,
        };
        Some(value).filter(|value| self.is_of_length() && value.is_finite())
    }

    /// Where `sample` lies along an x axis, which has no way to show an upper limit.
    pub(super) fn position(self, sample: &Sample) -> Option<f64> {
        match self.mark(sample, 0.0)? {
            Mark::Estimate(point) => Some(point.y),
            Mark::UpperLimit(_) => None,
        }
    }

    pub(super) fn mark(self, sample: &Sample, x: f64) -> Option<Mark> {
        let number = |column: &str| sample.row.number(column);
        let error = |column| number(&format!("{column}_se")).unwrap_or(0.0).abs();
        let point = match (self, number("k").zip(number("length"))) {
            (Self::Rate | Self::Excess, Some((k, length))) => {
                let y = self.of_length(k, length, sample.actual_p().unwrap_or(f64::NAN))?;
                Point::new(
                    x,
                    y,
                    error("length") * if self == Self::Rate { y / length } else { 1.0 },
                )
            }
            (Self::Excess, None) => return None,
            (Self::Column("actual_p"), _) => Point::new(x, sample.actual_p()?, 0.0),
            // A file that is older than this column has an echo that takes no time.
            (Self::Column("round_trip"), _) => {
                Point::new(x, number("round_trip").unwrap_or(0.0), 0.0)
            }
            _ => Point::new(x, number(self.column())?, error(self.column())),
        };
        if !self.is_fer() {
            return Some(Mark::Estimate(point));
        }
        if point.y == 0.0 {
            return Some(Mark::UpperLimit(Point::new(x, sample.fer_limit()?, 0.0)));
        }
        // A few errors are far from normal, so a count has its exact interval.
        let counted =
            self.column() != "fer" || sample.row.get("estimator").text() == Some("counted");
        let exact = number("counted_fer_low").zip(number("counted_fer_high")).filter(|_| counted);
        let (low, high) = exact.unwrap_or((point.low, point.high.min(1.0)));
        Some(Mark::Estimate(Point { low, high, ..point }))
    }

    fn is_always_logarithmic(self) -> bool {
        self.is_fer() || matches!(self.column(), "epsilon" | "threshold" | "counted_fer_high")
    }

    /// It is logarithmic if that spreads the values more evenly. A lone value gets room on both
    /// sides, for the bounds to show.
    pub(super) fn x_axis(self, mut values: Vec<f64>, of_rates: bool) -> Axis {
        let label = self.label(of_rates);
        values.sort_by(f64::total_cmp);
        values.dedup();
        let positive = &values[values.partition_point(|&value| value <= 0.0)..];
        let logs: Vec<f64> = positive.iter().map(|value| value.log10()).collect();
        let decades = logs.last().zip(logs.first()).map_or(0.0, |(last, first)| last - first);
        let spreads = match logs.len() {
            ..=2 => decades >= 2.0,
            _ => decades >= 1.0 && widest_gap(&logs) < widest_gap(positive),
        };
        match values[..] {
            [least, ..] if least >= 0.0 && (spreads || self.is_always_logarithmic()) => {
                let axis = Axis::logarithmic(&label, values);
                if least == 0.0 { axis.with_zero() } else { axis }
            }
            [lone] => Axis::linear(&label, [0.5 * lone, 1.5 * lone]),
            _ => Axis::linear(&label, values),
        }
    }

    /// `values` are those of the points, and `heights` all that the axis is to cover.
    pub(super) fn y_axis(self, values: &[f64], heights: Vec<f64>, of_rates: bool) -> Axis {
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = values.iter().copied().fold(0.0, f64::max);
        let wide = least > 0.0 && most >= 100.0 * least;
        if wide || self.is_always_logarithmic() {
            Axis::logarithmic(&self.label(of_rates), heights)
        } else {
            Axis::linear(&self.label(of_rates), heights)
        }
    }
}

/// The widest gap between sorted values, as a share of their range.
fn widest_gap(values: &[f64]) -> f64 {
    let gaps = || values.windows(2).map(|pair| pair[1] - pair[0]);
    gaps().fold(0.0, f64::max) / gaps().sum::<f64>()
}
