//! What the user sees: rows on stdout, and progress on stderr.

mod cell;
mod printer;
mod progress;

pub(crate) use cell::{Cell, Row, csv_header, csv_line, short};
pub(crate) use printer::{FormatArgs, Printer};
pub(crate) use progress::Progress;
