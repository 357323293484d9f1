//! The receiving end.

use bsc_channel::ErrorTarget;
use partition::Group;
use posterior::{Bits, Status, Visits};

use crate::frame::{Frame, Stage};
use crate::{Code, Error, Guess, Outcome, systematic};

/// The part of a frame that the next symbol belongs to (section VII of the paper).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The message bits are sent as they are.
    Systematic,
    /// Every message is under a posterior of 1/2.
    Communication,
    /// One message is at 1/2 or more.
    Confirmation,
    /// The frame has ended.
    Finished,
}

/// Turns received symbols, and nothing else, into a message.
///
/// ```
/// use codec::{Bsc, Code, Decoder, ErrorTarget};
///
/// let code = Code::builder(3, Bsc::new(0.1)?, ErrorTarget::new(1e-3)?).build()?;
/// let mut decoder = Decoder::new(&code);
/// [true, false, true].into_iter().for_each(|symbol| decoder.receive(symbol));
///
/// assert_eq!(decoder.outcome(), None);
/// let guess = decoder.best_guess();
/// assert_eq!(guess.message.to_string(), "101");
/// assert!((guess.error_probability - 0.271).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// With the levels and packets engines a symbol takes constant time on average, and a guess takes
/// time linear in the length so far. Memory grows with the length, so the code's length limit
/// bounds it.
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(crate) frame: Frame,
    key: u64,
    imbalance: f64,
    error_odds: f64,
}

impl Decoder {
    /// A decoder at the start of a frame, whose key is 0.
    pub fn new(code: &Code) -> Self {
        Self::with_key(code, 0)
    }

    /// A decoder at the start of a frame, whose check holds only for an encoder of the same `key`.
    pub fn with_key(code: &Code, key: u64) -> Self {
        let mut decoder = Self { frame: Frame::new(code), key, imbalance: 0.0, error_odds: 0.0 };
        decoder.restart_with_key(code.target(), key);
        decoder
    }

    /// Begins a new frame, whose key is 0. The encoder must restart with the same `target`.
    pub fn restart(&mut self, target: ErrorTarget) {
        self.restart_with_key(target, 0);
    }

    /// Begins a new frame. The encoder must restart with the same `target` and `key`.
    pub fn restart_with_key(&mut self, target: ErrorTarget, key: u64) {
        self.key = key;
        self.frame.restart(target);
        self.frame.form.belief_mut().restart();
        (self.imbalance, self.error_odds) = (0.0, f64::INFINITY);
        self.leave_systematic_phase();
    }

    /// The number of symbols in the next packet, or 0 once the frame has ended. The encoder comes
    /// to the same number, so a link needs no framing.
    pub fn packet_length(&self) -> usize {
        self.frame.packet_length()
    }

    /// Takes one received packet.
    ///
    /// # Errors
    /// If it does not have [`Self::packet_length`] symbols, or the frame has ended. The decoder is
    /// then unchanged.
    pub fn receive_packet(&mut self, packet: &Bits) -> Result<(), Error> {
        self.frame.check_packet(packet)?;
        self.receive_block(packet);
        Ok(())
    }

    /// Takes one received symbol. After the end of the frame it is ignored.
    #[inline(never)] // In a caller's loop the engine's numbers would be spilled to memory.
    pub fn receive(&mut self, symbol: bool) {
        if self.frame.stage == Stage::Partitions {
            (self.imbalance, self.error_odds) = self.frame.advance(symbol, reading);
        } else {
            self.receive_systematic(symbol);
        }
    }

    /// [`Self::receive`] for each symbol in turn. A whole packet goes 64 at a time.
    pub fn receive_block(&mut self, symbols: &Bits) {
        if self.frame.push_systematic_block(symbols) {
            self.leave_systematic_phase();
        } else if let Some(status) = self.frame.advance_whole_packet(symbols) {
            self.note(status);
        } else {
            for symbol in symbols.iter() {
                self.receive(symbol);
            }
        }
    }

    /// Whether the frame has ended. The encoder comes to the same conclusion at the same symbol.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.frame.stage == Stage::Finished
    }

    /// How the frame ended, once it has. Each call decodes anew.
    pub fn outcome(&self) -> Option<Outcome> {
        let meets_target = self.frame.meets_target(self.error_odds);
        self.is_finished().then(|| Outcome::new(self.decode(), meets_target, || self.blind_guess()))
    }

    /// A most likely message, at any time. See [`Outcome::UnusedIndex`] for the one exception.
    pub fn best_guess(&self) -> Guess {
        self.decode().unwrap_or_else(|| self.blind_guess())
    }

    /// The number of symbols that the channel flipped if the guess is right, once the frame has
    /// ended. It is `None` too if the frame ended on an index that belongs to no message.
    ///
    /// Each call decodes anew, and but for the levels engine also sends the guess anew.
    pub fn flips(&self) -> Option<u64> {
        match self.frame.stage {
            Stage::Finished if self.frame.lacks_systematic_bits() => Some(0),
            Stage::Finished => self.frame.flips(&self.frame.form.belief().leader().word?),
            _ => None,
        }
    }

    /// The number of symbols in the frame so far.
    pub fn length(&self) -> u64 {
        self.frame.length()
    }

    /// The number of whole packets in the frame so far, with the systematic one.
    pub fn rounds(&self) -> u64 {
        self.frame.rounds()
    }

    /// The phase of the next symbol.
    pub fn phase(&self) -> Phase {
        match self.frame.stage {
            Stage::Systematic | Stage::Between => Phase::Systematic,
            Stage::Partitions if self.error_odds().is_finite() => Phase::Confirmation,
            Stage::Partitions => Phase::Communication,
            Stage::Finished => Phase::Finished,
        }
    }

    /// (1 - ρ)/ρ for the most likely message if that is at most 1, and otherwise infinity. The frame
    /// ends when this is at most the target's odds.
    #[inline]
    pub fn error_odds(&self) -> f64 {
        self.error_odds
    }

    /// P0 - P1 for the next symbol. The packets engine gives 0: see [`Self::packet_deficit`].
    #[inline]
    pub fn imbalance(&self) -> f64 {
        self.imbalance
    }

    /// Σ (D + log2 P(y)) over the packets engine's packets so far, each of D symbols received as y.
    /// Its mean is the bits that they fall short of capacity. The other engines give 0.
    pub fn packet_deficit(&self) -> f64 {
        self.frame.form.belief().deficit()
    }

    /// The entropy of the posterior in bits.
    pub fn entropy(&self) -> f64 {
        let frame = &self.frame;
        if frame.lacks_systematic_bits() {
            systematic::entropy(frame)
        } else {
            frame.form.belief().entropy()
        }
    }

    /// The posterior and its partition for the next symbol, for the checkers in `partition`. Tails
    /// of mass under 1e-16 may be left out.
    pub fn groups(&self) -> Vec<Group> {
        let frame = &self.frame;
        if frame.lacks_systematic_bits() {
            systematic::groups(frame)
        } else {
            frame.form.belief().groups()
        }
    }

    /// The groups visited in this frame, with the groups engine.
    pub fn visits(&self) -> Option<Visits> {
        self.frame.form.belief().visits()
    }

    #[inline]
    pub(crate) fn note(&mut self, status: Status) {
        (self.imbalance, self.error_odds) = reading(status);
    }

    fn decode(&self) -> Option<Guess> {
        let frame = &self.frame;
        let (mut word, error_probability) = if frame.lacks_systematic_bits() {
            let rho = libm::exp2(systematic::log_probability(frame, 0));
            (Bits::zeros(frame.code.word_bits()), 1.0 - rho)
        } else {
            let leader = frame.form.belief().leader();
            (leader.word?, leader.error_probability)
        };
        word.xor(&frame.received);
        Some(frame.code.check.guess(word, self.key, error_probability))
    }

    fn blind_guess(&self) -> Guess {
        let Frame { code, received, .. } = &self.frame;
        code.check.blind_guess(received, code.message_bits(), self.key)
    }

    #[cold]
    fn receive_systematic(&mut self, symbol: bool) {
        self.frame.push_systematic(symbol);
        self.leave_systematic_phase();
    }

    fn leave_systematic_phase(&mut self) {
        if self.frame.stage == Stage::Between {
            let status = self.frame.begin_partitions();
            self.note(status);
        }
    }
}

#[inline(always)]
fn reading(status: Status) -> (f64, f64) {
    (status.imbalance, status.error_odds)
}
