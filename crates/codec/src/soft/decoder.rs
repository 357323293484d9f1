//! The receiving end of a soft link.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use super::echo::Form;
use super::frame::Frame;
use super::{Code, Echo};
use crate::{Error, Guess, Outcome, Phase};

/// Turns LLRs, and nothing else, into echoes and a message. The [module](super) has an example.
///
/// A frame takes O(K^1.5) time, and a guess a small part of the time so far. Memory grows with the
/// length, so the code's length limit bounds it.
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(super) frame: Frame,
    /// The length and the form of the last echo.
    last: Option<(usize, Form)>,
    /// How the frame ended, if its last echo had to say so.
    outcome: Option<Outcome>,
}

impl Decoder {
    /// A decoder at the start of a frame, whose key is 0.
    pub fn new(code: &Code) -> Self {
        Self::with_key(code, 0)
    }

    /// A decoder at the start of a frame, which works with an encoder of the same `key` only.
    pub fn with_key(code: &Code, key: u64) -> Self {
        let mut decoder = Self { frame: Frame::new(code), last: None, outcome: None };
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
        (self.last, self.outcome) = (None, None);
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
    /// They are rounded to steps that claim no more than they show, which is mostly to the nearest.
    /// With two echo levels, an LLR of 0 gets a pseudo-random sign.
    ///
    /// # Errors
    /// If there are not [`Self::packet_length`] of them, one is NaN, or the frame has ended. The
    /// decoder is then unchanged.
    pub fn receive(&mut self, llrs: &[f64]) -> Result<Echo, Error> {
        let steps = self.frame.round(llrs)?;
        self.take(steps)
    }

    /// [`Self::receive`] for LLRs that are whole numbers of the code's step already.
    ///
    /// # Errors
    /// As [`Self::receive`], and if one is past ±[`LlrStep::CERTAIN`](super::LlrStep::CERTAIN) or
    /// is none of the code's echo levels.
    pub fn receive_steps(&mut self, steps: &[i16]) -> Result<Echo, Error> {
        self.take(steps.to_vec())
    }

    /// What rounding has left over for the next packet. This and the steps so far are all that a
    /// decoder remembers of its LLRs.
    pub fn carry(&self) -> f64 {
        self.frame.rounding.carry
    }

    /// Restores a saved [`Self::carry`], once [`Self::receive_steps`] has had the saved steps.
    ///
    /// # Errors
    /// If `carry` is not finite. The decoder is then unchanged.
    pub fn set_carry(&mut self, carry: f64) -> Result<(), Error> {
        if !carry.is_finite() {
            return Err(Error::Carry(carry));
        }
        self.frame.rounding.carry = carry;
        Ok(())
    }

    /// The echo of the last packet again, to answer a sender that has repeated it.
    pub fn last_echo(&self) -> Option<Echo> {
        let (received, (length, form)) = (&self.frame.received, self.last?);
        Some(Echo { steps: received[received.len() - length..].to_vec(), form })
    }

    /// Whether the frame has ended. The encoder comes to the same conclusion at the same packet.
    pub fn is_finished(&self) -> bool {
        self.frame.is_finished()
    }

    /// How the frame ended, once it has. A call may decode anew.
    ///
    /// A frame whose LLRs rule out its message time after time is given up before its limit. It
    /// ends on no message, as an [`Outcome::UnusedIndex`].
    pub fn outcome(&self) -> Option<Outcome> {
        let in_time = self.frame.meets_target() || self.length() < self.frame.code.max_length();
        let decode = || Outcome::new(self.decode(), in_time, || self.blind_guess());
        self.outcome.clone().or_else(|| self.is_finished().then(decode))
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

    /// The share of the symbols so far that were given 0 steps, or 0 if there are none.
    ///
    /// If it is near 1 though the channel erases far less, the LLRs are too small for the code's
    /// [step](super::CodeBuilder::step), and frames run to their limit.
    pub fn erased_share(&self) -> f64 {
        self.frame.erased_share()
    }

    /// The number of packets in the frame so far, with the systematic one. It is also the number of the
    /// packet that is due, from 0. A packet of the number before is a repeat, which must not be
    /// received again: answer it with [`Self::last_echo`].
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
        let mark = self.frame.mark();
        self.frame.update(&steps)?;
        let form = match self.frame.code.echo_levels() {
            Some(levels) => {
                self.outcome = self.outcome();
                let verdict = self.outcome.as_ref().map(|outcome| outcome.accepted().is_some());
                Form::Compact { levels, mark, verdict }
            }
            None => Form::Rice { stamp: mark.stamp() },
        };
        self.last = Some((steps.len(), form));
        Ok(Echo { steps, form })
    }

    fn decode(&self) -> Option<Guess> {
        let leader = self.frame.belief.leader();
        Some(self.frame.code.check.guess(leader.word?, self.frame.key, leader.error_probability))
    }

    fn blind_guess(&self) -> Guess {
        let Frame { code, received, key, .. } = &self.frame;
        let signs = received.iter().take(code.message_bits()).map(|&steps| steps < 0);
        code.check.blind_guess(&signs.collect::<Bits>(), code.message_bits(), *key)
    }
}
