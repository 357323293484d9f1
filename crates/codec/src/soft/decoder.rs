//! The receiving end of a soft link.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use super::frame::Frame;
use super::{Code, Echo};
use crate::{Error, Guess, Outcome, Phase};

/// Turns LLRs, and nothing else, into echoes and a message. The [module](super) has an example.
///
/// A frame takes O(K^1.5) time, and a guess a small part of the time so far. Memory grows with the
/// length, so the code's length limit bounds it.
#[derive(Clone, Debug)]
pub struct Decoder {
    frame: Frame,
}

impl Decoder {
    /// A decoder at the start of a frame, whose key is 0.
    pub fn new(code: &Code) -> Self {
        Self::with_key(code, 0)
    }

    /// A decoder at the start of a frame, which works with an encoder of the same `key` only.
    pub fn with_key(code: &Code, key: u64) -> Self {
        let mut decoder = Self { frame: Frame::new(code) };
        decoder.restart_with_key(code.target(), key);
        decoder
    }

    /// Begins a new frame, whose key is 0. The encoder must restart with the same `target`.
    pub fn restart(&mut self, target: ErrorTarget) {
        self.restart_with_key(target, 0);
    }

    /// Begins a new frame. The encoder must restart with the same `target` and `key`.
    pub fn restart_with_key(&mut self, target: ErrorTarget, key: u64) {
        self.frame.restart(target, key);
        self.frame.belief.restart(target, self.frame.code.max_length());
    }

    /// The number of symbols in the next packet, or 0 once the frame has ended. The encoder comes
    /// to the same number, so a link needs no framing.
    pub fn packet_length(&self) -> usize {
        self.frame.belief.packet_length()
    }

    /// Takes the LLRs of one packet, ln(P(0)/P(1)), and returns the echo for the encoder. An
    /// erasure is 0, and a symbol that is certain is infinite.
    ///
    /// # Errors
    /// If there are not [`Self::packet_length`] of them, one is NaN, or the frame has ended. The
    /// decoder is then unchanged.
    pub fn receive(&mut self, llrs: &[f64]) -> Result<Echo, Error> {
        self.frame.check_length(llrs.len())?;
        if let Some(position) = llrs.iter().position(|llr| llr.is_nan()) {
            return Err(Error::NotANumber { position });
        }
        let step = self.frame.code.step();
        self.take(llrs.iter().map(|&llr| step.round(llr).unwrap_or(0)).collect())
    }

    /// [`Self::receive`] for LLRs that are whole numbers of the code's step already.
    ///
    /// # Errors
    /// As [`Self::receive`], and if one is past ±[`LlrStep::CERTAIN`](super::LlrStep::CERTAIN).
    pub fn receive_steps(&mut self, steps: &[i16]) -> Result<Echo, Error> {
        self.take(steps.to_vec())
    }

    /// Whether the frame has ended. The encoder comes to the same conclusion at the same packet.
    pub fn is_finished(&self) -> bool {
        self.frame.is_finished()
    }

    /// How the frame ended, once it has. Each call decodes anew.
    ///
    /// A frame whose LLRs rule out its message time after time is given up before its limit. It
    /// ends on no message, as an [`Outcome::UnusedIndex`].
    pub fn outcome(&self) -> Option<Outcome> {
        let in_time = self.frame.meets_target() || self.length() < self.frame.code.max_length();
        self.is_finished().then(|| Outcome::new(self.decode(), in_time, || self.blind_guess()))
    }

    /// A most likely message, at any time. See [`Outcome::UnusedIndex`] for the one exception.
    pub fn best_guess(&self) -> Guess {
        self.decode().unwrap_or_else(|| self.blind_guess())
    }

    /// The number of symbols whose rounded LLR had the wrong sign if the guess is right, once the
    /// frame has ended on a message. Each call sends that guess anew.
    pub fn flips(&self) -> Option<u64> {
        let word = self.is_finished().then(|| self.frame.belief.leader().word)??;
        self.frame.flips(&word)
    }

    /// The number of symbols in the frame so far.
    pub fn length(&self) -> u64 {
        self.frame.received.len() as u64
    }

    /// The number of packets in the frame so far, with the systematic one.
    pub fn rounds(&self) -> u64 {
        self.frame.belief.rounds()
    }

    /// The phase of the next packet.
    pub fn phase(&self) -> Phase {
        match self.rounds() {
            _ if self.is_finished() => Phase::Finished,
            0 => Phase::Systematic,
            _ if self.frame.belief.confirms() => Phase::Confirmation,
            _ => Phase::Communication,
        }
    }

    /// (1 - ρ)/ρ for the most likely message if that is at most 1, and otherwise infinity. The frame
    /// ends when this is at most the target's odds.
    pub fn error_odds(&self) -> f64 {
        self.frame.belief.error_odds()
    }

    /// The entropy of the posterior in bits.
    pub fn entropy(&self) -> f64 {
        self.frame.belief.entropy()
    }

    /// Σ (D + log2 P(signs | sizes)) over the packets so far, each of D LLRs. Its mean is the bits
    /// that they fall short of capacity.
    pub fn packet_deficit(&self) -> f64 {
        self.frame.belief.deficit()
    }

    fn take(&mut self, steps: Vec<i16>) -> Result<Echo, Error> {
        let stamp = self.frame.stamp();
        self.frame.update(&steps)?;
        Ok(Echo { steps, stamp })
    }

    fn decode(&self) -> Option<Guess> {
        let leader = self.frame.belief.leader();
        Some(self.frame.code.check.guess(leader.word?, self.frame.key, leader.error_probability))
    }

    fn blind_guess(&self) -> Guess {
        let Frame { code, received, .. } = &self.frame;
        let signs = received.iter().take(code.message_bits()).map(|&steps| steps < 0);
        code.check.blind_guess(&signs.collect::<Bits>(), code.message_bits())
    }
}
