//! `cargo xtask figures`: the data figures of the paper, and ours, as CSV and SVG.

mod awgn;
mod boost;
mod deadline;
mod measured;
mod noisy;
mod operations;
mod published;
mod rate;
mod rounds;
mod table;
mod timing;
mod waterfall;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use indicatif::{ProgressIterator, ProgressStyle};
use plot::Chart;

use self::table::Table;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Figure {
    Rate,
    Time,
    Operations,
    Scaling,
    Deadline,
    Rounds,
    Awgn,
    Noisy,
    Waterfall,
    Boost,
}

#[derive(Clone, Copy)]
enum Effort {
    Quick,
    Default,
    Full,
}

/// Regenerate the figures, each as a CSV file and an SVG
#[derive(Args)]
pub(crate) struct Figures {
    /// The figures to make, by default all
    names: Vec<Figure>,
    /// Use the paper's trial counts: 10^6 for rate, 10^5 for time and operations. It takes hours
    #[arg(long, conflicts_with = "quick")]
    full: bool,
    /// Use few points and few trials, as a check that takes seconds
    #[arg(long)]
    quick: bool,
    /// Write to this folder instead of docs/figures
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// One figure's run: how hard it works, and its progress bar.
struct Run {
    name: String,
    effort: Effort,
}

impl Figures {
    pub(crate) fn run(self) -> Result<()> {
        let effort = match (self.quick, self.full) {
            (true, _) => Effort::Quick,
            (_, true) => Effort::Full,
            _ => Effort::Default,
        };
        let folder = self.out.unwrap_or_else(|| crate::workspace().join("docs/figures"));
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        for figure in if self.names.is_empty() { Figure::value_variants() } else { &self.names } {
            let run = Run { name: format!("{figure:?}").to_lowercase(), effort };
            let one = |(table, chart): (Table, Chart)| (table, vec![chart]);
            let (table, charts) = match figure {
                Figure::Rate => one(rate::make(&run)?),
                Figure::Time => one(timing::time(&run)?),
                Figure::Operations => one(operations::make(&run)?),
                Figure::Scaling => one(timing::scaling(&run)?),
                Figure::Deadline => one(deadline::make(&run)?),
                Figure::Rounds => rounds::make(&run)?,
                Figure::Awgn => one(awgn::make(&run)?),
                Figure::Noisy => one(noisy::make(&run)?),
                Figure::Waterfall => one(waterfall::make(&run)?),
                Figure::Boost => one(boost::make(&run)?),
            };
            for (extension, content) in
                [("csv", table.to_csv()?), ("svg", plot::to_svg(&charts).into_bytes())]
            {
                let path = folder.join(&run.name).with_extension(extension);
                locked_file::write_whole(&path, &content)
                    .with_context(|| format!("cannot write {}", path.display()))?;
                eprintln!("wrote {}", path.display());
            }
        }
        Ok(())
    }
}

impl Run {
    fn pick<T>(&self, quick: T, default: T, full: T) -> T {
        match self.effort {
            Effort::Quick => quick,
            Effort::Default => default,
            Effort::Full => full,
        }
    }

    /// K = 10, 20, ..., 1000, as in the paper's two complexity figures.
    fn complexity_sizes(&self) -> Vec<usize> {
        (10..=1000).step_by(self.pick(330, 10, 10)).collect()
    }

    fn progress<T>(&self, items: Vec<T>) -> Result<impl Iterator<Item = T>> {
        let style = ProgressStyle::with_template("{msg:10} {wide_bar} {pos}/{len}  {elapsed}")?;
        Ok(items.into_iter().progress_with_style(style).with_message(self.name.clone()))
    }

    /// Makes a row for each K, under a progress bar.
    fn table(
        &self,
        sizes: Vec<usize>,
        mut row: impl FnMut(usize) -> Result<table::Row>,
    ) -> Result<Table> {
        let mut table = Table::default();
        for k in self.progress(sizes)? {
            table.push(k, row(k)?);
        }
        Ok(table)
    }
}
