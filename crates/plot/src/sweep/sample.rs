//! A row whose cells have been checked.

use bsc_channel::{ErrorTarget, FlipProbability};

use super::problem::{Medium, Problem};
use super::setting::{Setting, Settings};
use crate::Error;
use crate::formula::{self, Formula};
use crate::table::{Row, Value};

/// A row of bounds has none of these.
const RUN_COLUMNS: [&str; 4] = ["length", "fer", "trials", "engine"];
const PROBABILITIES: [&str; 6] = [
    "fer",
    "counted_fer",
    "counted_fer_low",
    "counted_fer_high",
    "no_feedback_fer",
    "no_feedback_converse_fer",
];
const AMOUNTS: [&str; 7] =
    ["k", "length", "length_se", "fer_se", "trials", "max_length", "round_trip"];

pub(super) struct Sample<'a> {
    pub(super) row: Row<'a>,
    pub(super) settings: Settings,
    /// The channel that was simulated, which need not be the design's.
    pub(super) medium: Option<Medium>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Simulated,
    BoundLengths,
    BoundRates,
}

impl<'a> Sample<'a> {
    pub(super) fn read(row: Row<'a>) -> Result<Self, Error> {
        let checked = |error: bsc_channel::Error| row.fault(error);
        let design = Medium::designed_for(&row)?;
        row.numeric("epsilon")?.map(ErrorTarget::new).transpose().map_err(checked)?;
        row.numeric("actual_p")?.map(FlipProbability::new).transpose().map_err(checked)?;
        for (columns, most, range) in
            [(&PROBABILITIES[..], 1.0, "from 0 to 1"), (&AMOUNTS, f64::MAX, "0 or more")]
        {
            for column in columns {
                if let Some(value) = row.numeric(column)?.filter(|it| !(0.0..=most).contains(it)) {
                    return Err(row.fault(format!("{column} must be {range}, not {value:?}")));
                }
            }
        }
        // An estimate that reads 0 has lost its digits in a spreadsheet.
        let estimated = row.get("estimator").text().is_some_and(|name| name != "counted");
        // But on the BEC a frame ends with no doubt left.
        let estimated = estimated && row.number("erasure").is_none();
        let has_state = *row.get("state") != Value::Empty;
        let is_lost = !has_state && (estimated || row.number("errors") > Some(0.0));
        if row.number("fer") == Some(0.0) && is_lost {
            let cause = "fer has been rounded to 0, and there is no state to restore it from";
            return Err(row.fault(cause));
        }
        let settings = Settings::read(&row, design.map(|it| it.capacity));
        let medium = row.number("actual_p").map_or(design, Medium::flipping);
        let mut sample = Self { row, settings, medium, kind: Kind::Simulated };
        if RUN_COLUMNS.iter().all(|column| *row.get(column) == Value::Empty) {
            for formula in formula::all().filter(|formula| formula.bound.is_some()) {
                row.numeric(formula.column)?;
            }
            let guess = || formula::all().find_map(|formula| sample.guess_unit(&formula));
            sample.kind = match row.get("unit").text().map(str::to_lowercase).as_deref() {
                Some("length") => Kind::BoundLengths,
                Some("rate") => Kind::BoundRates,
                _ => guess().unwrap_or(Kind::Simulated),
            };
        }
        if !sample.is_simulated() {
            // `systematic` is the name of a bound as well as of an option.
            sample.settings = sample.settings.with_usual_scheme();
        }
        Ok(sample)
    }

    /// A row of release 0.2.0 or before has no `unit`, so a cell is held against the bound itself.
    fn guess_unit(&self, formula: &Formula) -> Option<Kind> {
        let (cell, problem) = (self.row.number(formula.column)?, self.problem()?);
        let is_rate = match formula.bound {
            None => cell < 1.0,
            // A length near 1 would be as near to its rate, and a length of 0 has none.
            Some(bound) => {
                let length = problem.length(bound).filter(|&length| length > 0.0)?;
                let (as_rate, as_length) = (cell * length / problem.k, cell / length);
                Some(as_rate.ln().abs() - as_length.ln().abs()).filter(|it| it.abs() > 1e-3)? < 0.0
            }
        };
        Some(if is_rate { Kind::BoundRates } else { Kind::BoundLengths })
    }

    /// Whether this is anything but a row of bounds.
    pub(super) fn is_simulated(&self) -> bool {
        self.kind == Kind::Simulated
    }

    pub(super) fn states_rates(&self) -> bool {
        self.kind == Kind::BoundRates
    }

    /// The length that a row of bounds gives for `formula`.
    pub(super) fn stated_length(&self, formula: &Formula) -> Option<f64> {
        let cell = self.row.number(formula.column)?;
        if self.states_rates() { Some(self.row.number("k")? / cell) } else { Some(cell) }
    }

    pub(super) fn problem(&self) -> Option<Problem> {
        Some(Problem {
            k: self.row.number("k")?,
            medium: self.medium?,
            target: ErrorTarget::new(self.row.number("epsilon")?).ok()?,
            deadline: self.row.number("max_length"),
        })
    }

    pub(super) fn is_matched(&self) -> bool {
        self.row.number("actual_p").is_none_or(|actual| Some(actual) == self.row.number("p"))
    }

    /// Whether the sender may raise its amplitude, so that `snr` does not tell its energy.
    pub(super) fn is_boosted(&self) -> bool {
        self.row.number("peak_snr").is_some()
    }

    pub(super) fn is_uniform(&self) -> bool {
        self.settings.is_usual(Setting::PRIOR)
    }

    /// Whether frames ran to their threshold on the channel that the code is designed for.
    pub(super) fn is_as_designed(&self) -> bool {
        self.is_matched() && self.settings.is_usual(Setting::MAX_LENGTH)
    }

    /// The upper end of the 95% interval of a FER that was counted as 0.
    pub(super) fn fer_limit(&self) -> Option<f64> {
        let from_trials = || Some(-(0.025_f64.ln() / self.row.number("trials")?).exp_m1());
        self.row.number("counted_fer_high").filter(|&limit| limit > 0.0).or_else(from_trials)
    }
}
