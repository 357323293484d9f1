//! Files that users supply, as editors, spreadsheets and programs save them.

mod error;
mod number;
mod prior;
mod source;
mod text;

pub use error::Error;
pub(crate) use number::{DecimalMark, Reading};
pub use prior::{
    Doubt, PriorError, PriorFault, PriorFile, PriorReader, PriorWarning, WeightsColumn,
};
pub use source::Source;
pub(crate) use text::{Text, is_blank};
