//! Writes rows to stdout as they come.

use std::io::{self, ErrorKind, Write};

use clap::{Args, ValueEnum};

use super::{Row, csv_header, csv_line};
use crate::failure::{Failure, Result};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Args)]
pub(crate) struct FormatArgs {
    /// Output format. csv and json have every column and every digit
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    format: Format,
}

pub(crate) struct Printer {
    format: Format,
    /// The columns that a table shows, and their widths.
    columns: Vec<(&'static str, usize)>,
    started: bool,
}

impl FormatArgs {
    /// A printer whose table has these columns. Rows come one at a time, so widths are set ahead.
    pub(crate) fn printer(&self, columns: Vec<(&'static str, usize)>) -> Printer {
        let columns =
            columns.into_iter().map(|(name, width)| (name, width.max(name.len()))).collect();
        Printer { format: self.format, columns, started: false }
    }

    /// Prints all columns of `rows`, each as wide as it needs to be.
    pub(crate) fn print_all(&self, rows: &[Row]) -> Result<()> {
        let width =
            |column: usize| rows.iter().map(|row| row[column].1.table().len()).max().unwrap_or(0);
        let names = rows.first().into_iter().flatten().map(|(name, _)| *name);
        let mut printer =
            self.printer(names.enumerate().map(|(column, name)| (name, width(column))).collect());
        rows.iter().try_for_each(|row| printer.print(row))?;
        printer.finish()
    }
}

impl Printer {
    pub(crate) fn print(&mut self, row: &Row) -> Result<()> {
        let lead = match (self.format, std::mem::replace(&mut self.started, true)) {
            (Format::Table, false) => self.table_line(str::to_owned),
            (Format::Csv, false) => csv_header(row),
            (Format::Json, false) => "[\n  ".to_owned(),
            // The comma leads, so that each row is a whole line as soon as it is known.
            (Format::Json, true) => ", ".to_owned(),
            (_, true) => String::new(),
        };
        let line = match self.format {
            Format::Table => self.table_line(|name| {
                row.iter()
                    .find(|(column, _)| *column == name)
                    .map(|(_, cell)| cell.table())
                    .unwrap_or_default()
            }),
            Format::Csv => csv_line(row),
            Format::Json => {
                let members: Vec<String> =
                    row.iter().map(|(name, cell)| format!("\"{name}\": {}", cell.json())).collect();
                format!("{{{}}}\n", members.join(", "))
            }
        };
        write(&(lead + &line))
    }

    pub(crate) fn finish(self) -> Result<()> {
        match (self.format, self.started) {
            (Format::Json, true) => write("]\n"),
            (Format::Json, false) => write("[]\n"),
            _ => Ok(()),
        }
    }

    fn table_line(&self, text: impl Fn(&str) -> String) -> String {
        let cells = self.columns.iter().map(|&(name, width)| format!("{:>width$}", text(name)));
        cells.collect::<Vec<_>>().join("  ") + "\n"
    }
}

fn write(text: &str) -> Result<()> {
    io::stdout().write_all(text.as_bytes()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::System(format!("cannot write to stdout: {error}")),
    })
}
