//! The rows of `simulate`, and the file that keeps them. `docs/results.md` describes the format.

mod combine;
mod point;
mod record;
mod sheet;
mod state;
mod store;

pub(crate) use combine::combine;
pub(crate) use point::{Point, Scheme, fingerprint};
pub(crate) use record::{Record, table_columns};
pub(crate) use sheet::{Sheet, SheetRow};
pub(crate) use store::Store;

/// The version of the columns, of the `state` cell, and of the way that seeds make trials.
const FORMAT_VERSION: u64 = 1;

/// The 64-bit FNV-1a hash.
fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes.into_iter().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}
