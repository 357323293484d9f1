//! Why a value was refused.

/// A value outside its range. Each variant carries the value.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The crossover probability is not in (0, 0.5).
    #[error("the crossover probability must be above 0 and below 0.5, not {0:?}")]
    Crossover(f64),
    /// The crossover probability is in (0.5, 1): a good channel with its outputs swapped.
    #[error(
        "the crossover probability must be above 0 and below 0.5, not {0:?}; \
         invert the outputs of this channel and use 1 - p"
    )]
    InvertedChannel(f64),
    /// The capacity is not in (0, 1).
    #[error("the capacity must be above 0 and below 1, not {0:?}")]
    Capacity(f64),
    /// The error target is not in [1e-300, 0.5).
    #[error("the error target must be above 0 (at least 1e-300) and below 0.5, not {0:?}")]
    ErrorTarget(f64),
    /// The flip probability is not in [0, 1].
    #[error("the flip probability must be from 0 to 1, not {0:?}")]
    FlipProbability(f64),
    /// A weight of a prior is negative, infinite or NaN.
    #[error("a weight must be finite and 0 or more, not {weight:?} (message {message})")]
    Weight {
        /// The position of the weight, from 0.
        message: usize,
        /// The weight.
        weight: f64,
    },
    /// A prior has this many positive weights, which is fewer than two.
    #[error("a prior needs at least two messages of positive weight, not {0}")]
    TooFewMessages(usize),
}
