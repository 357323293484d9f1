#![doc = include_str!("../README.md")]

mod catalog;
mod fixed_length;
mod message_size;
mod nonuniform;
mod parts;
mod polyanskiy;
mod tight_converse;
mod uniform;

pub use bsc_channel::{Bsc, ErrorTarget, Prior};
pub use catalog::Bound;
pub use fixed_length::{
    MAX_BLOCK_K, MAX_BLOCK_LENGTH, no_feedback, no_feedback_converse, no_feedback_converse_error,
    no_feedback_converse_error_on, no_feedback_error, no_feedback_error_on,
};
pub use message_size::MAX_K;
pub use nonuniform::{prior, prior_entropy, systematic};
pub use parts::{communication_time, confirmation_steps, confirmation_time, fall_back_probability};
pub use polyanskiy::{converse, stop_feedback};
pub use soft_channel::{Channel, Erasure, Snr};
pub use tight_converse::tight_converse;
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
    /// A block length is 0 or above [`MAX_BLOCK_LENGTH`].
    #[error("a block length must be from 1 to {MAX_BLOCK_LENGTH} symbols, not {0}")]
    BlockLength(u64),
    /// A bound without feedback is not computed for this K on this channel.
    #[error(
        "the bounds without feedback reach K = {MAX_BLOCK_K} and {MAX_BLOCK_LENGTH} symbols, and K = {0} needs more"
    )]
    OutOfReach(u64),
    /// The bound was asked for on another channel than the BSC.
    #[error("the bound `{}` is proved only for the BSC", .0.name())]
    OnlyBsc(Bound),
}
