//! The two figures of running time, on one thread.

use anyhow::Result;
use codec::Engine;
use plot::{Axis, Chart, Panel, Series, Style};
use sim::Simulator;

use super::{Run, Table};
use crate::workload::{self, Timing};

/// Each point is the best of this many runs, which share its frames.
const REPEATS: u64 = 4;
/// The largest K at which the groups engine is timed.
const GROUPS_LIMIT: usize = 2000;

const SYMBOL_AXIS: &str = "time a channel symbol (ns)";
const SIZE_AXIS: &str = "message size K (bits)";

/// The paper's figure: K = 10 to 1000.
pub(super) fn time(run: &Run) -> Result<(Table, Chart)> {
    let table = measure(run, run.complexity_sizes(), |k, symbols| {
        run.pick(
            workload::frames_for(symbols / 50.0, k),
            workload::frames_for(symbols, k),
            100_000 / REPEATS,
        )
    })?;
    let chart = Chart {
        title: "Time of a whole trial on one thread at C = 0.5, ε = 0.001".into(),
        x: Axis::linear(SIZE_AXIS, table.sizes()),
        panels: vec![
            Panel::logarithmic("time a frame (µs)", engines(&table, "us_per_frame")),
            Panel::logarithmic(SYMBOL_AXIS, engines(&table, "ns_per_symbol")),
        ],
    };
    Ok((table, chart))
}

/// Ours: K = 10 to 10^6.
pub(super) fn scaling(run: &Run) -> Result<(Table, Chart)> {
    let sizes = (1..=6)
        .flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)))
        .filter(|&k| k <= 1_000_000);
    let table = measure(run, sizes.step_by(run.pick(3, 1, 1)).collect(), |k, symbols| {
        workload::frames_for(symbols * run.pick(0.02, 8.0, 80.0), k)
    })?;
    let chart = Chart {
        title: "Time a symbol on one thread at C = 0.5, ε = 0.001".into(),
        x: Axis::logarithmic(SIZE_AXIS, table.sizes()),
        panels: vec![Panel::logarithmic(SYMBOL_AXIS, engines(&table, "ns_per_symbol"))],
    };
    Ok((table, chart))
}

/// `frames` is given K, and the number of symbols that the engine sends in some tens of milliseconds.
fn measure(run: &Run, sizes: Vec<usize>, frames: impl Fn(usize, f64) -> u64) -> Result<Table> {
    let simulator = Simulator::new(Some(1))?;
    run.table(sizes, |k| {
        let mut row = Vec::new();
        let engines = [("levels", Engine::Levels, 1e6), ("groups", Engine::Groups, 1.5e5)];
        for (name, engine, symbols) in
            engines.into_iter().take(if k <= GROUPS_LIMIT { 2 } else { 1 })
        {
            let experiment = workload::experiment(k, engine)?;
            let runs: Vec<Timing> = (0..REPEATS)
                .map(|_| workload::time(&simulator, &experiment, frames(k, symbols)))
                .collect::<Result<_>>()?;
            let best =
                |time: fn(&Timing) -> f64| runs.iter().map(time).fold(f64::INFINITY, f64::min);
            row.push((format!("{name}_us_per_frame"), best(|run| run.frame_microseconds)));
            row.push((format!("{name}_ns_per_symbol"), best(|run| run.symbol_nanoseconds)));
        }
        Ok(row)
    })
}

fn engines(table: &Table, quantity: &str) -> Vec<Series> {
    let series = |(index, name)| {
        table.series(
            &format!("{name}_{quantity}"),
            &format!("{name} engine"),
            Style::measured(index),
        )
    };
    ["groups", "levels"].into_iter().enumerate().map(series).collect()
}
