//! What a batch gives at its end.

use std::fmt;

use codec::Outcome;

/// How every frame of a batch ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// One for each message, in their order.
    pub deliveries: Vec<Delivery>,
    /// What was wrong with the channel's answers, if anything.
    pub warning: Option<Warning>,
}

/// How one frame ended, and what it took.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Delivery {
    /// How it ended. [`Outcome::accepted`] gives the message if it is handed over as good.
    pub outcome: Outcome,
    /// Its symbols.
    pub length: u64,
    /// Its packets, with the systematic one.
    pub rounds: u64,
    /// The sum of its symbols' squared gains. Without a [boost](crate::Batch::boost) it is the length.
    pub energy: f64,
}

/// The channel's answers do not mean what the decoder takes them to mean, or do not suit its step. A
/// check still holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Most LLRs have the wrong sign.
    #[non_exhaustive]
    Inverted {
        /// The share of those that are not 0.
        share: f64,
    },
    /// The LLRs are wrong far more often than their sizes say.
    #[non_exhaustive]
    TooSure {
        /// What to divide them by for the best fit. It is infinite if they tell nothing.
        factor: f64,
    },
    /// Far more bits were flipped than the code is designed for.
    #[non_exhaustive]
    Flips {
        /// The share that were.
        share: f64,
        /// The code's p.
        crossover: f64,
    },
    /// Far more frames were wrong than the decoder expected, whatever the cause. Frames that reached
    /// the length limit are judged apart from the others.
    #[non_exhaustive]
    WrongFrames {
        /// The frames whose best guess was not their message.
        wrong: u64,
        /// The sum of the decoder's error probabilities.
        expected: f64,
    },
    /// Rounding to the code's step, or to its echo levels, loses most of what the LLRs tell.
    #[non_exhaustive]
    LossyStep {
        /// The share that it keeps.
        kept: f64,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const HARM: &str = "the error probabilities are too low, and only check bits keep wrong \
                            frames from passing as good";
        match *self {
            Self::Inverted { share } => write!(
                formatter,
                "{:.0}% of the LLRs contradict the bits sent, so their sign seems inverted: an LLR \
                 must be ln(P(0)/P(1)), positive for a 0. Negate those of Sionna",
                100.0 * share
            ),
            Self::TooSure { factor } if factor > 100.0 => write!(
                formatter,
                "the LLRs are far too sure, and tell next to nothing about the bits sent: {HARM}"
            ),
            Self::TooSure { factor } => write!(
                formatter,
                "the LLRs are too sure, by a factor of about {factor:.1}: {HARM}. For symbols of \
                 ±1 in noise of variance σ², the LLR is 2y/σ²"
            ),
            Self::Flips { share, .. } if share > 0.5 => write!(
                formatter,
                "{:.0}% of the bits returned contradict those sent, so they seem inverted: {HARM}",
                100.0 * share
            ),
            Self::Flips { share, crossover } => write!(
                formatter,
                "the channel flipped {:.2}% of the bits, and the code is designed for p = \
                 {crossover:?}: {HARM}",
                100.0 * share
            ),
            Self::WrongFrames { wrong, expected } => write!(
                formatter,
                "{wrong} frames were wrong where the decoder expected {expected:.1e}, so {HARM}. \
                 The channel is not as the decoder believes: its errors may come in bursts, its gain \
                 may be a guess, or it may treat 0 and 1 differently, which needs scramble"
            ),
            Self::LossyStep { kept } => write!(
                formatter,
                "rounding keeps only {:.0}% of what the LLRs tell, so frames are far too long; \
                 choose an llr_step that suits their usual size in bits",
                100.0 * kept
            ),
        }
    }
}
