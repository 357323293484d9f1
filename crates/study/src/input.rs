//! Files that users supply, as editors, spreadsheets and programs save them.

pub use prior_file::{
    Doubt, PriorError, PriorFault, PriorFile, PriorReader, PriorWarning, WeightsColumn,
};
pub(crate) use text_file::{DecimalMark, Reading, Text, is_blank};
pub use text_file::{Error, Source};
