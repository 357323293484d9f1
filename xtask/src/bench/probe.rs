//! One run in a process of its own, for a profiler and for the peak memory.

use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::case::Variant;

/// Run one engine on one thread, and print its time and the peak memory
#[derive(Args)]
pub(crate) struct Probe {
    engine: Variant,
    k: usize,
    frames: u64,
}

impl Probe {
    pub(crate) fn run(self) -> Result<()> {
        let timing = self.engine.prepare(self.k, 1)?(self.frames)?;
        println!("{:.3} us per frame", timing.frame_microseconds);
        println!("{:.2} ns per symbol", timing.symbol_nanoseconds);
        // Only Linux has this file. Elsewhere the caller finds no figure, and says so.
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        status.lines().filter(|line| line.starts_with(PEAK)).for_each(|line| println!("{line}"));
        Ok(())
    }
}

/// The label of the peak resident size, which is in KiB.
const PEAK: &str = "VmHWM:";

/// The peak resident memory of a process that builds the tables and runs ten frames.
pub(super) fn peak_megabytes(variant: Variant, k: usize) -> Result<f64> {
    let arguments = ["probe", &variant.name(), &k.to_string(), "10"];
    let output = Command::new(env::current_exe()?).args(arguments).output()?;
    ensure!(output.status.success(), "the probe failed with {}", output.status);
    let report = String::from_utf8(output.stdout)?;
    let peak = report.split_once(PEAK).and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(peak.context("this system reports no peak")?.parse::<f64>()? * 1024.0 / 1e6)
}
