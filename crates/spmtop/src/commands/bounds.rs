//! `spmtop bounds`.

use bounds::Bound;
use clap::Args;

use crate::args::{Messages, Setting, SweepArgs};
use crate::failure::{Failure, Result};
use crate::output::{Cell, FormatArgs, Row};

/// Print the bounds on the expected length, a row for each combination of the lists
#[derive(Args)]
pub(crate) struct Bounds {
    #[command(flatten)]
    sweep: SweepArgs,
    /// Print the rates K / E[length] instead
    #[arg(long)]
    rates: bool,
    #[command(flatten)]
    format: FormatArgs,
}

impl Bounds {
    pub(crate) fn run(self) -> Result<()> {
        let rows: Vec<Row> = self
            .sweep
            .settings()?
            .iter()
            .map(|setting| self.row(setting))
            .collect::<Result<_>>()?;
        self.format.print_all(&rows)
    }

    fn row(&self, Setting { messages, channel, target }: &Setting) -> Result<Row> {
        let lengths = match messages {
            Messages::Uniform(k) => Bound::ALL
                .iter()
                .map(|bound| {
                    Ok((
                        bound.name(),
                        bound
                            .expected_length(*k, channel, *target)
                            .map_err(Failure::flag("--k"))?,
                    ))
                })
                .collect::<Result<_>>()?,
            Messages::Prior(prior) => vec![
                ("prior", bounds::prior(prior, channel, *target)),
                ("prior_entropy", bounds::prior_entropy(prior, channel, *target)),
            ],
        };
        let cell = |length: f64| match self.rates {
            true => Cell::rate(messages.bits(), length),
            false => Cell::Fixed(length, 4),
        };
        let cells = lengths.into_iter().map(|(name, length)| (name, cell(length)));
        Ok(Setting::cells(messages.bits(), channel, *target).into_iter().chain(cells).collect())
    }
}
