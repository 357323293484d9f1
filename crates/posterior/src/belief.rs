//! What the forms of the posterior have in common.

use std::fmt::Debug;

use bsc_channel::ErrorTarget;
use partition::Group;

use crate::{Bits, Error};

/// A tail of the posterior that is lighter than this is left out of entropies and group lists.
pub(crate) const NEGLIGIBLE_MASS: f64 = 1e-16;

/// The distribution over K-bit words that a belief starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// All words are equally likely. A word is the message itself.
    Uniform,
    /// The K bits of a uniform message have been sent as they are. A word is the error pattern,
    /// message XOR received bits, so one of weight h has probability p^h q^(K-h).
    AfterSystematic,
}

/// What the next symbol depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// P0 - P1 in the partition for the next symbol. [`Packets`](crate::Packets) has no such
    /// partition and gives 0: see [`Belief::deficit`].
    pub imbalance: f64,
    /// (1 - ρ)/ρ for the most likely word if that is at most 1, and otherwise infinity.
    pub error_odds: f64,
    /// The symbol that the followed word sends next, if a word is followed.
    pub symbol: Option<bool>,
}

/// A most likely word.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leader {
    /// The word. Only [`Levels`](crate::Levels) and [`Packets`](crate::Packets) can give `None`:
    /// when the best index belongs to no word, and while they follow a word, as they then keep no
    /// log to decode from.
    pub word: Option<Bits>,
    /// 1 - ρ, the probability that the true word is another.
    pub error_probability: f64,
}

/// The groups visited since the frame began: the paper's measure of work (section VIII).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Visits {
    /// Groups examined to find the threshold.
    pub partition: u64,
    /// Groups updated and merged.
    pub merge: u64,
}

pub(crate) mod sealed {
    /// Keeps the set of beliefs closed, so that [`Belief`](super::Belief) can gain methods.
    pub trait Sealed {}
}

/// A posterior over K-bit words, with a codeword for each of them in the next packet.
///
/// A receiver calls [`restart`](Self::restart) and a sender [`follow`](Self::follow). After that
/// both give every received symbol to [`update`](Self::update), and so hold the same posterior.
///
/// A packet is what can be sent before an echo is needed. The provided methods are for packets of
/// one symbol, whose two codewords split the words into S0 and S1.
pub trait Belief: Debug + Send + Sync + sealed::Sealed {
    /// Goes back to the start, following no word.
    fn restart(&mut self);

    /// Goes back to the start and follows `word`, to know which symbols it sends.
    ///
    /// # Errors
    /// If `word` is not one of the belief's words. The belief is then unchanged.
    fn follow(&mut self, word: &Bits) -> Result<(), Error>;

    /// [`Self::follow`] for a simulated trial, in which one [`Packets`](crate::Packets) serves both
    /// ends: its [`leader`](Self::leader) is still decoded from the log.
    #[doc(hidden)]
    fn follow_and_log(&mut self, word: &Bits) -> Result<(), Error> {
        self.follow(word)
    }

    /// Takes one received symbol and returns the new status. If that ends a packet, it applies
    /// Bayes' rule and plans the next.
    fn update(&mut self, received: bool) -> Status;

    /// [`Self::update`] for each symbol in turn.
    fn update_block(&mut self, received: &Bits) -> Status {
        for symbol in received.iter() {
            self.update(symbol);
        }
        self.status()
    }

    /// Says where the frame will end: at the target, or so many symbols past the start. Call it
    /// before a frame, with the same values at both ends.
    fn aim(&mut self, _target: ErrorTarget, _symbols: u64) {}

    /// The symbols still to come in the packet under way.
    fn packet_length(&self) -> usize {
        1
    }

    /// Those symbols for the followed word, if a word is followed.
    fn packet(&self) -> Option<Bits> {
        self.status().symbol.map(|symbol| Bits::from_number(symbol.into(), 1))
    }

    /// The bits by which the packets so far fall short of capacity, on average, less those that
    /// follow from [`Status::imbalance`].
    fn deficit(&self) -> f64 {
        0.0
    }

    /// The present status.
    fn status(&self) -> Status;

    /// A most likely word.
    fn leader(&self) -> Leader;

    /// Whether the followed word is the one that a receiver's [`leader`](Self::leader) gives.
    fn leads(&self) -> bool;

    /// The entropy of the posterior in bits.
    fn entropy(&self) -> f64;

    /// log2 ρ for the followed word, if a word is followed.
    fn followed_log_probability(&self) -> Option<f64>;

    /// The posterior and its partition. Tails of mass under 1e-16 may be left out.
    fn groups(&self) -> Vec<Group>;

    /// The work done, if this form counts it.
    fn visits(&self) -> Option<Visits> {
        None
    }

    /// A copy that shares the tables and nothing that changes.
    fn duplicate(&self) -> Box<dyn Belief>;
}

impl Status {
    /// 1 - ρ for a most likely word of probability `rho`, from the odds where they have more digits.
    pub(crate) fn error_probability(self, rho: impl FnOnce() -> f64) -> f64 {
        let odds = self.error_odds;
        if odds.is_finite() { odds / (1.0 + odds) } else { 1.0 - rho() }
    }
}
