#![doc = include_str!("../README.md")]

mod blocks;
mod design;
mod error;
mod experiment;
mod late;
mod link;
mod moments;
mod plan;
mod replay;
mod simulator;
mod tally;
mod thresholds;
mod trials;
mod tuning;

pub use bsc_channel::FlipProbability;
pub use codec;
pub use error::Error;
pub use experiment::Experiment;
pub use moments::Estimate;
pub use plan::{Plan, Shard};
pub use replay::{Replay, Step};
pub use simulator::Simulator;
pub use tally::{Doubt, Lack, Tally};
pub use thresholds::Thresholds;
pub use tuning::{Fit, StopRule, Tuning};
