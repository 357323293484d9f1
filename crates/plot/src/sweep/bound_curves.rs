//! The bounds that apply to a family, and where they lie.
//!
//! A bound at ε is about frames that run to their threshold on the design's channel, under a uniform
//! prior. Where the FER is not ε, only a converse at the measured FER says anything.

use std::collections::BTreeMap;

use bounds::Bound;
use bsc_channel::ErrorTarget;

use super::grouping::Family;
use super::problem::Problem;
use super::{Quantity, Sample, Setting};
use crate::formula::{self, Formula, Place};
use crate::table::Value;
use crate::{Axis, Series, Style};

/// A formula is drawn through about this many points.
const STEPS: u32 = 120;
/// A FER above ε counts as ε while it lowers the converse by less than this many symbols.
const SLACK: f64 = 0.05;
/// The line of the capacity and of the error target.
const LEVEL_STYLE: usize = 5;

/// Which of the bounds a panel has room for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Room {
    /// None, and no line of the capacity or the error target either.
    Nothing,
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
}

impl Stop {
    fn on(&self, axis: Quantity, length: f64) -> Option<f64> {
        axis.of_length(self.problem.k, length, Some(self.problem.medium))
    }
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
        let whole = matches!(swept, Some(Setting::K | Setting::MAX_LENGTH));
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
        let (example, swept) = (self.family.example(), self.swept?);
        // Another design leaves the simulated channel as it is.
        let is_fixed = swept.is_quality() && !example.settings.is_usual(Setting::ACTUAL_P);
        let problem = example.problem()?;
        Some(Stop { at, problem: if is_fixed { problem } else { problem.with(swept, at)? } })
    }

    /// Where a code of `length` lies on the x axis, if that has a place for one.
    fn position(&self, stop: &Stop, length: f64) -> Option<f64> {
        let along = self.x_is_swept() || self.x.is_fer() && self.swept == Some(Setting::EPSILON);
        if along { Some(stop.at) } else { stop.on(self.x, length) }
    }

    fn place(&self, y: Quantity, stop: &Stop, length: f64) -> Option<(f64, f64)> {
        self.position(stop, length).zip(stop.on(y, length))
    }

    /// The stops of the rows of bounds, each with its row.
    fn stated(&self) -> impl Iterator<Item = (Stop, &Sample<'a>)> {
        let stop = |sample: &Sample| {
            Some(Stop { at: self.swept_value(sample)?, problem: sample.problem()? })
        };
        self.family.stated.iter().filter_map(move |&sample| Some((stop(sample)?, sample)))
    }

    /// `label` with what a reader must know of a bound on this channel. With Gaussian noise a code
    /// may send any real number, and so pass a limit that holds for ±1.
    pub(super) fn named(&self, label: &str, bound: Option<Bound>) -> String {
        let channel = self.family.example().medium.and_then(|medium| medium.channel);
        match channel.filter(|channel| channel.snr().is_some()) {
            Some(channel) if bound.is_some_and(|it| it.is_approximate_on(&channel)) => {
                format!("{label} (inputs ±1, approx.)")
            }
            Some(_) => format!("{label} (inputs ±1)"),
            None => label.to_owned(),
        }
    }

    fn best_converse(&self) -> Bound {
        self.family.example().medium.map_or(Bound::TightConverse, |it| it.best_converse())
    }

    /// The formulas for the panel of `y`, whose x axis is `axis`.
    pub(super) fn curves(&self, y: Quantity, axis: &Axis, room: Room) -> Vec<Series> {
        if room == Room::Nothing {
            return Vec::new();
        }
        // The bounds are for inputs of ±1, which a boost exceeds.
        let are_binding = !self.family.samples().any(Sample::is_boosted);
        let mut curves = Vec::new();
        if y.is_fer() {
            curves.push(self.target(axis));
            if are_binding || !self.family.stated.is_empty() {
                curves.extend(self.fixed_length());
            }
        } else if y.is_of_length() && are_binding {
            curves = self.lengths(y, room);
            if y == Quantity::Rate {
                curves.push(self.capacity(axis));
            }
        }
        curves
    }

    /// The bounds on the average length, as they show on `y`.
    fn lengths(&self, y: Quantity, room: Room) -> Vec<Series> {
        let simulated = || self.family.simulated.iter().flatten();
        let strays = matches!(self.swept, Some(Setting::ACTUAL_P | Setting::MAX_LENGTH));
        let as_designed = simulated().all(|sample| sample.is_as_designed() && !strays);
        let on_target = as_designed && !simulated().any(|sample| exceeds_target(sample));
        let applies = |formula: &Formula| match formula.bound {
            Some(Bound::Converse | Bound::TightConverse | Bound::NoFeedbackConverse) => on_target,
            _ => as_designed,
        };
        let fits = |formula: &Formula| match room {
            _ if formula.bound == Some(self.best_converse()) => true,
            Room::Nothing | Room::Tightest => formula.place == Place::Both,
            Room::All if y != Quantity::Excess => true,
            Room::All => formula.place != Place::Far,
            Room::Usual => formula.place.includes(y == Quantity::Excess),
        };
        let curve = |formula: Formula| {
            let label = self.named(formula.label, formula.bound);
            Series::new(&label, formula.style, self.points(y, &formula))
        };
        let mut curves: Vec<Series> =
            formula::all().filter(applies).filter(fits).map(curve).collect();
        if !on_target && self.family.example().is_uniform() {
            curves.insert(0, self.converse_as_measured(y, as_designed));
        }
        curves
    }

    /// The values in the rows of bounds if there are any, and else the formula's.
    fn points(&self, y: Quantity, formula: &Formula) -> Vec<(f64, f64)> {
        let stated = self
            .stated()
            .filter_map(|(stop, sample)| self.place(y, &stop, sample.stated_length(formula)?));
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
            let (x, y) = self.place(y, &stop, stop.problem.length(self.best_converse())?)?;
            Some((if self.x.is_fer() { fer } else { x }, y))
        };
        let points = highest.into_iter().filter_map(point);
        let Formula { label, style, .. } = formula::of(self.best_converse());
        Series::new(&self.named(&format!("{label} at the measured FER"), None), style, points)
    }

    /// The capacity of the simulated channel.
    fn capacity(&self, axis: &Axis) -> Series {
        let fixed =
            Setting::CAPACITY.stays_along(self.swept) && self.swept != Some(Setting::ACTUAL_P);
        self.level(&self.named("capacity", None), axis, fixed, |problem| {
            (problem.k / problem.medium.capacity, problem.medium.capacity)
        })
    }

    fn target(&self, axis: &Axis) -> Series {
        let fixed = self.swept != Some(Setting::EPSILON);
        self.level("target ε", axis, fixed, |problem| (f64::NAN, problem.target.probability()))
    }

    /// `value` gives a length that places the level on an x axis of lengths, and its height.
    fn level(
        &self,
        label: &str,
        axis: &Axis,
        fixed: bool,
        value: fn(&Problem) -> (f64, f64),
    ) -> Series {
        let point = |stop: &Stop| {
            let (length, y) = value(&stop.problem);
            Some((self.position(stop, length)?, y))
        };
        let points: Vec<(f64, f64)> = match self.stops.first() {
            Some(stop) if fixed => axis.ends().map(|end| (end, value(&stop.problem).1)).into(),
            _ => self.stops.iter().filter_map(point).collect(),
        };
        Series::new(label, Style::reference(LEVEL_STYLE), points)
    }

    /// The FER of a code whose block fills the deadline. Its converse also binds any code with
    /// feedback that keeps to the deadline, but not at that code's own length or Eb/N0.
    fn fixed_length(&self) -> [Series; 2] {
        formula::BLOCK_ERRORS.map(|(bound, column)| {
            let point =
                |stop: &Stop, fer| Some((self.position(stop, stop.problem.deadline?)?, fer));
            let stated =
                self.stated().filter_map(|(stop, it)| point(&stop, it.row.number(column)?));
            let mut points: Vec<(f64, f64)> = stated.collect();
            if points.is_empty() && self.family.example().is_uniform() {
                let computed = |stop: &Stop| point(stop, stop.problem.block_error(bound)?);
                points.extend(self.stops.iter().filter_map(computed));
            }
            let Formula { label, style, .. } = formula::of(bound);
            let is_limit = bound == Bound::NoFeedbackConverse && self.x_is_swept();
            let label = if is_limit { "limit: meta-converse" } else { label };
            Series::new(&self.named(label, Some(bound)), style, points)
        })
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
        [problem, Problem { target, ..problem }].map(|it| it.length(it.medium.best_converse()));
    matches!(lengths, [Some(at_target), Some(measured)] if at_target - measured > SLACK)
}
