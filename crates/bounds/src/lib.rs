#![doc = include_str!("../README.md")]

mod catalog;
mod message_size;
mod nonuniform;
mod parts;
mod polyanskiy;
mod uniform;

pub use bsc_channel::{Bsc, ErrorTarget, Prior};
pub use catalog::Bound;
pub use message_size::MAX_K;
pub use nonuniform::{prior, prior_entropy, systematic};
pub use parts::{communication_time, confirmation_steps, confirmation_time, fall_back_probability};
pub use polyanskiy::{converse, stop_feedback};
pub use uniform::{sead, sead_basic, yang, yang_basic};

/// An argument outside its range.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// K is 0 or above [`MAX_K`].
    #[error("K must be from 1 to {MAX_K} bits, not {0}")]
    MessageBits(u64),
    /// An expected length is negative or not finite.
    #[error("an expected length must be finite and 0 or more, not {0:?}")]
    Length(f64),
}
