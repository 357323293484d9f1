//! The best times so far, and the table and the comparisons that they make.

use super::case::Variant::{self, Groups, Levels, Packets, PacketsScalar};
use super::probe;
use crate::workload::Timing;

/// A variant, K and the threads.
type Key = (Variant, usize, usize);

/// What is compared, and the two rows whose times a symbol are divided.
const RATIOS: &[(&str, Key, Key)] = &[
    ("levels, time a symbol, K = 10^6 against 1000", (Levels, 1_000_000, 1), (Levels, 1000, 1)),
    (
        "packets, time a symbol, K = 10^6 against 10^4",
        (Packets, 1_000_000, 1),
        (Packets, 10_000, 1),
    ),
    ("levels, speed of two threads against one", (Levels, 1000, 1), (Levels, 1000, 2)),
    ("packets, speed of two threads against one", (Packets, 1000, 1), (Packets, 1000, 2)),
    ("packets, speed against scalar, K = 1000", (PacketsScalar, 1000, 1), (Packets, 1000, 1)),
    ("packets, speed against scalar, K = 10^5", (PacketsScalar, 100_000, 1), (Packets, 100_000, 1)),
    ("levels, speed against groups, K = 1000", (Groups, 1000, 1), (Levels, 1000, 1)),
];

#[derive(Default)]
pub(super) struct Report {
    bare_nanoseconds: Option<f64>,
    rows: Vec<(Key, Timing)>,
}

impl Report {
    pub(super) fn record_bare(&mut self, nanoseconds: f64) {
        self.bare_nanoseconds = Some(nanoseconds.min(self.bare_nanoseconds.unwrap_or(nanoseconds)));
    }

    pub(super) fn record(&mut self, key: Key, timing: Timing) {
        match self.rows.iter_mut().find(|(other, _)| *other == key) {
            Some((_, best)) if timing.symbol_nanoseconds < best.symbol_nanoseconds => {
                *best = timing;
            }
            Some(_) => {}
            None => self.rows.push((key, timing)),
        }
    }

    pub(super) fn print(&self) {
        self.print_table();
        println!();
        for &(label, first, second) in RATIOS {
            if let Some((first, second)) = self.best(first).zip(self.best(second)) {
                println!("{label:<48} {:.2}", first.symbol_nanoseconds / second.symbol_nanoseconds);
            }
        }
        for variant in [Levels, Packets] {
            if self.best((variant, 1_000_000, 1)).is_some() {
                let label = format!("{}, peak memory, K = 10^6, one thread", variant.name());
                match probe::peak_megabytes(variant, 1_000_000) {
                    Ok(megabytes) => println!("{label:<48} {megabytes:.0} MB"),
                    Err(error) => println!("{label:<48} not measured: {error}"),
                }
            }
        }
    }

    /// The last column compares the time a frame with that of `levels` at the same K and threads.
    fn print_table(&self) {
        let bare = self.bare_nanoseconds.unwrap_or(f64::NAN);
        println!(
            "engine                K  threads   us/frame  ns/symbol  x bare channel  x levels"
        );
        println!(
            "{:<14} {:>8} {:>8} {:>10} {bare:>10.2} {:>15.1} {:>9}",
            "bare", "-", 1, "-", 1.0, "-"
        );
        for &((variant, k, threads), timing) in &self.rows {
            let Timing { frame_microseconds: frame, symbol_nanoseconds: symbol } = timing;
            let against_levels = match self.best((Levels, k, threads)) {
                Some(levels) => format!("{:.2}", frame / levels.frame_microseconds),
                None => "-".to_owned(),
            };
            println!(
                "{:<14} {k:>8} {threads:>8} {frame:>10.2} {symbol:>10.2} {:>15.1} {against_levels:>9}",
                variant.name(),
                symbol / bare
            );
        }
    }

    fn best(&self, key: Key) -> Option<Timing> {
        self.rows.iter().find(|(other, _)| *other == key).map(|&(_, timing)| timing)
    }
}
