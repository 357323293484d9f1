//! Simulated codes and the bounds of a block, as cells of a row.

use anyhow::{Context, Result};
use codec::soft::{Code, Trust};
use plot::{Series, Style};
use sim::{Channel, Experiment, Plan, Simulator, Tally};

use super::table::{Row, Table, cells};

/// Runs the codes of one figure.
pub(super) struct Runner {
    k: usize,
    simulator: Simulator,
    plan: Plan,
}

impl Runner {
    pub(super) fn new(k: usize, trials: u64) -> Result<Self> {
        Ok(Self { k, simulator: Simulator::new(None)?, plan: Plan::new(trials)? })
    }

    /// `NAME_fer`, `NAME_length` and `NAME_rate` with their standard errors, `NAME_rounds` and
    /// `NAME_trials`.
    pub(super) fn run(&self, name: &str, experiment: &Experiment) -> Result<Row> {
        self.cells_of(name, &self.simulator.run(experiment, &self.plan)?)
    }

    /// The same with `NAME_eb_n0`, where the usual SNR is this many `db`. A FER that the run cannot
    /// vouch for is left out.
    pub(super) fn run_with_energy(
        &self,
        name: &str,
        experiment: &Experiment,
        db: f64,
    ) -> Result<Row> {
        let tally = self.simulator.run(experiment, &self.plan)?;
        let mut row = self.cells_of(name, &tally)?;
        if !tally.doubts().is_empty() || tally.errors_contradict_fer() {
            row.retain(|(column, _)| !column.starts_with(&format!("{name}_fer")));
        }
        let energy = tally.energy().unwrap_or(tally.length()).mean;
        row.push((format!("{name}_eb_n0"), db + 10.0 * (energy / (2.0 * self.k as f64)).log10()));
        Ok(row)
    }

    fn cells_of(&self, name: &str, tally: &Tally) -> Result<Row> {
        let (fer, length) = (tally.fer(), tally.length());
        let (rate, length_se) = (self.k as f64 / length.mean, length.standard_error.unwrap_or(0.0));
        let values = [
            ("trials", tally.trials() as f64),
            ("fer", fer.mean),
            ("fer_se", fer.standard_error.unwrap_or(0.0)),
            ("length", length.mean),
            ("length_se", length_se),
            ("rate", rate),
            ("rate_se", rate * length_se / length.mean),
            ("rounds", tally.rounds().context("no count of rounds")?),
        ];
        Ok(values.map(|(column, value)| (format!("{name}_{column}"), value)).into())
    }

    /// The same for `soft`, at the trust 1/(1 + ρ) of Gallager's ρ for the code's deadline, which
    /// is `soft_trust`. The FER is least near there, and a pilot would take longer than the run.
    pub(super) fn run_at_low_trust(&self, code: &Code, channel: Channel) -> Result<Row> {
        let (quantized, length) = (channel.quantize(code.step())?, code.max_length() as f64);
        let exponent = |rho: f64| length * quantized.gallager(rho) - rho * self.k as f64;
        let rhos = (0..=100).map(|hundredths| f64::from(hundredths) / 100.0);
        let rho = rhos.max_by(|a, b| exponent(*a).total_cmp(&exponent(*b))).unwrap_or(0.0);
        let trust = Trust::new(1.0 / (1.0 + rho))?;
        let experiment = Experiment::soft(code.to_builder().trust(trust).build()?, channel, 1)?;
        Ok([cells([("soft_trust", trust.get())]), self.run("soft", &experiment)?].concat())
    }

    /// The two bounds on the FER of a block of this length.
    pub(super) fn block_bounds(&self, length: u64, channel: &Channel) -> Result<Row> {
        let k = self.k as u64;
        Ok(cells([
            ("no_feedback", bounds::no_feedback_error_on(k, length, channel)?),
            ("no_feedback_converse", bounds::no_feedback_converse_error_on(k, length, channel)?),
        ]))
    }
}

/// The curves of [`Runner::block_bounds`] against the column `x`. `caveat` ends their labels.
pub(super) fn block_curves(table: &Table, x: &str, caveat: &str) -> [Series; 2] {
    let curves = [
        ("no_feedback", "no feedback, union bound", 7),
        ("no_feedback_converse", "limit: meta-converse", 6),
    ];
    curves.map(|(y, label, style)| {
        table.curve(x, y, &format!("{label}{caveat}"), Style::reference(style))
    })
}
