//! The rows of a simulation, and the file that keeps them. `docs/results-format.md` describes it.

mod columns;
mod combine;
mod json;
pub(crate) mod pending;
mod pool;
mod reader;
mod record;
mod sheet;
mod sheet_row;
mod shortfall;
mod state;
mod store;

pub(crate) use columns::{cells, columns};
pub(crate) use combine::combine;
pub(crate) use pool::pool;
pub(crate) use reader::read_records;
pub use reader::read_table;
pub(crate) use record::Record;
pub(crate) use shortfall::Shortfall;
pub(crate) use state::{Packed, key, key_without_seed};
pub(crate) use store::Store;
