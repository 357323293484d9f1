//! Measurements that need a process of their own: instructions and peak memory.

use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Args;
use codec::Engine;
use sim::{Plan, Simulator};

use crate::workload;

/// Run the levels engine on one thread, and print the symbols sent and the peak memory
#[derive(Args)]
pub(crate) struct Probe {
    k: usize,
    frames: u64,
}

impl Probe {
    pub(crate) fn run(self) -> Result<()> {
        let experiment = workload::experiment(self.k, Engine::Levels)?;
        let tally = Simulator::new(Some(1))?.run(&experiment, &Plan::new(self.frames)?)?;
        println!("Symbols: {}", workload::symbols(&tally));
        // Only Linux has this file. Elsewhere the caller finds no figure, and says so.
        print!("{}", fs::read_to_string("/proc/self/status").unwrap_or_default());
        Ok(())
    }
}

/// Instructions a channel symbol, from the difference between two runs, which removes the start-up.
pub(super) fn instructions(k: usize) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let run = |symbols: f64| {
        let mut valgrind = Command::new("valgrind");
        valgrind.current_dir(&folder).arg("--tool=callgrind").arg(env::current_exe()?);
        let report = probe(valgrind, k, workload::frames_for(symbols, k))?;
        anyhow::Ok((figure(&report, "Collected :")?, figure(&report, "Symbols:")?))
    };
    let (short, long) = (run(1e6)?, run(3e6)?);
    Ok((long.0 - short.0) / (long.1 - short.1))
}

/// The peak resident memory of a process that builds the tables and runs ten frames.
pub(super) fn peak_megabytes(k: usize) -> Result<f64> {
    Ok(figure(&probe(Command::new(env::current_exe()?), k, 10)?, "VmHWM:")? * 1024.0 / 1e6)
}

fn probe(mut command: Command, k: usize, frames: u64) -> Result<String> {
    let output = command.args(["probe", &k.to_string(), &frames.to_string()]).output();
    let output =
        output.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(output.status.success(), "the probe failed with {}", output.status);
    Ok(String::from_utf8([output.stdout, output.stderr].concat())?)
}

fn figure(report: &str, label: &str) -> Result<f64> {
    let word = report.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(word.with_context(|| format!("this system reports no {label}"))?.parse()?)
}
