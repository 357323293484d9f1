//! The sending end of a soft link.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use super::frame::Frame;
use super::{Code, Echo};
use crate::Error;
use crate::encoder::{check_message, log_odds};

/// Turns a message and the echoes into the packets to send. The [module](super) has an example.
///
/// A frame takes O(K^1.5) time, and [`Self::restart`] keeps the storage for the next.
#[derive(Clone, Debug)]
pub struct Encoder {
    frame: Frame,
    /// The message and its check.
    word: Bits,
}

impl Encoder {
    /// An encoder at the start of a frame that carries `message`, and whose key is 0.
    ///
    /// # Errors
    /// If `message` does not have the code's K bits.
    pub fn new(code: &Code, message: &Bits) -> Result<Self, Error> {
        Self::with_key(code, message, 0)
    }

    /// An encoder at the start of a frame whose check bits and echoes depend on `key`.
    ///
    /// Give each frame a key of its own, such as its number. A stale or misplaced frame then fails
    /// the check, and the echo of another frame is refused.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_key(code: &Code, message: &Bits, key: u64) -> Result<Self, Error> {
        let mut encoder = Self { frame: Frame::new(code), word: Bits::default() };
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
        let Frame { code, belief, .. } = &mut self.frame;
        check_message(message, code.message_bits())?;
        code.check.seal(message, key, &mut self.word);
        belief.follow(&self.word, target, code.max_length())?;
        self.frame.restart(target, key);
        Ok(())
    }

    /// All that can be sent before the next echo is needed, or `None` once the frame has ended. The
    /// first packet is the message and its check bits.
    pub fn packet(&self) -> Option<Bits> {
        self.frame.belief.packet()
    }

    /// Takes the decoder's echo of [`Self::packet`].
    ///
    /// # Errors
    /// If the echo is damaged, or is that of another packet or key, or the frame has ended. The
    /// encoder is then unchanged, and can take the right echo.
    pub fn feed_back(&mut self, echo: &Echo) -> Result<(), Error> {
        if !self.frame.is_finished() && echo.stamp != self.frame.stamp() {
            return Err(Error::StrayEcho { packet: self.frame.belief.rounds() + 1 });
        }
        self.feed_back_steps(echo.steps())
    }

    /// [`Self::feed_back`] for a caller that has the receiver's steps at first hand.
    #[doc(hidden)]
    pub fn feed_back_steps(&mut self, steps: &[i16]) -> Result<(), Error> {
        self.frame.update(steps)
    }

    /// Whether the receiver has [accepted](crate::Outcome::accepted) this very message, once the
    /// frame has ended.
    pub fn verdict(&self) -> Option<bool> {
        let frame = &self.frame;
        frame.is_finished().then(|| frame.code.check.verdict(self.leads(), frame.meets_target()))
    }

    /// Whether this message is the decoder's best guess now.
    pub fn leads(&self) -> bool {
        self.frame.belief.leads()
    }

    /// The number of symbols whose rounded LLR had the wrong sign, once the frame has ended. An LLR
    /// that rounds to 0 has no sign. Each call sends the message anew.
    pub fn flips(&self) -> Option<u64> {
        self.frame.is_finished().then(|| self.frame.flips(&self.word))?
    }

    /// U = log2(ρ/(1 - ρ)), where ρ is the decoder's present belief in the true message.
    pub fn log_likelihood_ratio(&self) -> f64 {
        let belief = &self.frame.belief;
        let log_rho = belief.followed_log_probability().unwrap_or(f64::NEG_INFINITY);
        if self.leads() && belief.error_odds().is_finite() {
            -libm::log2(belief.error_odds())
        } else {
            log_odds(log_rho)
        }
    }
}
