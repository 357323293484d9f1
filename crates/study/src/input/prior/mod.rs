//! Prior files. `docs/priors.md` describes the forms.

mod choice;
mod fault;
mod file;
mod labels;
mod reader;
mod table;
mod tally;
mod totals;
mod warning;
mod weights;

pub use choice::WeightsColumn;
pub use fault::{PriorError, PriorFault};
pub use file::PriorFile;
pub use reader::PriorReader;
pub use warning::{Doubt, PriorWarning};
