#![doc = include_str!("../README.md")]

// `text` and `json` turn a file into rows of cells, and `table` finds the weights among them.
// Each judges by the head of the file, and holds the rest to that as it streams by. The messages
// go to `tally`, which checks them as a whole.

mod cell;
mod choice;
mod fault;
mod file;
mod foreign;
mod json;
mod labels;
mod names;
mod reader;
mod table;
mod tally;
mod text;
mod totals;
mod warning;
mod weights;

pub use choice::WeightsColumn;
pub use fault::{PriorError, PriorFault};
pub use file::PriorFile;
pub use reader::PriorReader;
pub use text_file::Source;
pub use warning::{Doubt, PriorWarning};
