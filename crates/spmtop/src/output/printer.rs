//! The text of rows, one at a time.

use clap::{Args, ValueEnum};
use serde_json::Value;
use study::{Cell, Column, Row};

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

impl FormatArgs {
    pub(super) fn printer(self) -> Printer {
        Printer { format: self.format, started: false }
    }
}

pub(super) struct Printer {
    format: Format,
    started: bool,
}

impl Printer {
    pub(super) fn text(&mut self, row: &Row) -> String {
        let (columns, cells) = (row.columns(), row.cells());
        let lead = match (self.format, std::mem::replace(&mut self.started, true)) {
            (Format::Table, false) => table_line(columns, |index| columns[index].name().to_owned()),
            (Format::Csv, false) => Column::csv_header(columns),
            (Format::Json, false) => "[\n  ".to_owned(),
            // The comma leads, so that each row is a whole line as soon as it is known.
            (Format::Json, true) => ", ".to_owned(),
            (_, true) => String::new(),
        };
        let line = match self.format {
            Format::Table => table_line(columns, |index| cells[index].rounded()),
            Format::Csv => row.csv_line(),
            Format::Json => {
                let members: Vec<_> = columns.iter().zip(cells).map(json_member).collect();
                format!("{{{}}}\n", members.join(", "))
            }
        };
        lead + &line
    }

    /// What closes the output. A task that failed before its first row, and so never `ran`, has none.
    pub(super) fn end(&self, ran: bool) -> &'static str {
        match (self.format, self.started) {
            (Format::Json, true) => "]\n",
            (Format::Json, false) if ran => "[]\n",
            _ => "",
        }
    }
}

fn table_line(columns: &[Column], text: impl Fn(usize) -> String) -> String {
    let cell = |(index, width)| format!("{:>width$}", text(index));
    Column::summary(columns).into_iter().map(cell).collect::<Vec<_>>().join("  ") + "\n"
}

fn json_member((column, cell): (&Column, &Cell)) -> String {
    let value: Value = match cell {
        Cell::Text(text) => text.as_str().into(),
        Cell::Count(count) => (*count).into(),
        _ => cell.number().into(),
    };
    format!("\"{}\": {value}", column.name())
}
