//! What an axis shows: its label, its scale, and the value of a sample on it.

use bounds::Bound;

use super::catalog::{self, Scale};
use super::problem::Medium;
use super::{Sample, Setting};
use crate::axis::extent;
use crate::chart::Point;
use crate::formula;
use crate::overlay::eb_n0;
use crate::text::literal;
use crate::{Axis, Error};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity<'a> {
    Length,
    Rate,
    /// The length beyond K/C.
    Excess,
    /// In dB, from the SNR and the rate.
    EbN0,
    Column(&'a str),
}

/// A sample in a panel.
pub(super) struct Mark {
    pub(super) point: Point,
    /// Whether it is an upper limit, and not an estimate.
    pub(super) is_limit: bool,
}

impl<'a> Quantity<'a> {
    pub(super) const FER: Self = Self::Column("fer");

    pub(super) fn new(column: &'a str) -> Self {
        match column {
            "length" => Self::Length,
            "rate" => Self::Rate,
            "eb_n0" => Self::EbN0,
            _ => Self::Column(column),
        }
    }

    pub(super) fn column(self) -> &'a str {
        match self {
            Self::Length | Self::Excess => "length",
            Self::Rate => "rate",
            Self::EbN0 => "eb_n0",
            Self::Column(column) => column,
        }
    }

    pub(super) fn no_points(self, y: Quantity) -> Error {
        Error::NoPoints { x: self.column().to_owned(), y: y.column().to_owned() }
    }

    pub(super) fn label(self, of_rates: bool) -> String {
        if self == Self::Excess {
            return "length − K/C (symbols)".to_owned();
        }
        let column = self.column();
        if let Some(formula) = formula::all().find(|formula| formula.column == column) {
            return format!("{} ({})", formula.label, if of_rates { "rate" } else { "symbols" });
        }
        let known = catalog::find(column).and_then(|entry| entry.axis);
        known.map_or_else(|| literal(column), str::to_owned)
    }

    pub(super) fn is_fer(self) -> bool {
        matches!(self, Self::Column("fer" | "counted_fer"))
    }

    /// Whether it follows from the average length, so that a bound has a value on it.
    pub(super) fn is_of_length(self) -> bool {
        !matches!(self, Self::Column(column) if column != "counted_length")
    }

    /// The bound that this column of a row of bounds holds.
    pub(super) fn bound(self) -> Option<Bound> {
        let name = self.column().trim_end_matches("_fer");
        Bound::CATALOG.iter().copied().find(|bound| bound.name() == name)
    }

    /// Whether a row of bounds has curves for it.
    pub(super) fn is_bounded_by(self, sample: &Sample) -> bool {
        let states = |&(_, column): &(_, &str)| sample.row.number(column).is_some();
        self.is_of_length() || self.is_fer() && formula::BLOCK_ERRORS.iter().any(states)
    }

    /// Its value for `k` bits in `length` symbols.
    pub(super) fn of_length(self, k: f64, length: f64, medium: Option<Medium>) -> Option<f64> {
        let value = match self {
            Self::Rate => k / length,
            Self::Excess => length - k / medium?.capacity,
            Self::EbN0 => eb_n0(medium?.channel?.snr()?.db(), k / length),
            _ => length,
        };
        Some(value).filter(|value| self.is_of_length() && value.is_finite())
    }

    /// Where `sample` lies along an x axis, which has no way to show an upper limit.
    pub(super) fn position(self, sample: &Sample) -> Option<f64> {
        self.mark(sample, 0.0).filter(|mark| !mark.is_limit).map(|mark| mark.point.y)
    }

    pub(super) fn mark(self, sample: &Sample, x: f64) -> Option<Mark> {
        let number = |column: &str| sample.row.number(column);
        let error = |column| number(&format!("{column}_se")).unwrap_or(0.0).abs();
        // A cell is drawn as it stands. Only a column that the row lacks is worked out.
        let derived = || self.of_length(number("k")?, number("length")?, sample.medium);
        let y = match self {
            Self::Excess => derived(),
            Self::EbN0 if sample.is_boosted() && !sample.row.has("eb_n0") => {
                Some(eb_n0(number("mean_snr")?, number("k")? / number("length")?))
                    .filter(|it| it.is_finite())
            }
            Self::Rate | Self::EbN0 if !sample.row.has(self.column()) => derived(),
            // In a table that joins rows of two releases, the older have these cells empty.
            Self::Column("actual_p") => number("actual_p").or(number("p")),
            Self::Column("capacity") => {
                number("capacity").or(sample.settings.get(Setting::CAPACITY).number())
            }
            _ => number(self.column()).or_else(|| self.usual()),
        }?;
        let share = number("length").map_or(0.0, |length| error("length") / length);
        let error = match self {
            Self::Rate => y.abs() * share,
            Self::EbN0 => 10.0 * (1.0 + share).log10(),
            _ => error(self.column()),
        };
        let point = Point::new(x, y, error);
        if !self.is_fer() {
            return Some(Mark { point, is_limit: false });
        }
        if point.y == 0.0 {
            return Some(Mark { point: Point::new(x, sample.fer_limit()?, 0.0), is_limit: true });
        }
        // A few errors are far from normal, so a count has its exact interval.
        let counted =
            self.column() != "fer" || sample.row.get("estimator").text() == Some("counted");
        let exact = number("counted_fer_low").zip(number("counted_fer_high"));
        let exact = exact.filter(|&(low, high)| counted && (low..=high).contains(&y));
        let (low, high) = exact.unwrap_or((point.low, point.high.min(1.0)));
        Some(Mark { point: Point { low, high, ..point }, is_limit: false })
    }

    /// The number that an empty cell stands for on an axis, if any.
    fn usual(self) -> Option<f64> {
        Setting::sweepable().find(|it| it.column() == self.column())?.usual().number()
    }

    fn scale(self) -> Scale {
        catalog::find(self.column()).map_or(Scale::Fitted, |entry| entry.scale)
    }

    pub(super) fn is_always_logarithmic(self) -> bool {
        self.scale() == Scale::Logarithmic
    }

    fn is_in_decibels(self) -> bool {
        self.scale() == Scale::Decibels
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
            [lone] if self.is_in_decibels() => Axis::signed(&label, vec![lone - 1.0, lone + 1.0]),
            _ if self.is_in_decibels() => Axis::signed(&label, values),
            [least, ..] if least >= 0.0 && (spreads || self.is_always_logarithmic()) => {
                let axis = Axis::logarithmic(&label, values);
                if least == 0.0 { axis.with_zero() } else { axis }
            }
            [lone] => Axis::linear(&label, [0.5 * lone, 1.5 * lone]),
            [0.0, ..] => Axis::signed(&label, values),
            _ => Axis::linear(&label, values),
        }
    }

    /// `values` are those of the points, and `heights` all that the axis is to cover.
    pub(super) fn y_axis(self, values: &[f64], heights: Vec<f64>, of_rates: bool) -> Axis {
        let (least, most) = extent(values.iter().copied());
        let wide = least > 0.0 && most >= 100.0 * least;
        if self.is_in_decibels() {
            Axis::signed(&self.label(of_rates), heights)
        } else if wide || self.is_always_logarithmic() {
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
