//! The flags that several subcommands share.

mod numeric;
mod scheme;
mod sweep;
mod value;

pub(crate) use scheme::SchemeArgs;
pub(crate) use sweep::SweepArgs;
pub(crate) use value::{List, source};
