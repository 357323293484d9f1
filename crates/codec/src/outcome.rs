//! What a decoder delivers.

use posterior::Bits;

/// A message, and how sure the decoder is of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Guess {
    /// A most likely message.
    pub message: Bits,
    /// The probability that it is wrong, if the channel is the one that the code is designed for.
    /// It takes no account of the check.
    pub error_probability: f64,
    /// Whether the check bits that came with it are its own, or `None` if the code has no check.
    pub check_holds: Option<bool>,
}

/// How a frame ended. [`Self::accepted`] says whether to use its message.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// A message met the error target, and passed the check if the code has one.
    Decoded(Guess),
    /// The frame reached its length limit first. The guess may still pass the check.
    LimitReached(Guess),
    /// The frame ended on one of the spare indices that rounding adds, which belong to no
    /// message. This is a detected error, and it counts within ε. The guess is the bits received in
    /// the systematic phase, or zeros, with an error probability of 1.
    UnusedIndex(Guess),
    /// A message met the error target and failed the check. If this is much more common than ε,
    /// the channel is not as the decoder believes, or the two ends have different keys.
    CheckFailed(Guess),
}

impl Outcome {
    /// The decoder's best guess, however the frame ended.
    pub fn guess(&self) -> &Guess {
        match self {
            Self::Decoded(guess)
            | Self::LimitReached(guess)
            | Self::UnusedIndex(guess)
            | Self::CheckFailed(guess) => guess,
        }
    }

    /// The message, if it is handed over as good: it was decoded, or it passed the check at the
    /// length limit. With b check bits, about 2^-b of the wrong frames are, on any channel.
    pub fn accepted(&self) -> Option<&Bits> {
        let good = matches!(self, Self::Decoded(_)) || self.guess().check_holds == Some(true);
        good.then_some(&self.guess().message)
    }

    /// The end of a frame whose best index is `decoded`, or belongs to no word and leaves only the
    /// `blind` guess.
    pub(crate) fn new(
        decoded: Option<Guess>,
        meets_target: bool,
        blind: impl FnOnce() -> Guess,
    ) -> Self {
        match decoded {
            _ if !meets_target => Self::LimitReached(decoded.unwrap_or_else(blind)),
            None => Self::UnusedIndex(blind()),
            Some(guess) if guess.check_holds == Some(false) => Self::CheckFailed(guess),
            Some(guess) => Self::Decoded(guess),
        }
    }
}
