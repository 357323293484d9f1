//! The FER against the deadline, beside that of a fixed-length code without feedback.

use anyhow::Result;
use codec::{Code, Engine, ErrorTarget, RoundTrip};
use plot::{Axis, Chart, Panel, Series, Style};
use sim::{Experiment, Plan, Simulator};

use super::{Run, Table};
use crate::workload;

const K: usize = 99;
/// Far under the figure, so that it shows the late frames alone.
const EPSILON: f64 = 1e-30;
const LOWEST_FER: f64 = 1e-20;

pub(super) fn make(run: &Run) -> Result<(Table, Chart)> {
    let (channel, _) = workload::setting()?;
    let (simulator, plan) = (Simulator::new(None)?, Plan::new(run.pick(100, 5000, 100_000))?);
    let deadlines =
        run.pick(vec![300], (150..=750).step_by(30).collect(), (150..=750).step_by(10).collect());
    let engines = [("levels", Engine::Levels), ("packets", Engine::Packets(RoundTrip::default()))];

    let mut table = Table::default();
    for deadline in run.progress(deadlines)? {
        let mut row = vec![
            ("max_length".to_owned(), deadline as f64),
            ("trials".to_owned(), plan.trials() as f64),
            ("no_feedback".to_owned(), bounds::no_feedback_error(K as u64, deadline, &channel)?),
        ];
        for (name, engine) in engines.clone() {
            let code = Code::builder(K, channel, ErrorTarget::new(EPSILON)?).engine(engine);
            let experiment = Experiment::new(code.max_length(deadline).build()?, 1);
            let fer = simulator.run(&experiment, &plan)?.fer();
            row.push((format!("{name}_fer"), fer.mean));
            row.push((format!("{name}_fer_se"), fer.standard_error.unwrap_or(0.0)));
        }
        table.push(K, row);
    }

    let values = |name: &str| table.column(name).into_iter().map(|(_, value)| value);
    let measured = engines.iter().enumerate().map(|(index, (name, _))| {
        let estimates = values(&format!("{name}_fer")).zip(values(&format!("{name}_fer_se")));
        let points = values("max_length").zip(estimates).map(|(x, (y, error))| (x, y, error));
        Series::with_errors(name, Style::measured(index), points)
    });
    let fixed_length = Series::new(
        "fixed length, no feedback (union bound)",
        Style::reference(0),
        values("max_length").zip(values("no_feedback")),
    );
    let y = Axis::logarithmic("frame error rate", [LOWEST_FER, 1.0]);
    let chart = Chart {
        title: "Frame error rate under a deadline at K = 99, C = 0.5, ε = 10^-30".into(),
        x: Axis::linear("deadline (symbols)", values("max_length")),
        panels: vec![Panel::new(y, measured.chain([fixed_length]).collect())],
    };
    Ok((table, chart))
}
