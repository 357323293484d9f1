//! Rate and FER against the average length, for the three stopping rules.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use bounds::Bound;
use codec::Engine;
use plot::{Chart, RateCurve, RatePoint};
use sim::{Plan, Simulator, StopRule};

use super::{Run, Table};
use crate::workload;

const RULES: [(&str, StopRule); 3] = [
    ("standard", StopRule::Standard),
    ("randomized", StopRule::Randomized),
    ("calibrated", StopRule::Calibrated),
];

const BOUNDS: [Bound; 8] = [
    Bound::Systematic,
    Bound::Sead,
    Bound::Yang,
    Bound::StopFeedback,
    Bound::Converse,
    Bound::TightConverse,
    Bound::NoFeedback,
    Bound::NoFeedbackConverse,
];

pub(super) fn make(run: &Run) -> Result<(Table, Chart)> {
    let (channel, target) = workload::setting()?;
    let (simulator, plan) =
        (Simulator::new(None)?, Plan::new(run.pick(10_000, 50_000, 1_000_000))?);
    let mut curves =
        RULES.map(|(name, _)| RateCurve { label: format!("SPM-TOP, {name}"), points: Vec::new() });
    let all: Vec<usize> = (1..=100).collect();

    let table = run.table(run.pick(vec![1, 2, 4, 10, 32, 99], all.clone(), all), |k| {
        let experiment = workload::experiment(k, Engine::Levels)?;
        let mut row = vec![("trials".to_owned(), plan.trials() as f64)];
        for ((name, rule), curve) in RULES.into_iter().zip(&mut curves) {
            let tuning = simulator
                .tune(&experiment, rule, || ControlFlow::Continue(()))?
                .context("no pilot")?;
            let tally = simulator.run(&experiment.clone().stopping_at(tuning.thresholds), &plan)?;
            let point = RatePoint {
                k: k as f64,
                length: tally.length().mean,
                length_se: tally.length().standard_error.unwrap_or(0.0),
                fer: tally.fer().mean,
                fer_se: tally.fer().standard_error.unwrap_or(0.0),
                fer_limit: tally.counted_fer_interval().1,
            };
            let rate = point.k / point.length;
            let columns = [
                ("length", point.length),
                ("length_se", point.length_se),
                ("rate", rate),
                ("rate_se", rate * point.length_se / point.length),
                ("fer", point.fer),
                ("fer_se", point.fer_se),
                ("errors", tally.errors() as f64),
            ];
            row.extend(columns.map(|(column, value)| (format!("{name}_{column}"), value)));
            curve.points.push(point);
        }
        for bound in BOUNDS {
            row.push((bound.name().to_owned(), bound.expected_length(k as u64, &channel, target)?));
        }
        row.push(("capacity".to_owned(), channel.capacity()));
        Ok(row)
    })?;
    let title = "Rate and frame error rate at C = 0.5, ε = 0.001";
    Ok((table, plot::rate_chart(title, &curves, channel.crossover(), target, Some(channel))))
}
