//! The course of a soft frame, which is the same at both ends.

use bsc_channel::ErrorTarget;
use posterior::{Bits, Soft};

use super::Code;
use super::echo::Stamp;
use crate::Error;

#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) code: Code,
    pub(super) belief: Soft,
    pub(super) target: ErrorTarget,
    pub(super) key: u64,
}

impl Frame {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            belief: Soft::clone(&code.belief),
            target: code.target(),
            key: 0,
        }
    }

    /// The stamp of the echo of the next packet.
    pub(super) fn stamp(&self) -> Stamp {
        Stamp::new(self.key, self.belief.rounds())
    }

    pub(super) fn is_finished(&self) -> bool {
        self.belief.packet_length() == 0
    }

    pub(super) fn meets_target(&self) -> bool {
        self.belief.error_odds() <= self.target.odds()
    }

    pub(super) fn check_length(&self, found: usize) -> Result<(), Error> {
        match self.belief.packet_length() {
            0 => Err(Error::FrameEnded),
            expected if found != expected => Err(Error::PacketLength { found, expected }),
            _ => Ok(()),
        }
    }

    /// Moves a belief that follows a word past the next packet. Returns how many of its symbols
    /// arrived with the wrong sign.
    pub(super) fn follow(&mut self, steps: &[i16]) -> Result<u64, Error> {
        self.check_length(steps.len())?;
        let sent = self.belief.packet().unwrap_or_default();
        self.belief.update(steps)?;
        Ok(flips(&sent, steps))
    }
}

fn flips(sent: &Bits, steps: &[i16]) -> u64 {
    let is_flip = |(bit, &steps): (bool, &i16)| u64::from((steps != 0) & (bit != (steps < 0)));
    sent.iter().zip(steps).map(is_flip).sum()
}
