//! What a decoder delivers.

use posterior::Bits;

/// A message, and how sure the decoder is of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Guess {
    /// A most likely message.
    pub message: Bits,
    /// The probability that it is wrong, if the channel is the one that the code is designed for.
    pub error_probability: f64,
}

/// How a frame ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// A message met the error target.
    Decoded(Guess),
    /// The frame reached its length limit first.
    LimitReached(Guess),
    /// The frame ended on one of the spare indices that rounding adds, which belong to no
    /// message. This is a detected error, and it counts within ε. The guess is the bits received in
    /// the systematic phase, or zeros, with an error probability of 1.
    UnusedIndex(Guess),
}

impl Outcome {
    /// The decoder's best guess, however the frame ended.
    pub fn guess(&self) -> &Guess {
        match self {
            Self::Decoded(guess) | Self::LimitReached(guess) | Self::UnusedIndex(guess) => guess,
        }
    }
}
