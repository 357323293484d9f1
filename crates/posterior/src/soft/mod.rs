//! The soft engine: packets for any receiver that gives LLRs. `docs/soft.md` explains it, and
//! `docs/soft-protocol.md` specifies it bit for bit.
//!
//! The window and the codewords are those of [`crate::blocks`]. An LLR is a whole number of steps,
//! and a symbol of m steps moves each message that disagrees with its sign m levels down. Packets
//! are sized by the bits left to tell, so nothing here needs a model of the channel.

mod course;
mod follower;
mod landing;
mod quality;
mod record;
mod rewind;
mod row;
mod symbols;
mod tables;
mod update;

use std::sync::Arc;

use bsc_channel::ErrorTarget;
use soft_channel::LlrStep;

use self::course::Course;
use self::follower::Follower;
use self::symbols::mask;
use self::tables::Tables;
use crate::blocks::{Goal, Log, Place, Vectors};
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
    vectors: Vectors,
    /// The course before the systematic packet of this attempt, and that packet's steps.
    start: Course,
    systematic: Vec<i16>,
    course: Course,
    /// While a word is followed, `follower` is kept in place of `log`.
    following: bool,
    word: Bits,
    follower: Follower,
    log: Log<Course>,
}

impl Soft {
    /// The most bits in a word: a message of 10^5, and 64 of a check.
    pub const MAX_K: usize = 100_064;

    /// A belief over `k`-bit words, whose packets are sized for the least delay at this
    /// `round_trip`. It has no frame under way.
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
            vectors: Vectors::default(),
            start: Course::start(k),
            systematic: Vec::new(),
            course: Course::start(k),
            following: false,
            word: Bits::default(),
            follower: Follower::new(k),
            log: Log::default(),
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
    pub fn without_simd(self) -> Self {
        Self { vectors: Vectors::BASELINE, ..self }
    }

    /// Begins a frame that ends at `target`, or after `limit` symbols, and follows no word.
    pub fn restart(&mut self, target: ErrorTarget, limit: u64) {
        if self.losses > 0 {
            (self.tables, self.losses) = (self.first.clone(), 0);
        }
        (self.start.goal, self.start.rounds) = (Goal { odds: target.odds(), symbols: limit }, 0);
        self.course.copy(&self.start);
        self.following = false;
        self.log.clear();
    }

    /// Begins such a frame and follows `word`, to know which symbols it sends.
    ///
    /// # Errors
    /// If `word` does not have K bits. The belief is then unchanged.
    pub fn follow(&mut self, word: &Bits, target: ErrorTarget, limit: u64) -> Result<(), Error> {
        Error::require_length(word.len(), self.tables.k)?;
        self.restart(target, limit);
        self.following = true;
        self.word.clone_from(word);
        self.follower.begin(word, &self.course.packet);
        Ok(())
    }

    /// The symbols in the next packet, or 0 once the frame has ended. The first is the word itself.
    pub fn packet_length(&self) -> usize {
        let Course { packet, goal, .. } = &self.course;
        if self.course.has_ended() {
            0
        } else {
            goal.symbols.min(packet.shape.size as u64) as usize
        }
    }

    /// Those symbols, if a word is followed and the frame has not ended.
    pub fn packet(&self) -> Option<Bits> {
        let length = Some(self.packet_length()).filter(|&length| self.following && length > 0)?;
        let words = self.follower.codeword.words().iter().enumerate();
        let shape = self.course.packet.shape;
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
        steps.clone_into(&mut self.course.steps);
        if self.course.rounds == 0 {
            // The bits that the limit has cut off are erasures.
            self.course.steps.resize(self.tables.k, 0);
            self.systematic.clone_from(&self.course.steps);
        }
        self.step();
        if self.course.is_lost {
            self.start_again();
        }
        Ok(())
    }

    /// The number of whole packets so far.
    pub fn rounds(&self) -> u64 {
        self.course.rounds
    }

    /// Whether the next packet confirms the leader.
    pub fn confirms(&self) -> bool {
        self.packet_length() > 0 && self.course.packet.shape.confirms
    }

    /// (1 - ρ)/ρ for the most likely word if that is at most 1, and otherwise infinity.
    pub fn error_odds(&self) -> f64 {
        if self.course.is_lost { f64::INFINITY } else { self.course.window.error_odds() }
    }

    /// A most likely word. There is none while a word is followed, if the best index is an unused
    /// one, and if the frame was given up because the LLRs kept ruling its message out.
    pub fn leader(&self) -> Leader {
        let (odds, rho) = (self.error_odds(), (self.course.window.wide_total()).to_f64().recip());
        Leader {
            word: if self.following || self.course.is_lost { None } else { self.decode() },
            error_probability: if odds.is_finite() { odds / (1.0 + odds) } else { 1.0 - rho },
        }
    }

    /// Whether the followed word is the one that a receiver's [`Self::leader`] gives.
    pub fn leads(&self) -> bool {
        self.following && self.follower.leads
    }

    /// log2 ρ for the followed word, if a word is followed.
    pub fn followed_log_probability(&self) -> Option<f64> {
        let level = (!self.follower.is_lost).then_some(self.follower.place.level);
        self.following.then(|| self.course.window.log_probability(level, &self.tables.ratio))
    }

    /// The entropy of the posterior in bits.
    pub fn entropy(&self) -> f64 {
        self.course.window.entropy(&self.tables.ratio)
    }

    /// Σ (D + log2 P(signs | sizes)) over the packets so far. Its mean is the bits that they fall
    /// short of capacity.
    pub fn deficit(&self) -> f64 {
        self.course.likelihood.log2()
    }

    fn step(&mut self) {
        if self.following {
            self.course.follow(&mut self.follower, &self.tables, self.vectors);
        } else {
            self.log.step(&mut self.course, &self.tables, &mut self.vectors);
        }
    }

    /// Goes back to the systematic packet, which is not sent again, and believes the LLRs less.
    #[cold]
    fn start_again(&mut self) {
        self.losses += 1;
        if self.losses == MOST_LOSSES {
            return;
        }
        let Course { goal, rounds, likelihood, .. } = self.course;
        self.tables = Arc::new(self.tables.noisier());
        self.start.goal.symbols = goal.symbols.saturating_add(self.tables.k as u64);
        self.start.rounds = rounds - 1;
        self.course.copy(&self.start);
        self.course.steps.clone_from(&self.systematic);
        self.log.clear();
        if self.following {
            self.follower.begin(&self.word, &self.course.packet);
        }
        self.step();
        self.course.likelihood = likelihood;
    }

    /// The word that is now first in the window.
    fn decode(&self) -> Option<Bits> {
        let mut place = Place { level: 0, index: Index::zero(self.tables.k) };
        self.log.rewind(&mut place, &self.start, &self.tables, &mut { self.vectors })?;
        place.index.into_bits(self.tables.k)
    }
}
