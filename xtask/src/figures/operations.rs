//! The groups that the paper's algorithm visits, beside the paper's two fits and ours.

use anyhow::Result;
use codec::Engine;
use plot::{Axis, Chart, Panel, Style};
use sim::{Plan, Simulator};

use super::{Run, Table};
use crate::workload;

/// The coefficients of 1, K and K² that the paper fits to its merge counts.
const PAPER_PARABOLA: [f64; 3] = [-25.9905, 4.4316, 0.0154];

pub(super) fn make(run: &Run) -> Result<(Table, Chart)> {
    let (simulator, plan) = (Simulator::new(None)?, Plan::new(run.pick(200, 400, 100_000))?);
    let mut table = run.table(run.complexity_sizes(), |k| {
        let tally = simulator.run(&workload::experiment(k, Engine::Groups)?, &plan)?;
        let mut row = vec![("trials".to_owned(), tally.trials() as f64)];
        for (name, visits) in
            [("partition", tally.partition_visits()), ("merge", tally.merge_visits())]
        {
            row.push((format!("{name}_per_frame"), visits as f64 / tally.trials() as f64));
            row.push((format!("{name}_per_symbol"), visits as f64 / workload::symbols(&tally)));
        }
        Ok(row)
    })?;
    let fit = fit_parabola(&table.column("merge_per_frame"));
    for (name, [c, b, a]) in [("paper_parabola", PAPER_PARABOLA), ("fitted_parabola", fit)] {
        table.add_column(name, |k| (a * k + b) * k + c);
    }
    table.add_column("paper_power_law", |k| 0.17 * k.powf(1.69));

    let measured = |unit: &str| {
        vec![
            table.series(&format!("merge_per_{unit}"), "update and merge", Style::measured(0)),
            table.series(&format!("partition_per_{unit}"), "partition", Style::measured(1)),
        ]
    };
    let formula = |[c, b, a]: [f64; 3]| {
        format!("{a:.4} K² {b:+.2} K {c:+.0}").replace('+', "+ ").replace('-', "− ")
    };
    let mut per_frame = measured("frame");
    per_frame.extend([
        table.series("fitted_parabola", &format!("our fit: {}", formula(fit)), Style::reference(4)),
        table.series(
            "paper_parabola",
            &format!("paper: {}", formula(PAPER_PARABOLA)),
            Style::reference(0),
        ),
        table.series("paper_power_law", "paper: 0.17 K^1.69", Style::reference(2)),
    ]);
    let chart = Chart {
        title: "Groups visited by the paper's algorithm at C = 0.5, ε = 0.001".into(),
        x: Axis::linear("message size K (bits)", table.sizes()),
        panels: vec![
            Panel::linear("groups visited per frame", per_frame),
            Panel::linear("groups visited per symbol", measured("symbol")),
        ],
    };
    Ok((table, chart))
}

/// The least-squares coefficients of 1, x and x², by Gauss-Jordan elimination on the normal equations.
fn fit_parabola(points: &[(f64, f64)]) -> [f64; 3] {
    let mut equations = [0, 1, 2].map(|row| {
        [0, 1, 2, 3].map(|column| {
            points
                .iter()
                .map(|&(x, y)| x.powi(row) * if column < 3 { x.powi(column) } else { y })
                .sum::<f64>()
        })
    });
    for pivot in 0..3 {
        let unit = equations[pivot].map(|entry| entry / equations[pivot][pivot]);
        equations =
            equations.map(|row| [0, 1, 2, 3].map(|column| row[column] - row[pivot] * unit[column]));
        equations[pivot] = unit;
    }
    equations.map(|row| row[3])
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_fit_recovers_a_parabola() {
        let points: Vec<_> = (1..=100)
            .map(|i| 10.0 * f64::from(i))
            .map(|k| (k, 0.015 * k * k + 4.0 * k - 26.0))
            .collect();
        for (found, expected) in super::fit_parabola(&points).into_iter().zip([-26.0, 4.0, 0.015]) {
            assert!((found / expected - 1.0).abs() < 1e-9);
        }
    }
}
