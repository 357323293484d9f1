#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod channel;
mod density;
mod error;
mod gain;
mod levels;
mod quality;
mod quantized;
mod root;
mod sampler;
mod step;
mod thresholds;

pub use bsc_channel::Bsc;
pub use channel::Channel;
pub use error::Error;
pub use levels::EchoLevels;
pub use quality::{Erasure, Snr};
pub use quantized::{Cell, Quantized};
pub use sampler::Sampler;
pub use step::LlrStep;
