//! `spmtop trace`.

use std::ops::ControlFlow;

use bsc_channel::Bsc;
use clap::Args;
use codec::{Outcome, Phase};
use partition::Violation;
use sim::Step;

use crate::args::{SchemeArgs, SweepArgs, value};
use crate::failure::{Failure, Result, tell};
use crate::output::{Cell, FormatArgs, Row};

/// How far rounding may take a partition past a condition.
const TOLERANCE: f64 = 1e-12;

const TABLE: [(&str, usize); 10] = [
    ("t", 5),
    ("phase", 13),
    ("sent", 0),
    ("received", 0),
    ("p0", 11),
    ("llr", 10),
    ("sead", 0),
    ("singleton", 0),
    ("drift", 0),
    ("sed", 0),
];

/// Replay one frame of a run symbol by symbol, with the verdicts of the checkers
#[derive(Args)]
pub(crate) struct Trace {
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
    /// Number of the trial, from 1. The first_error column of simulate names a failed one
    #[arg(long, value_name = "N", default_value = "1", value_parser = value::count, allow_hyphen_values = true)]
    trial: u64,
    /// Size of the run, as given to simulate. It does not change the frame
    #[arg(long, value_name = "N", value_parser = value::count, allow_hyphen_values = true)]
    trials: Option<u64>,
    #[command(flatten)]
    format: FormatArgs,
}

impl Trace {
    pub(crate) fn run(self) -> Result<()> {
        let [setting] = <[_; 1]>::try_from(self.sweep.settings()?).map_err(|settings| {
            Failure::input(format!(
                "trace replays one point, not {}; give each flag one value",
                settings.len()
            ))
        })?;
        let last = self.trials.unwrap_or(u64::MAX).min(sim::Plan::MAX_TRIALS);
        if !(1..=last).contains(&self.trial) {
            return Err(Failure::flag("--trial")(format!(
                "trials are counted from 1 to {last}, not {}",
                self.trial
            )));
        }
        let job = self.scheme.job(setting)?;
        let experiment = job.experiment()?;
        let stop = job.point.scheme.stop.into();
        let tuning =
            self.scheme.simulator()?.tune(&experiment, stop, || ControlFlow::Continue(()))?;
        let experiment = tuning
            .iter()
            .fold(experiment, |experiment, tuning| experiment.stopping_at(tuning.thresholds));

        let mut replay = experiment.replay(self.trial)?;
        let mut printer = self.format.printer(TABLE.into());
        for (time, step) in (1..).zip(&mut replay) {
            printer.print(&row(time, step?, &job.point.channel)?)?;
        }
        printer.finish()?;
        if let Some(outcome) = replay.outcome() {
            let verdict =
                if outcome.guess().message == *replay.message() { "right" } else { "wrong" };
            let ending = if matches!(outcome, Outcome::LimitReached(_)) {
                " at the length limit"
            } else {
                ""
            };
            let risk = outcome.guess().error_probability;
            tell(
                "note",
                format!(
                    "the decoded message is {verdict}{ending}, with error probability {risk:.2e}"
                ),
            );
        }
        Ok(())
    }
}

fn row(time: u64, step: Step, channel: &Bsc) -> Result<Row> {
    let partition = step.partition.with_tolerance(TOLERANCE).map_err(sim::Error::from)?;
    let verdict = |check: std::result::Result<(), Violation>| {
        Cell::Text(check.map_or_else(|v| v.to_string(), |()| "ok".to_owned()))
    };
    let phase = match step.phase {
        Phase::Systematic => "systematic",
        Phase::Confirmation => "confirmation",
        _ => "communication",
    };
    Ok(vec![
        ("t", Cell::Count(time)),
        ("phase", Cell::text(phase)),
        ("sent", Cell::Count(step.sent.into())),
        ("received", Cell::Count(step.received.into())),
        ("p0", Cell::Fixed(partition.p0(), 9)),
        ("llr", Cell::Fixed(step.log_likelihood_ratio, 4)),
        ("sead", verdict(partition.check_sead())),
        ("singleton", verdict(partition.check_singleton())),
        ("drift", verdict(partition.check_drift(channel))),
        ("sed", verdict(partition.check_sed())),
    ])
}
