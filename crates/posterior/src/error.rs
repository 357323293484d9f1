//! Why a belief could not be built, or could not follow a word.

use crate::{Levels, LlrStep, Packets, RoundTrip};

/// A value that a form of the belief cannot take.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// K is 0, or more than the form holds.
    #[error("K must be from 1 to {most} bits, not {k}")]
    MessageBits {
        /// The K asked for.
        k: usize,
        /// The form's limit.
        most: usize,
    },
    /// There are more messages than the form or its rule holds.
    #[error("there may be at most {most} messages, not {messages}")]
    Messages {
        /// The number asked for.
        messages: usize,
        /// The limit.
        most: usize,
    },
    /// The crossover probability is under [`Levels::MIN_CROSSOVER`].
    #[error("the levels engine needs p of at least {:e}, not {:e}", Levels::MIN_CROSSOVER, .0)]
    Crossover(f64),
    /// The number type of a dense belief has no value for this probability.
    #[error("the number type must be able to hold the probability {0:?}")]
    Unrepresentable(f64),
    /// A word has the wrong number of bits.
    #[error("the message must have {expected} bits, not {found}")]
    WordLength {
        /// The word's length.
        found: usize,
        /// K.
        expected: usize,
    },
    /// A word is the number of a message that the prior rules out.
    #[error("the message must have a positive weight in the prior, and message {0} has none")]
    ImpossibleMessage(u64),
    /// The round trip is negative, too long or not a number.
    #[error("the round trip must be from 0 to {:e} symbol times, not {:?}", RoundTrip::MAX, .0)]
    RoundTrip(f64),
    /// The crossover probability is outside the range of [`Packets`].
    #[error(
        "the packets engine needs p from {:e} to {}, not {:?}",
        Levels::MIN_CROSSOVER, Packets::MAX_CROSSOVER, .0
    )]
    PacketsCrossover(f64),
    /// The trust is not in (0, 1].
    #[error("the trust must be above 0 and at most 1, not {0:?}")]
    Trust(f64),
    /// The step of the LLRs is so fine that a window for K bits would be too wide.
    #[error("{k} bits need an LLR step of at least {least:.2e} bits, not {step:?}")]
    FineStep {
        /// K.
        k: usize,
        /// The step asked for.
        step: f64,
        /// The finest that is allowed.
        least: f64,
    },
    /// A packet has the wrong number of symbols.
    #[error("the packet must have {expected} symbols, not {found}")]
    PacketLength {
        /// The packet's length.
        found: usize,
        /// The length that both ends expect, or 0 if the frame has ended.
        expected: usize,
    },
    /// An LLR has this many steps, which is too many.
    #[error("an LLR may have up to {} steps either way, not {}", LlrStep::CERTAIN, .0)]
    Steps(u16),
}

impl Error {
    pub(crate) fn require_bits(k: usize, most: usize) -> Result<(), Self> {
        if (1..=most).contains(&k) { Ok(()) } else { Err(Self::MessageBits { k, most }) }
    }

    pub(crate) fn require_length(found: usize, expected: usize) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::WordLength { found, expected }) }
    }
}
