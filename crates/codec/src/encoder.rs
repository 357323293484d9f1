//! The sending end.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use crate::frame::{Frame, Stage};
use crate::{Code, Error, systematic};

/// Turns a message and the fed-back symbols into the symbols to send.
///
/// ```
/// use codec::{Bits, Bsc, Code, Encoder, ErrorTarget};
///
/// let code = Code::builder(8, Bsc::new(0.1)?, ErrorTarget::new(1e-3)?).build()?;
/// let mut encoder = Encoder::new(&code, &Bits::from_bytes(b"A"))?;
/// let mut sent = Bits::default();
/// while let Some(symbol) = encoder.symbol() {
///     sent.push(symbol);
///     encoder.feed_back(symbol); // it arrived as sent
/// }
/// assert_eq!(sent.to_string(), "010000010000"); // the message, then its confirmation
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// With the levels engine a symbol takes constant time on average, and [`Self::restart`] keeps
/// the storage for the next frame.
#[derive(Clone, Debug)]
pub struct Encoder {
    pub(crate) frame: Frame,
    /// The message and its check, until the systematic phase turns them into the error pattern.
    word: Bits,
    symbol: Option<bool>,
}

impl Encoder {
    /// An encoder at the start of a frame that carries `message`, and whose key is 0.
    ///
    /// # Errors
    /// If `message` does not have the code's K bits, or its prior rules it out.
    pub fn new(code: &Code, message: &Bits) -> Result<Self, Error> {
        Self::with_key(code, message, 0)
    }

    /// An encoder at the start of a frame whose check bits depend on `key`.
    ///
    /// Give each frame a key of its own, such as its number, so that a stale or misplaced frame
    /// fails the check. A code with no check ignores the key.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_key(code: &Code, message: &Bits, key: u64) -> Result<Self, Error> {
        let mut encoder = Self { frame: Frame::new(code), word: Bits::default(), symbol: None };
        encoder.restart_with_key(message, code.target(), key)?;
        Ok(encoder)
    }

    /// Begins a new frame, whose key is 0. The decoder must restart with the same `target`.
    ///
    /// # Errors
    /// As [`Self::new`]. The encoder is then unchanged.
    pub fn restart(&mut self, message: &Bits, target: ErrorTarget) -> Result<(), Error> {
        self.restart_with_key(message, target, 0)
    }

    /// Begins a new frame. The decoder must restart with the same `target` and `key`.
    ///
    /// # Errors
    /// As [`Self::new`]. The encoder is then unchanged.
    pub fn restart_with_key(
        &mut self,
        message: &Bits,
        target: ErrorTarget,
        key: u64,
    ) -> Result<(), Error> {
        check_message(message, self.frame.code.message_bits())?;
        if self.frame.code.is_systematic() {
            self.frame.code.check.seal(message, key, &mut self.word);
            self.frame.restart(target);
            self.symbol = self.word.get(0);
        } else {
            let mut word = Bits::default();
            self.frame.code.check.seal(message, key, &mut word);
            // Only the dense engine can refuse a message here, and aiming leaves that one as it is.
            self.frame.aim(target);
            self.frame.form.belief_mut().follow(&word)?;
            self.word = word;
            self.frame.restart(target);
            self.begin_partitions();
        }
        Ok(())
    }

    /// All that can be sent before the next echo is needed, or `None` once the frame has ended.
    ///
    /// The systematic phase is one packet. After it, only the packets engine has packets of more
    /// than one symbol. If part of a packet has been fed back, this is the rest.
    pub fn packet(&self) -> Option<Bits> {
        match self.frame.stage {
            Stage::Systematic => {
                Some(self.word.slice(self.frame.received.len(), self.frame.packet_length()))
            }
            Stage::Between | Stage::Partitions => self.frame.form.belief().packet(),
            Stage::Finished => None,
        }
    }

    /// Takes [`Self::packet`] as the decoder received it.
    ///
    /// # Errors
    /// If `received` has another length, or the frame has ended. The encoder is then unchanged.
    pub fn feed_back_packet(&mut self, received: &Bits) -> Result<(), Error> {
        self.frame.check_packet(received)?;
        self.feed_back_block(received);
        Ok(())
    }

    /// The number of packets that have been echoed whole, and so the number of [`Self::packet`],
    /// from 0. A decoder that has more [rounds](crate::Decoder::rounds) has had that packet already.
    pub fn rounds(&self) -> u64 {
        self.frame.rounds()
    }

    /// The symbol to send next, or `None` once the frame has ended.
    #[inline]
    pub fn symbol(&self) -> Option<bool> {
        self.symbol
    }

    /// Takes the symbol that the decoder received. After the end of the frame it is ignored.
    #[inline(never)] // In a caller's loop the engine's numbers would be spilled to memory.
    pub fn feed_back(&mut self, received: bool) {
        if self.frame.stage != Stage::Partitions {
            return self.feed_back_systematic(received);
        }
        let symbol = self.frame.advance(received, |status| status.symbol);
        self.send_next(symbol);
    }

    /// The symbols of the systematic phase, while none has been sent: the message and its check.
    /// They do not depend on feedback, so a link can send them in one burst.
    pub fn systematic_block(&self) -> Option<&Bits> {
        self.frame.awaits_systematic_block().then_some(&self.word)
    }

    /// [`Self::feed_back`] for each symbol in turn. A whole packet goes 64 at a time.
    pub fn feed_back_block(&mut self, received: &Bits) {
        if self.frame.push_systematic_block(received) {
            self.follow_systematic_phase();
        } else if let Some(status) = self.frame.advance_whole_packet(received) {
            self.send_next(status.symbol);
        } else {
            for symbol in received.iter() {
                self.feed_back(symbol);
            }
        }
    }

    /// Whether the receiver has [accepted](crate::Outcome::accepted) this very message, once the
    /// frame has ended. It is exact if every echo was true and the receiver has the same key.
    pub fn verdict(&self) -> Option<bool> {
        let (frame, belief) = (&self.frame, self.frame.form.belief());
        (frame.stage == Stage::Finished).then(|| {
            if frame.lacks_systematic_bits() {
                let guess = frame.received.slice(0, self.word.len());
                frame.code.check.verdict(guess == self.word, false)
            } else {
                let meets_target = frame.meets_target(belief.status().error_odds);
                frame.code.check.verdict(belief.leads(), meets_target)
            }
        })
    }

    /// The number of symbols whose echo differed from what was sent, once the frame has ended.
    /// Over many frames, flips per symbol tend to the channel's p.
    ///
    /// But for the levels engine, each call takes about as long as the frame did.
    pub fn flips(&self) -> Option<u64> {
        match self.frame.stage {
            Stage::Finished if self.frame.lacks_systematic_bits() => {
                Some(self.systematic_flips() as u64)
            }
            Stage::Finished => self.frame.flips(&self.word),
            _ => None,
        }
    }

    /// U = log2(ρ/(1 - ρ)), where ρ is the decoder's present belief in the true message.
    pub fn log_likelihood_ratio(&self) -> f64 {
        let frame = &self.frame;
        if frame.lacks_systematic_bits() {
            return log_odds(systematic::log_probability(frame, self.systematic_flips()));
        }
        let log_rho = frame.form.belief().followed_log_probability().unwrap_or(f64::NEG_INFINITY);
        let odds = frame.form.belief().status().error_odds;
        if log_rho > -1.0 && odds.is_finite() { -libm::log2(odds) } else { log_odds(log_rho) }
    }

    /// The flips so far, while the systematic phase is not whole.
    fn systematic_flips(&self) -> usize {
        self.frame.received.iter().zip(self.word.iter()).filter(|(y, x)| y != x).count()
    }

    #[cold]
    fn feed_back_systematic(&mut self, received: bool) {
        self.frame.push_systematic(received);
        self.follow_systematic_phase();
    }

    /// Finds the next symbol after some of the systematic phase.
    fn follow_systematic_phase(&mut self) {
        match self.frame.stage {
            Stage::Systematic => self.symbol = self.word.get(self.frame.received.len()),
            Stage::Between => {
                self.word.xor(&self.frame.received);
                let followed = self.frame.form.belief_mut().follow(&self.word);
                debug_assert!(followed.is_ok(), "every word is an error pattern");
                self.begin_partitions();
            }
            Stage::Partitions | Stage::Finished => self.symbol = None,
        }
    }

    fn begin_partitions(&mut self) {
        let symbol = self.frame.begin_partitions().symbol;
        self.send_next(symbol);
    }

    /// Takes the belief's next symbol, unless the frame has ended.
    #[inline(always)]
    pub(crate) fn send_next(&mut self, symbol: Option<bool>) {
        self.symbol = symbol;
        if self.frame.stage == Stage::Finished {
            std::hint::cold_path();
            self.symbol = None;
        }
    }
}

/// Refuses a message that does not have the `expected` number of bits.
pub(crate) fn check_message(message: &Bits, expected: usize) -> Result<(), Error> {
    let found = message.len();
    if found != expected {
        return Err(posterior::Error::WordLength { found, expected }.into());
    }
    Ok(())
}

/// log2(ρ/(1 - ρ)) from log2 ρ. It loses its digits as ρ nears 1.
pub(crate) fn log_odds(log_rho: f64) -> f64 {
    log_rho - libm::log2(1.0 - libm::exp2(log_rho))
}
