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
    /// The steps of every symbol so far.
    pub(super) received: Vec<i16>,
}

impl Frame {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            belief: Soft::clone(&code.belief),
            target: code.target(),
            key: 0,
            received: Vec::new(),
        }
    }

    /// Begins a new frame. The owner restarts the belief.
    pub(super) fn restart(&mut self, target: ErrorTarget, key: u64) {
        (self.target, self.key) = (target, key);
        self.received.clear();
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

    /// Takes in the next packet.
    pub(super) fn update(&mut self, steps: &[i16]) -> Result<(), Error> {
        self.check_length(steps.len())?;
        self.belief.update(steps)?;
        self.received.extend(steps);
        Ok(())
    }

    /// The symbols of a finished frame that have the wrong sign for `word`, which is sent anew.
    pub(super) fn flips(&self, word: &Bits) -> Option<u64> {
        let mut sender = Soft::clone(&self.code.belief);
        sender.follow(word, self.target, self.code.max_length()).ok()?;
        let (mut rest, mut flips) = (&self.received[..], 0);
        while let Some(sent) = sender.packet() {
            let steps = rest.split_off(..sent.len())?;
            let is_flip = |&(bit, &steps): &(bool, &i16)| if bit { steps > 0 } else { steps < 0 };
            flips += sent.iter().zip(steps).filter(is_flip).count() as u64;
            sender.update(steps).ok()?;
        }
        Some(flips)
    }
}
