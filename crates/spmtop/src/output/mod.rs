//! The terminal: rows on stdout, progress and remarks on stderr, and the signals that end a run.

mod outlet;
mod printer;
mod signals;
mod speed;
mod terminal;

pub(crate) use printer::FormatArgs;
pub(crate) use terminal::{Terminal, remark};
