#![doc = include_str!("../README.md")]

mod channel;
mod error;
mod noise;
mod prior;
mod target;

pub use channel::{Bsc, binary_entropy};
pub use error::Error;
pub use noise::{FlipProbability, Noise};
pub use prior::Prior;
pub use target::ErrorTarget;
