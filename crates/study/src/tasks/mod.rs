//! What can be asked of this crate: one module a task.

mod bounds;
mod forecast;
mod merge;
mod runner;
mod simulate;
mod task;
mod trace;

pub use bounds::Bounds;
pub use merge::Merge;
pub use simulate::Simulate;
pub use task::Task;
pub use trace::Trace;
