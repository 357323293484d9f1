//! One frame, symbol by symbol.

use std::ops::ControlFlow;

use codec::{Outcome, Phase};
use partition::{Partition, Violation};
use sim::{Plan, Step};

use super::task::Task;
use crate::error::{BadValue, Error, Result};
use crate::options::{Engine, Point, Scheme, Sweep};
use crate::parameter::Parameter;
use crate::report::{Cell, Column, Event, Note, Observer, Row};

/// How far rounding may take a partition past a condition.
const TOLERANCE: f64 = 1e-12;

/// The name of a column, its least width in a summary, and its cell.
type Spec = (&'static str, usize, fn(&Symbol) -> Cell);

const COLUMNS: &[Spec] = &[
    ("t", 5, |s| Cell::Count(s.time)),
    ("phase", 13, |s| Cell::text(phase_name(s.step.phase))),
    ("sent", 0, |s| Cell::Count(s.step.sent.into())),
    ("received", 0, |s| Cell::count((s.step.steps != 0).then_some(s.step.received.into()))),
    ("p0", 11, |s| Cell::fixed(s.split.as_ref().map(Partition::p0), 9)),
    ("llr", 10, |s| Cell::fixed(s.step.log_likelihood_ratio, 4)),
    ("sead", 0, |s| s.verdict(Partition::check_sead)),
    ("singleton", 0, |s| s.verdict(Partition::check_singleton)),
    ("drift", 0, |s| {
        s.point.bsc().map_or(Cell::Empty, |bsc| s.verdict(|split| split.check_drift(&bsc)))
    }),
    ("sed", 0, |s| s.verdict(Partition::check_sed)),
    ("packet", 0, |s| Cell::Count(s.step.packet)),
    ("packet_end", 0, |s| Cell::Count(s.step.ends_packet.into())),
    (STEPS, 0, |s| Cell::fixed(s.point.variant.step.map(|_| s.step.steps.into()), 0)),
];

/// The column that only `soft` fills, and those that it leaves empty.
const STEPS: &str = "steps";
const OF_PARTITIONS: [&str; 5] = ["p0", "sead", "singleton", "drift", "sed"];

/// Replays one frame of a simulation: a row for each symbol, with the verdicts of the checkers.
///
/// A [`Note::Decoded`] follows the last row, with the message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// One message size, channel and target.
    pub sweep: Sweep,
    /// How the point is coded. Each list has one value.
    pub scheme: Scheme,
    /// The number of the trial, from 1, which is the default.
    pub trial: u64,
    /// The size of the run, which `trial` may not exceed. It does not change the frame.
    pub trials: Option<u64>,
}

impl Default for Trace {
    fn default() -> Self {
        Self { sweep: Sweep::default(), scheme: Scheme::default(), trial: 1, trials: None }
    }
}

impl Task for Trace {
    fn run(&self, mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut observer = Observer::new(&mut observe);
        let (jobs, remarks) = self.scheme.jobs(&self.sweep)?;
        let [job] = <[_; 1]>::try_from(jobs).map_err(|jobs| Error::NotOnePoint(jobs.len()))?;
        let (trial, last) = (self.trial, self.trials.unwrap_or(u64::MAX).min(Plan::MAX_TRIALS));
        if !(1..=last).contains(&trial) {
            let reason = format!("trials are counted from 1 to {last}, not {trial}");
            return Err(BadValue::new(trial, reason).of(Parameter::Trial));
        }
        remarks.into_iter().for_each(|remark| observer.tell(remark));
        let label = job.point.to_string();
        let tuned = job.tune(&self.scheme.simulator()?, &mut || observer.tick(&label))?;

        let unused: &[_] =
            if job.point.variant.engine == Engine::Soft { &OF_PARTITIONS } else { &[STEPS] };
        let column = |&(name, width, _): &Spec| match unused.contains(&name) {
            true => Column::new(name),
            false => Column::new(name).shown(0, width),
        };
        let columns: Vec<_> = COLUMNS.iter().map(column).collect();
        observer.ask(Event::Columns(&columns))?;
        let mut replay = tuned.experiment.replay(trial)?;
        for (time, step) in (1..).zip(&mut replay) {
            let step = step?;
            let is_codeword =
                job.point.variant.engine == Engine::Packets && step.phase != Phase::Systematic;
            let split = step
                .split()
                .filter(|_| !is_codeword)
                .map(|split| split.clone().with_tolerance(TOLERANCE));
            let split = split.transpose().map_err(sim::Error::from)?;
            let symbol = Symbol { time, step, split, point: job.point };
            let cells: Vec<_> = COLUMNS.iter().map(|(.., cell)| cell(&symbol)).collect();
            observer.ask(Event::Row(Row::new(&columns, &cells)))?;
        }
        let Some(outcome) = replay.outcome() else { return Ok(()) };
        observer.ask(Event::Note(Note::Decoded {
            right: outcome.guess().message == *replay.message(),
            at_limit: matches!(outcome, Outcome::LimitReached(_)),
            error_probability: outcome.guess().error_probability,
            sent: replay.message().to_string(),
            decoded: outcome.guess().message.to_string(),
            check_holds: outcome.guess().check_holds,
        }))
    }
}

struct Symbol {
    time: u64,
    step: Step,
    /// The partition that chose it, unless it is part of a codeword.
    split: Option<Partition>,
    point: Point,
}

impl Symbol {
    fn verdict(&self, check: impl Fn(&Partition) -> std::result::Result<(), Violation>) -> Cell {
        match self.split.as_ref().map(check) {
            Some(Ok(())) => Cell::text("ok"),
            Some(Err(violation)) => Cell::Text(violation.to_string()),
            None => Cell::Empty,
        }
    }
}

fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Systematic => "systematic",
        Phase::Confirmation => "confirmation",
        _ => "communication",
    }
}
