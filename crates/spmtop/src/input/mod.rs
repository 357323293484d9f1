//! Files that users supply, as editors and spreadsheets save them.

mod number;
mod prior;
mod text;

pub(crate) use number::{DecimalMark, Reading};
pub(crate) use prior::read_prior;
pub(crate) use text::{Line, read_text, split_lines};
