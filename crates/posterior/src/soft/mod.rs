//! The soft engine: packets for any receiver that gives LLRs. `docs/soft.md` explains it, and
//! `docs/soft-protocol.md` specifies it bit for bit.
//!
//! The window and the codewords are those of [`crate::blocks`]. An LLR is a whole number of steps,
//! and a symbol of m steps moves each message that disagrees with its sign m levels down. Packets
//! are sized by the bits left to tell, so nothing here needs a model of the channel.
//!
//! [`update`] is the one update of the belief. A [`sender`] watches it to move its place along, and
//! a receiver's [`record`] watches it to [`rewind`] later.
//!
//! | the protocol's step | is in |
//! |---|---|
//! | Start | [`Soft::begin`], and [`add_repeats`] for slots |
//! | 1. Stop | [`State::has_ended`] |
//! | 2. Length | [`Format::shape`](plan::Format::shape) |
//! | 3. Blocks | [`Packet::lay_out`](crate::blocks::Packet::lay_out) |
//! | 4. Send | [`Sender::enter`], and [`Soft::packet`] for the mask |
//! | 5. Spread the masses | `locate` and `weigh` in [`landing`], then `spread_the_masses` and `trim` in [`update`] |
//! | 6. Make the next window | `make_the_next_window` in [`update`] |
//! | 7. Move the place | `go_to_landing`, `join_row`, `pass_symbol` and `pass_trim` in [`sender`] |
//! | 8. Start again | [`Soft::start_again`] |
//! | Decoding | [`rewind::rewind`] |

mod internal;
mod landing;
mod padding;
mod plan;
mod quality;
mod record;
mod remade;
mod rewind;
mod row;
mod sender;
mod stage;
mod state;
mod surprisal;
mod symbols;
mod tables;
mod update;

use std::sync::Arc;

use bsc_channel::ErrorTarget;
use soft_channel::LlrStep;

use self::padding::add_repeats;
use self::sender::Sender;
use self::state::State;
use self::symbols::mask;
use self::tables::Tables;
use crate::blocks::{Goal, Log, Place, Vectors, Watchers};
use crate::index::Index;
use crate::{Bits, Error, Leader, RoundTrip, Trust};

/// A frame that has lost its message this often is given up. By then it believes LLRs that are a
/// quarter as large, and a message that even those contradict no longer gains weight.
const MOST_LOSSES: u32 = 6;

/// The posterior of a whole frame under soft outputs, as one count for each level of disagreement.
///
/// ```
/// use posterior::{ErrorTarget, LlrStep, RoundTrip, Soft, Trust};
///
/// let mut belief = Soft::new(3, LlrStep::new(1.0)?, Trust::default(), RoundTrip::default())?;
/// belief.restart(ErrorTarget::new(1e-3)?, 100);
/// belief.update(&[12, -LlrStep::CERTAIN, 20])?; // the LLRs of the three message bits
/// assert_eq!(belief.packet_length(), 0);
/// assert_eq!(belief.leader().word.ok_or("no word")?.to_string(), "010");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A receiver calls [`restart`](Self::restart) and a sender [`follow`](Self::follow). Both then give
/// every packet to [`update`](Self::update). A frame takes O(K^1.5) time. Clones share their tables.
#[derive(Clone, Debug)]
pub struct Soft {
    /// The tables of the first attempt, and those of the one under way.
    first: Arc<Tables>,
    tables: Arc<Tables>,
    losses: u32,
    /// The state before the systematic packet of this attempt, and the steps of the word's bits.
    start: State,
    systematic: Vec<i16>,
    /// The symbols that follow those bits in the first packet, to fill its last slot.
    padding: usize,
    state: State,
    /// A sender has the first, a receiver the second, and a simulated trial both.
    sender: Option<Sender>,
    log: Option<Log<State>>,
}

impl Soft {
    /// The most bits in a word: a message of 10^5, and 64 of a check.
    pub const MAX_K: usize = 100_064;

    /// A belief over `k`-bit words, whose packets are sized for this `round_trip`. It has no
    /// frame under way.
    ///
    /// # Errors
    /// If `k` is 0 or above [`Self::MAX_K`], or `step` is under √K/4096.
    pub fn new(
        k: usize,
        step: LlrStep,
        trust: Trust,
        round_trip: RoundTrip,
    ) -> Result<Self, Error> {
        Self::check(k, step)?;
        let tables = Arc::new(Tables::new(k, step.bits(), trust, round_trip));
        Ok(Self {
            first: tables.clone(),
            tables,
            losses: 0,
            start: State::start(k),
            systematic: Vec::new(),
            padding: 0,
            state: State::start(k),
            sender: None,
            log: Some(Log::default()),
        })
    }

    /// Finds what [`Self::new`] would refuse, without building the tables.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn check(k: usize, step: LlrStep) -> Result<(), Error> {
        Error::require_bits(k, Self::MAX_K)?;
        // The window has about 16 √K/Δ levels, and this bounds its time and memory.
        let least = (k as f64).sqrt() / 4096.0;
        if step.bits() < least {
            Err(Error::FineStep { k, step: step.bits(), least })
        } else {
            Ok(())
        }
    }

    /// Keeps to the instructions that every processor of this kind has. The bits are the same.
    #[must_use]
    pub fn without_simd(mut self) -> Self {
        (self.start.vectors, self.state.vectors) = (Vectors::BASELINE, Vectors::BASELINE);
        self
    }

    /// Begins a frame that ends at `target`, or after `limit` symbols, and follows no word.
    pub fn restart(&mut self, target: ErrorTarget, limit: u64) {
        self.sender = None;
        self.log.get_or_insert_default();
        self.begin(target, limit);
    }

    /// Begins such a frame and follows `word`, to know which symbols it sends.
    ///
    /// # Errors
    /// If `word` does not have K bits. The belief is then unchanged.
    pub fn follow(&mut self, word: &Bits, target: ErrorTarget, limit: u64) -> Result<(), Error> {
        self.set_word(word)?;
        self.log = None;
        self.begin(target, limit);
        Ok(())
    }

    /// The symbols in the next packet, or 0 once the frame has ended. The first is the word itself.
    pub fn packet_length(&self) -> usize {
        let State { packet, goal, rounds, .. } = &self.state;
        let padding = if *rounds == 0 { self.padding } else { 0 };
        if self.state.has_ended() {
            0
        } else {
            goal.symbols.min(packet.shape.length as u64) as usize + padding
        }
    }

    /// The next packet, if a word is followed and the frame has not ended.
    pub fn packet(&self) -> Option<Bits> {
        let (shape, length) = (self.state.packet.shape, self.packet_length());
        if length == 0 {
            return None;
        }
        let codeword = &self.sender.as_ref()?.codeword;
        if length > shape.length {
            return (0..length).map(|position| codeword.get(position % shape.length)).collect();
        }
        let words = codeword.words().iter().enumerate();
        Some(Bits::from_words(words.map(|(position, word)| word ^ mask(shape, position)), length))
    }

    /// Applies Bayes' rule for the next packet, whose LLRs are these `steps`.
    ///
    /// # Errors
    /// If their number is not [`Self::packet_length`], or one is past ±[`LlrStep::CERTAIN`]. The
    /// belief is then unchanged.
    pub fn update(&mut self, steps: &[i16]) -> Result<(), Error> {
        let (found, expected) = (steps.len(), self.packet_length());
        if found != expected || found == 0 {
            return Err(Error::PacketLength { found, expected });
        }
        let largest = steps.iter().fold(0, |largest, steps| steps.unsigned_abs().max(largest));
        if largest > LlrStep::CERTAIN as u16 {
            return Err(Error::Steps(largest));
        }
        if self.state.rounds == 0 {
            let (word, repeats) = steps.split_at(found - self.padding);
            word.clone_into(&mut self.systematic);
            // The bits that the limit has cut off are erasures.
            self.systematic.resize(self.tables.k, 0);
            self.state.likelihood = add_repeats(&mut self.systematic, repeats, &self.tables);
            self.take_in_systematic();
        } else {
            self.take_in(steps);
        }
        if self.state.is_lost {
            self.start_again();
        }
        Ok(())
    }

    /// The number of whole packets so far.
    pub fn rounds(&self) -> u64 {
        self.state.rounds
    }

    /// Whether the next packet confirms the leader.
    pub fn confirms(&self) -> bool {
        self.packet_length() > 0 && self.state.packet.shape.confirms
    }

    /// What the leader sends in the next packet, if that confirms it. All others send the opposite.
    pub fn confirmation(&self) -> Option<Bits> {
        let (shape, length) = (self.state.packet.shape, self.packet_length());
        let words = (0..length.div_ceil(64)).map(|position| mask(shape, position));
        self.confirms().then(|| Bits::from_words(words, length))
    }

    /// (1 - ρ)/ρ for the most likely word if that is at most 1, and otherwise infinity.
    pub fn error_odds(&self) -> f64 {
        self.state.odds
    }

    /// A most likely word. There is none while a word is followed, if the best index is an unused
    /// one, and if the frame was given up because the LLRs kept ruling its message out.
    pub fn leader(&self) -> Leader {
        let (odds, rho) = (self.error_odds(), (self.state.window.wide_total()).to_f64().recip());
        Leader {
            word: if self.state.is_lost { None } else { self.decode() },
            error_probability: if odds.is_finite() { odds / (1.0 + odds) } else { 1.0 - rho },
        }
    }

    /// Whether the followed word is the one that a receiver's [`Self::leader`] gives.
    pub fn leads(&self) -> bool {
        self.sender.as_ref().is_some_and(|sender| sender.leads)
    }

    /// log2 ρ for the followed word, if a word is followed.
    pub fn followed_log_probability(&self) -> Option<f64> {
        let (sender, window) = (self.sender.as_ref()?, &self.state.window);
        if sender.is_lost {
            return Some(window.lost_log_probability());
        }
        Some(window.log_probability(sender.place.level, &self.tables.ratio))
    }

    /// The entropy of the posterior in bits.
    pub fn entropy(&self) -> f64 {
        self.state.window.entropy(&self.tables.ratio)
    }

    /// Σ (D + log2 P(signs | sizes)) over the packets so far. Its mean is the bits that they fall
    /// short of capacity.
    pub fn deficit(&self) -> f64 {
        self.state.likelihood.log2()
    }

    /// Gives the sender its `word`, unless that does not have K bits.
    fn set_word(&mut self, word: &Bits) -> Result<(), Error> {
        let k = self.tables.k;
        Error::require_length(word.len(), k)?;
        self.sender.get_or_insert_with(|| Sender::new(k)).word.clone_from(word);
        Ok(())
    }

    /// Begins a frame that ends at `target`, or after `limit` symbols.
    fn begin(&mut self, target: ErrorTarget, limit: u64) {
        if self.losses > 0 {
            (self.tables, self.losses) = (self.first.clone(), 0);
        }
        let k = self.tables.k;
        self.padding = (k.next_multiple_of(self.start.format.slot) as u64)
            .min(limit)
            .saturating_sub(k as u64) as usize;
        self.start.goal = Goal { odds: target.odds(), symbols: limit - self.padding as u64 };
        self.start.rounds = 0;
        self.go_to_start();
    }

    fn go_to_start(&mut self) {
        self.state.copy(&self.start);
        if let Some(log) = &mut self.log {
            log.clear();
        }
        if let Some(sender) = &mut self.sender {
            sender.begin(&self.state.packet);
        }
    }

    /// Takes in a packet of these `steps`.
    fn take_in(&mut self, steps: &[i16]) {
        let (sender, record) = (self.sender.as_mut(), self.log.as_mut().map(Log::open));
        self.state.take_in(steps, Watchers { sender, record }, &self.tables);
        if let Some(log) = &mut self.log {
            log.close(&self.state);
        }
    }

    fn take_in_systematic(&mut self) {
        let steps = std::mem::take(&mut self.systematic);
        self.take_in(&steps);
        self.systematic = steps;
    }

    /// Goes back to the systematic packet, which is not sent again, and believes the LLRs less.
    #[cold]
    fn start_again(&mut self) {
        self.losses += 1;
        if self.losses == MOST_LOSSES {
            return;
        }
        let State { goal, rounds, likelihood, .. } = self.state;
        self.tables = Arc::new(self.tables.noisier());
        self.start.goal.symbols = goal.symbols.saturating_add(self.tables.k as u64);
        self.start.rounds = rounds - 1;
        self.go_to_start();
        self.take_in_systematic();
        self.state.likelihood = likelihood;
    }

    /// The word that is now first in the window, from the log alone.
    fn decode(&self) -> Option<Bits> {
        let mut place = Place { level: 0, index: Index::zero(self.tables.k) };
        self.log.as_ref()?.rewind(&mut place, &self.start, &self.tables)?;
        place.index.into_bits(self.tables.k)
    }
}
