//! Why a simulation could not be set up or run.

use crate::{Plan, Simulator};

/// A setting outside its range, or a failure underneath.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number of trials, or the number of a trial, is out of range.
    #[error("trials are counted from 1 to {:e}, not {}", Plan::MAX_TRIALS, .0)]
    Trials(u64),
    /// The wanted standard error is not a positive number.
    #[error("the precision must be finite and above 0, not {0:?}")]
    Precision(f64),
    /// The wanted number of errors is 0.
    #[error("the number of errors must be at least 1, not 0")]
    NoErrors,
    /// The shard's number is not from 1 to the number of shards.
    #[error("a shard is I/N with I from 1 to N, not {0}/{1}")]
    Shard(u64, u64),
    /// There are more shards than trials.
    #[error("{shards} shards need at least {shards} trials, not {trials}")]
    EmptyShard {
        /// The number of shards.
        shards: u64,
        /// The number of trials.
        trials: u64,
    },
    /// A shard was asked to stop on a precision or a number of errors.
    #[error("a shard sees only its own trials, so it cannot stop on a precision or an error count")]
    ShardedGoal,
    /// A share of frames is not in [0, 1].
    #[error("a share of frames must be from 0 to 1, not {0:?}")]
    Share(f64),
    /// The number of threads is out of range.
    #[error("the number of threads must be from 1 to {}, not {}", Simulator::MAX_THREADS, .0)]
    Threads(usize),
    /// The system would not start the threads.
    #[error("the threads could not be started: {0}")]
    ThreadPool(String),
    /// This text is not one that a [`Tally`](crate::Tally) prints.
    #[error("{0:?} is not a saved tally")]
    TallyText(String),
    /// The codec refused a code or a message.
    #[error(transparent)]
    Codec(#[from] codec::Error),
    /// A posterior could not be checked.
    #[error(transparent)]
    Partition(#[from] partition::Error),
    /// The channel cannot be quantised at the step of the code.
    #[error(transparent)]
    Channel(#[from] soft_channel::Error),
    /// The system had no more memory for a frame.
    #[error("the memory ran out in a frame of {symbols} symbols; use a lower length limit")]
    Memory {
        /// The length that the frame had reached.
        symbols: u64,
    },
    /// A noisy return link was given to a code whose echo is not a few levels.
    #[error("a noisy return link needs a soft code with echo levels")]
    NoEchoLevels,
    /// A boost was given to a run over a BSC.
    #[error("a boost needs a soft code on the Gaussian or the Rayleigh channel, not on a BSC")]
    BoostOnBsc,
}
