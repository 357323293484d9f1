//! The project's own tasks. Run them with `cargo xtask`.

mod bench;
mod dist;
mod figures;
mod manual;
mod workload;

use std::path::Path;

use clap::Parser;

/// The tasks of the spmtop workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Figures(figures::Figures),
    Bench(bench::Bench),
    /// Rewrite docs/commands.md from the definition of the command line
    Manual,
    /// Pack the binary, its manual pages and shell completions into target/dist
    Dist,
    #[command(hide = true)]
    Probe(bench::Probe),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Figures(figures) => figures.run(),
        Task::Bench(bench) => bench.run(),
        Task::Manual => manual::write(),
        Task::Dist => dist::run(),
        Task::Probe(probe) => probe.run(),
    }
}

fn workspace() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}
