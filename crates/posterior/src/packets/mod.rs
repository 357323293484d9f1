//! The packets engine: a frame in O(log K) round trips. `docs/packets.md` explains it, and
//! `docs/packets-protocol.md` specifies it bit for bit.
//!
//! The window and the codewords are those of [`crate::blocks`]. On the BSC, Bayes' rule for a packet
//! is a convolution with a binomial, and the new index ranks the pattern of errors.

mod attempt;
mod belief;
mod class;
mod confirmation;
mod kernel;
mod landing;
mod place;
mod sender;
mod spread;
mod state;
mod survey;
mod tables;
mod update;

use std::sync::Arc;

use bsc_channel::{Bsc, ErrorTarget};

use self::attempt::Attempt;
use self::sender::Sender;
use self::state::State;
use self::tables::Tables;
use crate::blocks::{Goal, Log, Logged, Place, Vectors, Watchers};
use crate::index::Index;
use crate::ranking::Ranking;
use crate::{Belief, Bits, Error, Levels, RoundTrip, Start, Status};

/// The posterior as one count for each number of disagreements, updated a packet at a time.
///
/// ```
/// use posterior::{Belief, Bsc, ErrorTarget, Packets, RoundTrip, Start};
///
/// let (channel, target) = (Bsc::new(0.11)?, ErrorTarget::new(1e-6)?);
/// let belief = Packets::new(5000, &channel, Start::AfterSystematic, RoundTrip::new(1.0)?, target)?;
/// // Half of the 5000 bits are still unknown, and most of that goes in the next packet.
/// assert!((2300..2500).contains(&belief.packet_length()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`update`](Belief::update) collects symbols, and the posterior changes when the packet is whole.
/// A frame takes time and memory linear in K. Clones share 16 K bytes of tables.
#[derive(Clone, Debug)]
pub struct Packets {
    first: Attempt,
    /// The attempt under way, once the first has lost the message.
    retry: Option<Box<Attempt>>,
    state: State,
    /// A sender has the first, a receiver the second, and a simulated trial both.
    sender: Option<Sender>,
    log: Option<Log<State>>,
}

impl Packets {
    /// The largest K.
    pub const MAX_K: usize = 1_000_000;
    /// The largest p. Nearer to 1/2 the packets shrink to a few symbols, each of which costs time.
    pub const MAX_CROSSOVER: f64 = 0.45;

    /// The belief over `k`-bit words at `start`. Its packets are sized for this
    /// `round_trip`, in a frame that ends at `target`. Building it takes O(K).
    ///
    /// # Errors
    /// If `k` is 0 or above [`Self::MAX_K`], or p is not from [`Levels::MIN_CROSSOVER`] to
    /// [`Self::MAX_CROSSOVER`].
    pub fn new(
        k: usize,
        channel: &Bsc,
        start: Start,
        round_trip: RoundTrip,
        target: ErrorTarget,
    ) -> Result<Self, Error> {
        Self::check(k, channel)?;
        let tables = Tables::new(Arc::new(Ranking::new(k)), channel.crossover(), start, round_trip);
        let goal = Goal { odds: target.odds(), symbols: u64::MAX };
        let first = Attempt::new(Arc::new(tables), goal, 1, Vectors::default());
        let (state, log) = (first.start.clone(), Some(Log::default()));
        Ok(Self { first, retry: None, state, sender: None, log })
    }

    /// Finds what [`Self::new`] would refuse, without building the tables.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn check(k: usize, channel: &Bsc) -> Result<(), Error> {
        Error::require_bits(k, Self::MAX_K)?;
        let p = channel.crossover();
        let allowed = (Levels::MIN_CROSSOVER..=Self::MAX_CROSSOVER).contains(&p);
        if allowed { Ok(()) } else { Err(Error::PacketsCrossover(p)) }
    }

    /// Keeps to the instructions that every processor of this kind has. The bits are the same.
    #[must_use]
    pub fn without_simd(mut self) -> Self {
        (self.first.start.vectors, self.state.vectors) = (Vectors::BASELINE, Vectors::BASELINE);
        self
    }

    /// Sizes the packets for `target`, and for a frame that ends after this many `symbols` past
    /// the start. Both ends must have the same. A change restarts the belief.
    pub fn aim(&mut self, target: ErrorTarget, symbols: u64) {
        let goal = Goal { odds: target.odds(), symbols };
        if goal != self.first.start.goal {
            self.first = Attempt::new(self.first.tables.clone(), goal, 1, self.state.vectors);
            self.restart();
        }
    }

    /// The symbols still to come in the packet under way.
    pub fn packet_length(&self) -> usize {
        self.state.packet.shape.length - self.state.packet.received.len()
    }

    /// The rest of the packet under way, if a word is followed.
    pub fn packet(&self) -> Option<Bits> {
        let sent = self.state.packet.received.len();
        Some(self.sender.as_ref()?.codeword.slice(sent, self.packet_length()))
    }

    /// [`Belief::update`] for each symbol in turn. A whole packet goes 64 at a time.
    pub fn update_block(&mut self, received: &Bits) -> Status {
        if self.state.packet.received.is_empty() && received.len() == self.packet_length() {
            self.state.packet.received.clone_from(received);
            self.take_in();
        } else {
            for symbol in received.iter() {
                self.update(symbol);
            }
        }
        self.status()
    }

    /// The number of whole packets since the start.
    pub fn rounds(&self) -> u64 {
        self.state.packet.shape.round - 1
    }

    /// Σ (D + log2 P(y)) over those packets. Its mean is the bits that they fall short of capacity.
    pub fn deficit(&self) -> f64 {
        self.state.likelihood.log2()
    }

    fn attempt(&self) -> &Attempt {
        self.retry.as_deref().unwrap_or(&self.first)
    }

    /// Gives the sender its `word`, unless that does not have K bits.
    fn set_word(&mut self, word: &Bits) -> Result<(), Error> {
        let k = self.first.tables.k;
        Error::require_length(word.len(), k)?;
        self.sender.get_or_insert_with(|| Sender::new(k)).word.clone_from(word);
        Ok(())
    }

    /// Begins a frame.
    fn begin(&mut self) {
        self.retry = None;
        self.go_to_start();
    }

    /// Goes to the start of the attempt under way.
    fn go_to_start(&mut self) {
        let attempt = self.retry.as_deref().unwrap_or(&self.first);
        self.state.copy(&attempt.start);
        if let Some(log) = &mut self.log {
            log.clear();
        }
        if let Some(sender) = &mut self.sender {
            attempt.place(sender);
        }
    }

    /// Takes in the packet under way, which is whole.
    fn take_in(&mut self) {
        let attempt = self.retry.as_deref().unwrap_or(&self.first);
        let (sender, record) = (self.sender.as_mut(), self.log.as_mut().map(Log::open));
        self.state.take_in(Watchers { sender, record }, &attempt.tables);
        if let Some(log) = &mut self.log {
            log.close(&self.state);
        }
        if self.state.window.is_lost() {
            self.retry = Some(Box::new(attempt.next(&self.state)));
            self.go_to_start();
        }
    }

    /// The word that is now first in the window, from the log alone.
    fn decode(&self) -> Option<Bits> {
        let (Attempt { tables, systematic, start }, log) = (self.attempt(), self.log.as_ref()?);
        let mut place = Place { level: self.state.window.top, index: Index::zero(tables.k) };
        log.rewind(&mut place, start, tables)?;
        if let Some(packet) = systematic {
            start.rewind(packet, &mut place, tables)?;
        }
        place.index.into_bits(tables.k)
    }
}
