//! The options that tasks share, and the points that they make.

mod choice;
mod code;
mod point;
mod scheme;
mod sweep;

pub use choice::{Choice, Engine, Partition, Stop};
pub(crate) use point::Point;
pub(crate) use scheme::Job;
pub use scheme::Scheme;
pub(crate) use sweep::{Messages, Setting};
pub use sweep::{PriorInput, Sweep};
