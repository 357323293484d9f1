#![doc = include_str!("../README.md")]

mod error;
mod fault;
mod hash;
pub mod input;
mod options;
mod parallel;
mod parameter;
pub mod parse;
mod report;
mod results;
mod tasks;

pub use error::{BadValue, Error, ErrorKind, MAX_POINTS};
pub use fault::{Conflict, FORMAT_VERSION, Fault};
pub use input::Source;
pub use options::{
    Channel, Choice, Engine, NumericOption, Partition, PriorInput, Scheme, Stop, Sweep, Trust,
};
pub use parameter::{Parameter, Spelling};
pub use report::{
    Cell, Column, Concern, Event, Notation, Note, Progress, Row, Table, Warning, short,
};
pub use results::read_table;
pub use sim::{self, Shard};
pub use tasks::{Bounds, Merge, Simulate, Task, Trace};
