//! Why a code could not be built, or could not take a message or a packet.

use posterior::{Dense, Levels};

use crate::Code;

/// A code outside the limits of its engine, or a message or a packet that does not fit the code.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// K is 0, or above the limit of every engine.
    #[error("K must be from 1 to {} bits, not {}", Levels::MAX_K, .0)]
    MessageBits(usize),
    /// K is above the limit of this engine.
    #[error("the {engine} engine takes K up to {most}, not {k}; use the levels engine")]
    EngineBits {
        /// The engine's name.
        engine: &'static str,
        /// The K asked for.
        k: usize,
        /// The engine's limit.
        most: usize,
    },
    /// The partition rule cannot split this many messages.
    #[error("this partition rule takes up to {most} messages, not {messages}; use TOP or SED")]
    RuleMessages {
        /// The number of messages.
        messages: usize,
        /// The rule's limit.
        most: usize,
    },
    /// The prior has this many messages, which is too many.
    #[error(
        "a prior may have up to {} messages, not {}; merge or drop the rarest",
        Dense::MAX_MESSAGES, .0
    )]
    PriorMessages(usize),
    /// The engine of this name was given a prior.
    #[error("the {0} engine takes equally likely messages only; use the dense engine for a prior")]
    PriorEngine(&'static str),
    /// The crossover probability is too small for the levels engine.
    #[error(
        "the levels engine needs p of at least {:e}, not {:e}; use the groups engine",
        Levels::MIN_CROSSOVER, .0
    )]
    Crossover(f64),
    /// A frame would be this long on average, which is too long.
    #[error(
        "a frame would take about {:.1e} symbols, and the limit is {:e}; use a smaller K or p",
        .0, Code::MAX_EXPECTED_LENGTH
    )]
    ExpectedLength(f64),
    /// K/C is this large, which is too large for the groups engine.
    #[error(
        "the groups engine takes K/C up to {:e}, not {:.1e}; use the levels engine",
        crate::builder::MAX_GROUPS_LENGTH, .0
    )]
    GroupsLength(f64),
    /// The limit on the frame length is out of range.
    #[error("the length limit must be from 1 to {} symbols, not {}", Code::MAX_LENGTH, .0)]
    MaxLength(u64),
    /// The message has the wrong length, or the prior rules it out.
    #[error(transparent)]
    Belief(#[from] posterior::Error),
    /// A packet has the wrong number of symbols.
    #[error("the packet must have {expected} symbols, not {found}")]
    PacketLength {
        /// The packet's length.
        found: usize,
        /// The length that both ends expect.
        expected: usize,
    },
    /// A packet came after the end of the frame.
    #[error("the frame has ended, and takes no more packets; restart for the next frame")]
    FrameEnded,
    /// The number of check bits is out of range.
    #[error("the check must have from 0 to {} bits, not {}", Code::MAX_CHECK_BITS, .0)]
    CheckBits(u32),
    /// A code for a prior was given a check.
    #[error("a check needs equally likely messages; leave out the check or the prior")]
    PriorCheck,
    /// K and the check bits together are above the limit of this engine.
    #[error(
        "the {engine} engine takes up to {most} bits with the check, not {k} + {check_bits}; \
         use fewer bits or another engine"
    )]
    WordBits {
        /// The engine's name.
        engine: &'static str,
        /// The K asked for.
        k: usize,
        /// The check bits asked for.
        check_bits: u32,
        /// The engine's limit.
        most: usize,
    },
    /// An LLR is NaN.
    #[error("an LLR must be a number, and that of symbol {position} is NaN; give 0 for an erasure")]
    NotANumber {
        /// Its position in the packet, from 0.
        position: usize,
    },
    /// This many bytes are not in the form of an echo.
    #[error(
        "these {0} bytes are no echo: they are damaged or cut short, so ask for them again, or they \
         are of a code with echo levels, which only its encoder can read"
    )]
    EchoBytes(usize),
    /// An echo is not the one that the encoder waits for.
    #[error(
        "this is not the echo of packet {packet}: it is damaged, repeated, out of order or of \
         another key or code; ask for the echo again"
    )]
    StrayEcho {
        /// The number of the packet whose echo is due, from 1.
        packet: u64,
    },
    /// A code for a prior was asked to scramble.
    #[error("scrambling needs equally likely messages; leave out scrambling or the prior")]
    PriorScramble,
    /// The number of symbols in a slot is out of range.
    #[error("a slot must have from 1 to {} symbols, not {}", crate::soft::Code::MAX_SLOT, .0)]
    Slot(u64),
    /// The length limit is no multiple of the slot.
    #[error(
        "the length limit must be a multiple of the slot of {slot} symbols, such as {}, not {limit}",
        (limit / slot).max(1) * slot
    )]
    SlotLimit {
        /// The limit asked for.
        limit: u64,
        /// The symbols in a slot.
        slot: u64,
    },
    /// An LLR has a number of steps that is none of the code's echo levels.
    #[error(
        "with {levels} levels an LLR must have -{most} {joint} {most} steps, not {steps}",
        most = levels / 2, joint = if *levels == 2 { "or" } else { "to" }
    )]
    Steps {
        /// The number of steps.
        steps: i16,
        /// The number of levels.
        levels: u8,
    },
    /// A digit of an echo is none of the code's levels.
    #[error("with {levels} levels a digit must be from 0 to {}, not {digit}", levels - 1)]
    Digit {
        /// The digit.
        digit: u8,
        /// The number of levels.
        levels: u8,
    },
    /// Digits were given to a code whose echo has none.
    #[error("only a code with echo levels has digits; give this one the bytes of the echo")]
    NoEchoLevels,
    /// A decoder was given a carry that it cannot have had.
    #[error("a carry must be finite, not {0:?}")]
    Carry(f64),
    /// A boost was asked of a code that has no deadline.
    #[error("a boost needs a deadline; give the code a length limit")]
    BoostWithoutDeadline,
    /// A boost was asked for on a channel whose input has no amplitude.
    #[error("a boost needs the Gaussian or the Rayleigh channel, not {0}")]
    BoostChannel(soft_channel::Channel),
    /// The peak of a boost is under the usual SNR.
    #[error("the peak must be at least the usual SNR of {usual} dB, not {peak}")]
    LowPeak {
        /// The peak in dB.
        peak: f64,
        /// The usual SNR in dB.
        usual: f64,
    },
    /// The code's step does not suit the channel.
    #[error(transparent)]
    Channel(#[from] soft_channel::Error),
}
