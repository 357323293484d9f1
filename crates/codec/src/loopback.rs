//! Both ends of a simulated frame of the packets engine on one belief.

use bsc_channel::ErrorTarget;
use posterior::Bits;

use crate::encoder::check_message;
use crate::frame::Stage;
use crate::{Code, Decoder, Error};

/// A decoder whose belief also follows the message, and so gives the packets that an encoder would.
/// That halves the work of a trial. The outcome still comes from the decoder's log alone.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Loopback {
    decoder: Decoder,
    /// The message and its check, until the systematic phase turns them into the error pattern.
    word: Bits,
}

#[expect(clippy::missing_errors_doc, reason = "they are those of the two ends")]
impl Loopback {
    /// It has no frame under way. Only the packets engine has the `code`s that it serves.
    pub fn new(code: &Code) -> Option<Self> {
        let is_served = matches!(code.engine(), crate::Engine::Packets(_));
        is_served.then(|| Self { decoder: Decoder::new(code), word: Bits::default() })
    }

    pub fn restart(&mut self, message: &Bits, target: ErrorTarget, key: u64) -> Result<(), Error> {
        let code = &self.decoder.frame.code;
        check_message(message, code.message_bits())?;
        code.check.seal(message, key, &mut self.word);
        self.decoder.restart_with_key(target, key);
        self.follow()
    }

    pub fn packet(&self) -> Option<Bits> {
        let frame = &self.decoder.frame;
        match frame.stage {
            Stage::Systematic => Some(self.word.slice(0, frame.packet_length())),
            Stage::Between | Stage::Partitions => frame.form.belief().packet(),
            Stage::Finished => None,
        }
    }

    /// Takes that packet as it was `received`.
    pub fn receive_packet(&mut self, received: &Bits) -> Result<(), Error> {
        let was_systematic = self.decoder.frame.stage == Stage::Systematic;
        self.decoder.receive_packet(received)?;
        if was_systematic { self.follow() } else { Ok(()) }
    }

    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// Follows the word, if the partitions have just begun.
    fn follow(&mut self) -> Result<(), Error> {
        let frame = &mut self.decoder.frame;
        if frame.stage == Stage::Partitions {
            self.word.xor(&frame.received);
            frame.form.belief_mut().follow_and_log(&self.word)?;
        }
        Ok(())
    }
}
