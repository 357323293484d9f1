//! Round trips against K for both engines, and what fewer of them cost in length.

use anyhow::{Context, Result};
use codec::{Engine, RoundTrip};
use plot::{Axis, Chart, Panel, Series, Style};
use sim::{Plan, Simulator};

use super::{Run, Table};
use crate::workload;

/// The K at which the round trip is swept.
const K: usize = 1000;

pub(super) fn make(run: &Run) -> Result<(Table, Vec<Chart>)> {
    let all = vec![1, 3, 10, 30, 99, 300, K, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
    let sizes = run.pick(vec![10, K], all.clone(), all);
    let all = vec![0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 100.0, 1000.0];
    let round_trips = run.pick(vec![100.0], all.clone(), all);
    let points = sizes.iter().map(|&k| (k, 0.0)).chain(round_trips.iter().map(|&trip| (K, trip)));

    let (simulator, mut table) = (Simulator::new(None)?, Table::default());
    for (k, round_trip) in run.progress(points.collect())? {
        let trials = workload::frames_for(run.pick(1e6, 2e7, 2e9), k).clamp(100, 1_000_000);
        let mut row =
            vec![("round_trip".to_owned(), round_trip), ("trials".to_owned(), trials as f64)];
        let packets = ("packets", Engine::Packets(RoundTrip::new(round_trip)?));
        let levels = (round_trip == 0.0).then_some(("levels", Engine::Levels));
        for (name, engine) in [packets].into_iter().chain(levels) {
            let tally = simulator.run(&workload::experiment(k, engine)?, &Plan::new(trials)?)?;
            row.push((format!("{name}_rounds"), tally.rounds().context("no count of rounds")?));
            row.push((format!("{name}_length"), tally.length().mean));
            row.push((format!("{name}_length_se"), tally.length().standard_error.unwrap_or(0.0)));
        }
        table.push(k, row);
    }
    let charts = vec![against_k(&table, sizes.len()), trade(&table)];
    Ok((table, charts))
}

/// From the first `sizes` rows, which have the default round trip.
fn against_k(table: &Table, sizes: usize) -> Chart {
    let series = ["levels", "packets"].iter().enumerate().map(|(index, name)| {
        let points = table.column(&format!("{name}_rounds")).into_iter().take(sizes);
        Series::new(name, Style::measured(index), points)
    });
    Chart {
        title: "Round trips per frame at C = 0.5, ε = 10^-3".into(),
        x: Axis::logarithmic("message bits K", table.sizes()),
        panels: vec![Panel::logarithmic("round trips per frame", series.collect())],
    }
}

fn trade(table: &Table) -> Chart {
    let values = |name: &str| {
        table.column(name).into_iter().filter(|&(k, _)| k == K as f64).map(|(_, value)| value)
    };
    let lengths = values("packets_length").zip(values("packets_length_se"));
    let points = values("packets_rounds").zip(lengths).map(|(x, (y, error))| (x, y, error));
    let packets =
        Series::with_errors("packets, R from 1000 (left) to 0 (right)", Style::measured(1), points);
    let flat = values("levels_length").flat_map(|y| values("packets_rounds").map(move |x| (x, y)));
    // The estimated length is steadier than the count: one packet of K symbols, then one a symbol.
    let rounds = values("levels_length").sum::<f64>() - (K - 1) as f64;
    let levels =
        Series::new(&format!("levels, in {rounds:.0} round trips"), Style::reference(0), flat);
    Chart {
        title: format!("Length against round trips at K = {K}, as the round trip R varies"),
        x: Axis::linear("round trips per frame", values("packets_rounds")),
        panels: vec![Panel::linear("mean length (symbols)", vec![packets, levels])],
    }
}
