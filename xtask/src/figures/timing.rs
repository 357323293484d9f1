//! The two figures of running time, on one thread.

use std::collections::BTreeMap;

use anyhow::Result;
use codec::Engine;
use plot::{Axis, Chart, Panel, Series, Style};
use sim::Simulator;

use super::{Run, Table};
use crate::workload;

/// Each point is its best in this many sweeps, so that a busy spell of the machine spoils none.
const SWEEPS: usize = 8;
/// These frames are not timed. They fill the tables that an engine builds on first use.
const WARM_UP_FRAMES: u64 = 2;
/// The largest K at which the groups engine is timed.
const GROUPS_LIMIT: usize = 2000;

const SYMBOL_AXIS: &str = "time per channel symbol (ns)";
const SIZE_AXIS: &str = "message size K (bits)";

/// The paper's figure: K = 10 to 1000.
pub(super) fn time(run: &Run) -> Result<(Table, Chart)> {
    let table = measure(run, run.complexity_sizes(), |k, symbols| {
        run.pick(
            workload::frames_for(symbols / 10.0, k),
            workload::frames_for(symbols, k),
            100_000 / SWEEPS as u64,
        )
    })?;
    let chart = Chart {
        title: "Time of a whole trial on one thread at C = 0.5, ε = 0.001".into(),
        x: Axis::linear(SIZE_AXIS, table.sizes()),
        panels: vec![
            Panel::logarithmic("time per frame (µs)", engines(&table, "us_per_frame")),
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
        workload::frames_for(symbols * run.pick(0.02, 4.0, 100.0), k)
    })?;
    let chart = Chart {
        title: "Time per symbol on one thread at C = 0.5, ε = 0.001".into(),
        x: Axis::logarithmic(SIZE_AXIS, table.sizes()),
        panels: vec![Panel::logarithmic(SYMBOL_AXIS, engines(&table, "ns_per_symbol"))],
    };
    Ok((table, chart))
}

/// `frames` is given K, and the number of symbols that the engine sends in about ten milliseconds.
fn measure(run: &Run, sizes: Vec<usize>, frames: impl Fn(usize, f64) -> u64) -> Result<Table> {
    let simulator = Simulator::new(Some(1))?;
    let mut best = BTreeMap::<usize, BTreeMap<String, f64>>::new();
    for k in run.progress(sizes.repeat(run.pick(1, SWEEPS, SWEEPS)))? {
        let engines = [("levels", Engine::Levels, 3e5), ("groups", Engine::Groups, 3e4)];
        for (name, engine, symbols) in
            engines.into_iter().take(if k <= GROUPS_LIMIT { 2 } else { 1 })
        {
            let experiment = workload::experiment(k, engine)?;
            workload::time(&simulator, &experiment, WARM_UP_FRAMES)?;
            let time = workload::time(&simulator, &experiment, frames(k, symbols))?;
            for (unit, time) in [
                ("us_per_frame", time.frame_microseconds),
                ("ns_per_symbol", time.symbol_nanoseconds),
            ] {
                let least =
                    best.entry(k).or_default().entry(format!("{name}_{unit}")).or_insert(time);
                *least = least.min(time);
            }
        }
    }
    let mut table = Table::default();
    best.into_iter().for_each(|(k, row)| table.push(k, row.into_iter().collect()));
    Ok(table)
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
