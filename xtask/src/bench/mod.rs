//! `cargo xtask bench`.
//!
//! All cases take turns for several rounds and each keeps its best time, so that a busy machine
//! slows them alike and the ratios hold.

mod probe;

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use codec::Engine;
use rand::Rng;
use rand_pcg::Pcg64Mcg;
use sim::Simulator;

pub(crate) use self::probe::Probe;
use crate::workload;

const ROUNDS: usize = 25;

/// A row of the table: the engine's name, K, the threads, and the symbols in a round.
type Case = (&'static str, usize, usize, f64);

const CASES: [Case; 11] = [
    ("levels", 10, 1, 1e6),
    ("levels", 99, 1, 4e6),
    ("levels", 1000, 1, 4e6),
    ("levels", 10_000, 1, 4e6),
    ("levels", 1_000_000, 1, 2e7),
    ("levels", 1000, 2, 1e7),
    ("groups", 10, 1, 2e5),
    ("groups", 99, 1, 2e5),
    ("groups", 1000, 1, 2e5),
    ("groups", 2000, 1, 2e5),
    ("dense", 10, 1, 5e3),
];

pub(crate) fn run() -> Result<()> {
    let mut runs = Vec::new();
    for (name, k, threads, symbols) in CASES {
        let engine = match name {
            "levels" => Engine::Levels,
            "groups" => Engine::Groups,
            _ => Engine::dense(partition::Top),
        };
        runs.push((
            Simulator::new(Some(threads))?,
            workload::experiment(k, engine)?,
            workload::frames_for(symbols, k),
        ));
    }
    let (mut bare, mut best) = (f64::INFINITY, [f64::INFINITY; CASES.len()]);
    for _ in 0..ROUNDS {
        bare = bare.min(bare_channel()?);
        for (best, (simulator, experiment, frames)) in best.iter_mut().zip(&runs) {
            *best = best.min(workload::time(simulator, experiment, *frames)?.symbol_nanoseconds);
        }
    }

    println!("engine          K  threads  ns/symbol  x bare channel");
    println!("{:<8} {:>8} {:>8} {bare:>10.2} {:>15.1}", "bare", "-", 1, 1.0);
    for ((name, k, threads, _), time) in CASES.iter().zip(best) {
        println!("{name:<8} {k:>8} {threads:>8} {time:>10.2} {:>15.1}", time / bare);
    }
    let time = |key| {
        CASES
            .iter()
            .zip(best)
            .find(|((name, k, threads, _), _)| (*name, *k, *threads) == key)
            .map_or(f64::NAN, |(_, time)| time)
    };
    let usual = time(("levels", 1000, 1));
    println!();
    println!(
        "levels, K = 10^6 against K = 1000:  {:.2} times the time a symbol",
        time(("levels", 1_000_000, 1)) / usual
    );
    println!(
        "levels, two threads against one:    {:.2} times as fast",
        usual / time(("levels", 1000, 2))
    );
    println!(
        "levels against groups, K = 1000:    {:.1} times as fast",
        time(("groups", 1000, 1)) / usual
    );
    let shown = |figure: Result<f64>, unit| {
        figure.map_or_else(
            |error| format!("not measured: {error}"),
            |figure| format!("{figure:.0} {unit}"),
        )
    };
    for k in [99, 1000] {
        println!(
            "{:<35} {}",
            format!("levels, K = {k}, by callgrind:"),
            shown(probe::instructions(k), "instructions a symbol")
        );
    }
    println!(
        "levels, K = 10^6, one thread:       {}",
        shown(probe::peak_megabytes(1_000_000), "MB at the peak")
    );
    Ok(())
}

/// Nanoseconds for one draw and one compare.
fn bare_channel() -> Result<f64> {
    const SYMBOLS: u32 = 50_000_000;
    let threshold = black_box((workload::setting()?.0.crossover() * u64::MAX as f64) as u64);
    let mut generator = Pcg64Mcg::new(black_box(1));
    let start = Instant::now();
    black_box((0..SYMBOLS).filter(|_| generator.next_u64() < threshold).count());
    Ok(1e9 * start.elapsed().as_secs_f64() / f64::from(SYMBOLS))
}
