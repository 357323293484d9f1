//! The bounds that apply to a family, and where they lie.
//!
//! A bound at ε is about frames that run to their threshold on the design's channel, under a uniform
//! prior. Where the FER is not ε, only the tight converse at the measured FER says anything.

use std::collections::BTreeMap;

use bounds::Bound;
use bsc_channel::{Bsc, ErrorTarget};

use super::grouping::Family;
use super::sample::{Problem, capacity};
use super::{Quantity, Sample, Setting};
use crate::formula::{self, Formula, Place};
use crate::table::Value;
use crate::{Axis, Series, Style};

/// A formula is drawn through about this many points.
const STEPS: u32 = 120;
/// A FER above ε counts as ε while it lowers the converse by less than this many symbols.
const SLACK: f64 = 0.05;

/// Which of the bounds a panel has room for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Room {
    /// The tightest one on each side, as there are several families.
    Tightest,
    /// Those that have their [`Place`] in it.
    Usual,
    /// All that the rows state.
    All,
}

/// A problem on the way along the sweep.
struct Stop {
    /// The value of the swept option.
    at: f64,
    problem: Problem,
    actual_p: f64,
}

pub(super) struct BoundCurves<'a> {
    family: &'a Family<'a>,
    swept: Option<Setting>,
    x: Quantity<'a>,
    stops: Vec<Stop>,
}

impl<'a> BoundCurves<'a> {
    pub(super) fn new(
        family: &'a Family<'a>,
        swept: Option<Setting>,
        x: Quantity<'a>,
        axis: &Axis,
    ) -> Self {
        let mut curves = Self { family, swept, x, stops: Vec::new() };
        let mut values: Vec<f64> =
            family.samples().filter_map(|it| curves.swept_value(it)).collect();
        if curves.x_is_swept() {
            // The outermost points are among the stops, since a whole K may lie off the samples.
            let ends = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
            values = axis.samples(STEPS).chain(ends.into_iter().flatten()).collect();
        }
        let whole = matches!(swept, Some(Setting::K | Setting::MaxLength));
        if whole && family.example().is_uniform() {
            values.iter_mut().for_each(|value| *value = value.round());
        }
        values.sort_by(f64::total_cmp);
        values.dedup();
        curves.stops = values.into_iter().filter_map(|at| curves.stop(at)).collect();
        curves
    }

    fn swept_value(&self, sample: &Sample) -> Option<f64> {
        sample.settings.get(self.swept?).number()
    }

    fn x_is_swept(&self) -> bool {
        self.swept.is_some_and(|swept| swept.column() == self.x.column())
    }

    fn stop(&self, at: f64) -> Option<Stop> {
        let example = self.family.example();
        let mut problem = example.problem()?;
        let mut actual_p = example.settings.get(Setting::ActualP).number();
        match self.swept? {
            Setting::K => problem.k = at,
            Setting::P => problem.channel = Bsc::new(at).ok()?,
            Setting::Epsilon => problem.target = ErrorTarget::new(at).ok()?,
            Setting::ActualP => actual_p = Some(Some(at).filter(|p| (0.0..=1.0).contains(p))?),
            _ => {}
        }
        Some(Stop { at, problem, actual_p: actual_p.unwrap_or(problem.channel.crossover()) })
    }

    /// The point of a bound of `length`, if the x axis has a place for one.
    fn place(&self, y: Quantity, stop: &Stop, length: f64) -> Option<(f64, f64)> {
        let on = |axis: Quantity| axis.of_length(stop.problem.k, length, stop.actual_p);
        let along = self.x_is_swept() || self.x.is_fer() && self.swept == Some(Setting::Epsilon);
        Some((if along { stop.at } else { on(self.x)? }, on(y)?))
    }

    /// The bounds on the average length, as they show on `y`.
    pub(super) fn lengths(&self, y: Quantity, room: Room) -> Vec<Series> {
        let simulated = || self.family.simulated.iter().flatten();
        let as_designed = simulated().all(|sample| sample.is_as_designed())
            && !matches!(self.swept, Some(Setting::ActualP | Setting::MaxLength));
        let on_target = as_designed && !simulated().any(|sample| exceeds_target(sample));
        let applies = |formula: &Formula| match formula.bound {
            Some(Bound::Converse | Bound::TightConverse | Bound::NoFeedbackConverse) => on_target,
            _ => as_designed,
        };
        let fits = |formula: &Formula| match room {
            Room::Tightest => formula.place == Place::Both,
            Room::All if y != Quantity::Excess => true,
            Room::All => formula.place != Place::Far,
            Room::Usual => formula.place.includes(y == Quantity::Excess),
        };
        let curve =
            |formula: Formula| Series::new(formula.label, formula.style, self.points(y, &formula));
        let mut curves: Vec<Series> =
            formula::all().filter(applies).filter(fits).map(curve).collect();
        if !on_target && self.family.example().is_uniform() {
            curves.insert(0, self.converse_as_measured(y, as_designed));
        }
        curves
    }

    /// The values in the rows of bounds if there are any, and else the formula's.
    fn points(&self, y: Quantity, formula: &Formula) -> Vec<(f64, f64)> {
        let stated = self.family.stated.iter().filter_map(|sample| {
            let stop = self.stop(self.swept_value(sample)?)?;
            self.place(y, &stop, sample.stated_length(formula)?)
        });
        let bound = formula.bound.filter(|_| self.family.example().is_uniform());
        let computed = |stop: &Stop| self.place(y, stop, stop.problem.length(bound?)?);
        match self.family.stated.is_empty() {
            true => self.stops.iter().filter_map(computed).collect(),
            false => stated.collect(),
        }
    }

    /// At each point it takes the highest FER of the family, so that it holds for every series.
    fn converse_as_measured(&self, y: Quantity, at_least_target: bool) -> Series {
        let mut highest = BTreeMap::<Value, f64>::new();
        for sample in self.family.simulated.iter().flatten() {
            let Some(at) = self.swept_value(sample) else { continue };
            let fer = match sample.row.number("fer") {
                Some(0.0) => sample.fer_limit(),
                fer => fer,
            };
            let entry = highest.entry(Value::Number(at)).or_default();
            *entry = entry.max(fer.unwrap_or(1.0));
        }
        let point = |(at, fer): (Value, f64)| {
            let mut stop = self.stop(at.number()?)?;
            let floor = if at_least_target { stop.problem.target.probability() } else { 0.0 };
            stop.problem.target = ErrorTarget::new(fer.max(floor)).ok()?;
            stop.problem.channel = Bsc::new(stop.actual_p.min(1.0 - stop.actual_p)).ok()?;
            let (x, y) = self.place(y, &stop, stop.problem.length(Bound::TightConverse)?)?;
            Some((if self.x.is_fer() { fer } else { x }, y))
        };
        let points = highest.into_iter().filter_map(point);
        Series::new("tight converse at the measured FER", Style::reference(6), points)
    }

    /// The capacity of the simulated channel.
    pub(super) fn capacity(&self, axis: &Axis) -> Series {
        let fixed = !matches!(self.swept, Some(Setting::P | Setting::ActualP));
        self.level("capacity", axis, fixed, |stop| capacity(stop.actual_p))
    }

    pub(super) fn target(&self, axis: &Axis) -> Series {
        let fixed = self.swept != Some(Setting::Epsilon);
        self.level("target ε", axis, fixed, |stop| stop.problem.target.probability())
    }

    fn level(&self, label: &str, axis: &Axis, fixed: bool, y: impl Fn(&Stop) -> f64) -> Series {
        let points: Vec<(f64, f64)> = match self.stops.first() {
            Some(stop) if fixed => axis.ends().map(|end| (end, y(stop))).into(),
            _ if self.x_is_swept() => self.stops.iter().map(|stop| (stop.at, y(stop))).collect(),
            _ => Vec::new(),
        };
        Series::new(label, formula::level_style(), points)
    }

    /// The FER of a code without feedback whose block fills the deadline.
    pub(super) fn fixed_length(&self) -> Series {
        let applies =
            self.x == Quantity::Column("max_length") && self.family.example().is_uniform();
        let point = |stop: &Stop| {
            let channel = Bsc::new(stop.actual_p).ok()?;
            let fer = bounds::no_feedback_error(stop.problem.bits()?, stop.at as u64, &channel);
            Some((stop.at, fer.ok()?))
        };
        let points = self.stops.iter().filter(|_| applies).filter_map(point);
        Series::new("no feedback, union bound", Style::reference(7), points)
    }
}

/// Whether the FER lies so far above ε, beyond its sampling error, that the converse at ε fails.
fn exceeds_target(sample: &Sample) -> bool {
    let error = sample.row.number("fer_se").unwrap_or(0.0);
    let fer = sample.row.number("fer").unwrap_or(0.0) - 2.0 * error;
    let Some(problem) = sample.problem().filter(|it| fer > it.target.probability()) else {
        return false;
    };
    let Ok(target) = ErrorTarget::new(fer) else { return true };
    let lengths =
        [problem, Problem { target, ..problem }].map(|it| it.length(Bound::TightConverse));
    matches!(lengths, [Some(at_target), Some(measured)] if at_target - measured > SLACK)
}
