//! The course of a frame, which is the same at both ends: the systematic phase, then partitions
//! until the error target or the length limit is reached.

use bsc_channel::ErrorTarget;
use posterior::{Belief, Bits, Status};

use crate::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Systematic,
    /// The systematic phase is over, and the owner has yet to call [`Frame::begin_partitions`].
    Between,
    Partitions,
    Finished,
}

#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) code: Code,
    pub(crate) belief: Box<dyn Belief>,
    /// The belief's status, from the end of the systematic phase on.
    pub(crate) status: Status,
    pub(crate) stage: Stage,
    pub(crate) length: u64,
    /// The symbols received in the systematic phase.
    pub(crate) received: Bits,
    stopping_odds: f64,
}

impl Frame {
    pub(crate) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            belief: code.belief.duplicate(),
            status: code.belief.status(),
            stage: Stage::Finished,
            length: 0,
            received: Bits::default(),
            stopping_odds: 0.0,
        }
    }

    pub(crate) fn restart(&mut self, target: ErrorTarget) {
        self.stage = if self.code.is_systematic() { Stage::Systematic } else { Stage::Between };
        self.length = 0;
        self.received.clear();
        self.stopping_odds = target.odds();
    }

    /// Takes a received symbol. A finished frame ignores it.
    #[inline]
    pub(crate) fn advance(&mut self, symbol: bool) {
        if self.stage == Stage::Partitions {
            self.length += 1;
            self.status = self.belief.update(symbol);
            self.check_stop();
        } else if self.stage == Stage::Systematic {
            self.received.push(symbol);
            self.count_systematic();
        }
    }

    /// Takes `block` in one step if it is the whole systematic phase, and says whether it was.
    pub(crate) fn advance_systematic(&mut self, block: &Bits) -> bool {
        let whole = self.awaits_systematic_block() && block.len() == self.code.message_bits();
        if whole {
            self.received.clone_from(block);
            self.count_systematic();
        }
        whole
    }

    pub(crate) fn awaits_systematic_block(&self) -> bool {
        self.stage == Stage::Systematic
            && self.length == 0
            && self.code.max_length >= self.code.message_bits() as u64
    }

    /// Goes on from a belief that is at its start. That may meet the target already.
    pub(crate) fn begin_partitions(&mut self) {
        self.stage = Stage::Partitions;
        self.status = self.belief.status();
        self.check_stop();
    }

    /// Whether message bits are missing, because the systematic phase is under way or was cut short.
    pub(crate) fn lacks_systematic_bits(&self) -> bool {
        self.code.is_systematic() && self.received.len() < self.code.message_bits()
    }

    pub(crate) fn meets_target(&self) -> bool {
        self.status.error_odds <= self.stopping_odds
    }

    fn count_systematic(&mut self) {
        self.length = self.received.len() as u64;
        if !self.lacks_systematic_bits() {
            self.stage = Stage::Between;
        } else if self.length >= self.code.max_length {
            self.stage = Stage::Finished;
        }
    }

    #[inline]
    fn check_stop(&mut self) {
        if self.meets_target() || self.length >= self.code.max_length {
            self.stage = Stage::Finished;
        }
    }
}

impl Clone for Frame {
    fn clone(&self) -> Self {
        let (code, received) = (self.code.clone(), self.received.clone());
        Self { code, belief: self.belief.duplicate(), received, ..*self }
    }
}
