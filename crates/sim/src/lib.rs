#![doc = include_str!("../README.md")]

mod blocks;
mod boost;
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
mod trust;
mod tuning;

pub use bsc_channel::FlipProbability;
pub use codec;
pub use design::default_max_length;
pub use error::Error;
pub use experiment::Experiment;
pub use moments::Estimate;
pub use plan::{Plan, Shard};
pub use replay::{Replay, Step};
pub use simulator::Simulator;
#[doc(no_inline)]
pub use soft_channel::{self, Channel};
pub use tally::{Doubt, Lack, Tally};
pub use thresholds::Thresholds;
pub use tuning::{Fit, StopRule, Tuning};
