//! The options that tasks share, and the points that they make.

mod axes;
mod boost;
mod channels;
mod choice;
mod code;
mod feedback;
mod job;
mod name;
mod numeric;
mod order;
mod point;
mod scheme;
mod sweep;
mod variant;

pub use choice::{Channel, Choice, Engine, Partition, Stop, Trust};
pub(crate) use feedback::{Failures, better_levels};
pub(crate) use job::{Job, Tuned};
pub use numeric::NumericOption;
pub(crate) use order::Order;
pub(crate) use point::Point;
pub use scheme::Scheme;
pub(crate) use sweep::{Messages, Setting, checked};
pub use sweep::{PriorInput, Sweep};
pub(crate) use variant::Variant;
