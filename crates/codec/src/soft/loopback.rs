//! Both ends of a simulated frame on one belief.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use super::frame::Frame;
use super::{Boost, Code, Decoder, echo};
use crate::Error;

/// A decoder whose belief also follows the message, and so gives the packets that an encoder would.
/// That halves the work of a trial. The outcome still comes from the decoder's log alone.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Loopback(Decoder);

#[expect(clippy::missing_errors_doc, reason = "they are those of the two ends")]
impl Loopback {
    /// It has no frame under way.
    pub fn new(code: &Code) -> Self {
        Self(Decoder::new(code))
    }

    pub fn restart(&mut self, message: &Bits, target: ErrorTarget, key: u64) -> Result<(), Error> {
        self.0.frame.restart_with(message, target, key)?;
        let Frame { code, belief, word, .. } = &mut self.0.frame;
        Ok(belief.follow_and_log(word, target, code.max_length())?)
    }

    pub fn packet(&self) -> Option<Bits> {
        self.0.frame.belief.packet()
    }

    pub fn gain(&self, boost: &Boost) -> f64 {
        boost.gain(&self.0.frame)
    }

    /// Takes the steps of that packet, and returns the number of bytes in its echo.
    pub fn receive_steps(&mut self, steps: &[i16]) -> Result<usize, Error> {
        self.0.frame.update(steps)?;
        Ok(echo::byte_len(steps, self.0.frame.code.echo_levels(), self.0.is_finished()))
    }

    pub fn leads(&self) -> bool {
        self.0.frame.belief.leads()
    }

    pub fn log_likelihood_ratio(&self) -> f64 {
        self.0.frame.log_likelihood_ratio()
    }

    pub fn decoder(&self) -> &Decoder {
        &self.0
    }
}
