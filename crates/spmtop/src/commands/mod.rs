//! One module a subcommand.

mod bounds;
mod merge;
mod plot;
mod simulate;
mod trace;

pub(crate) use bounds::Bounds;
pub(crate) use merge::Merge;
pub(crate) use plot::Plot;
pub(crate) use simulate::Simulate;
pub(crate) use trace::Trace;
