//! A code of any engine and the channel that it is meant for, as the simulator sees them.

use bsc_channel::FlipProbability;
use codec::{Code, Engine, ErrorTarget};

/// The code itself. Only the ends of a link and the tilts look inside.
#[derive(Clone, Debug)]
pub(crate) enum Parts {
    Hard(Code),
}

#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub(crate) parts: Parts,
    pub(crate) message_bits: usize,
    /// The bits to tell, with those of the check.
    pub(crate) entropy: f64,
    /// The symbols of the systematic phase.
    pub(crate) systematic_bits: u64,
    pub(crate) target: ErrorTarget,
    pub(crate) max_length: u64,
    /// Whether frames that reach the length limit might add to the FER.
    pub(crate) has_deadline: bool,
    /// Whether more than one symbol may go between two echoes after the systematic phase.
    pub(crate) has_packets: bool,
    pub(crate) capacity: f64,
    /// How often a hard decision is wrong.
    pub(crate) flips: FlipProbability,
    rough_length: f64,
    /// A rough cost of a symbol, in those of the levels engine. It sets the sizes of the pilots, so
    /// results depend on it.
    symbol_work: f64,
}

impl Design {
    pub(crate) fn hard(code: Code) -> Self {
        let word_bits = code.message_bits() as u64 + u64::from(code.check_bits());
        let rough_length = code.rough_length();
        Self {
            message_bits: code.message_bits(),
            entropy: code.entropy() + f64::from(code.check_bits()),
            systematic_bits: if code.is_systematic() { word_bits } else { 0 },
            target: code.target(),
            max_length: code.max_length(),
            has_deadline: code.has_deadline(),
            has_packets: matches!(code.engine(), Engine::Packets(_)),
            capacity: code.channel().capacity(),
            flips: (*code.channel()).into(),
            rough_length,
            symbol_work: match code.engine() {
                Engine::Levels => 1.0,
                Engine::Groups => 4.0 + rough_length / 200.0,
                Engine::Packets(_) => 5.0 + 1000.0 / rough_length,
                // The cost of a rule is not known, so small dense frames are not taken to be cheap.
                _ => libm::exp2(word_bits as f64).max(256.0),
            },
            parts: Parts::Hard(code),
        }
    }

    /// A rough cost of a frame, in symbols of the levels engine.
    pub(crate) fn frame_work(&self) -> f64 {
        20.0 + self.rough_length * self.symbol_work
    }

    /// The same for a frame that reaches the length limit.
    pub(crate) fn most_work(&self) -> f64 {
        self.max_length as f64 * self.symbol_work
    }

    /// The factor by which a hard decision moves the odds of a message.
    pub(crate) fn ratio(&self) -> f64 {
        self.flips.get() / (1.0 - self.flips.get())
    }
}
