//! The flags that several subcommands share, and the syntax of their values.

mod list;
mod scheme;
mod sweep;
pub(crate) mod value;

pub(crate) use scheme::{EngineName, Job, RuleName, SchemeArgs, StopName};
pub(crate) use sweep::{Messages, Setting, SweepArgs};
