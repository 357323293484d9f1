//! `cargo xtask bench`.
//!
//! All cases take turns for several rounds and each keeps its best time, so that a busy machine
//! slows them alike and the ratios hold.

mod case;
mod probe;
mod report;

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use clap::Args;
use rand::Rng;
use rand_pcg::Pcg64Mcg;
use sim::Simulator;

use self::case::{CASES, Variant};
pub(crate) use self::probe::Probe;
use self::report::Report;
use crate::workload;

/// Time the engines against the bare channel and each other, and measure their memory
#[derive(Args)]
pub(crate) struct Bench {
    /// Time only these engines
    engines: Vec<Variant>,
    /// Keep the best time of this many rounds
    #[arg(long, default_value_t = 25, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let mut runs = Vec::new();
        let mut report = Report::default();
        for &(variant, k, threads, symbols) in CASES {
            if self.engines.is_empty() || self.engines.contains(&variant) {
                let (simulator, experiment) =
                    (Simulator::new(Some(threads))?, variant.experiment(k)?);
                let frames = workload::frames_for(symbols, k);
                runs.push(((variant, k, threads), simulator, experiment, frames));
            }
        }
        for _ in 0..self.rounds {
            for (key, simulator, experiment, frames) in &runs {
                report.record_bare(bare_channel()?);
                report.record(*key, workload::time(simulator, experiment, *frames)?);
            }
        }
        report.print();
        Ok(())
    }
}

/// Nanoseconds for one draw and one compare. The run is short, so that its best time is one that
/// nothing interrupted: a slow bare channel would flatter every engine.
fn bare_channel() -> Result<f64> {
    const SYMBOLS: u32 = 1_000_000;
    let threshold = black_box((workload::setting()?.0.crossover() * u64::MAX as f64) as u64);
    let mut generator = Pcg64Mcg::new(black_box(1));
    let start = Instant::now();
    black_box((0..SYMBOLS).filter(|_| generator.next_u64() < threshold).count());
    Ok(1e9 * start.elapsed().as_secs_f64() / f64::from(SYMBOLS))
}
