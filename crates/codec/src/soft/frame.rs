//! What both ends of a soft link keep of a frame.

use bsc_channel::ErrorTarget;
use posterior::{Bits, EchoLevels, Soft};

use super::Code;
use super::echo::Mark;
use super::rounding::{Context, Rounding};
use crate::Error;
use crate::encoder::{check_message, log_odds};

#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) code: Code,
    pub(super) belief: Soft,
    pub(super) target: ErrorTarget,
    pub(super) key: u64,
    /// The steps of every symbol so far.
    pub(super) received: Vec<i16>,
    /// The message and its check, at an end that sends them.
    pub(super) word: Bits,
    /// How the next LLR is rounded, at an end that is given LLRs.
    pub(super) rounding: Rounding,
}

impl Frame {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            belief: Soft::clone(&code.belief),
            target: code.target(),
            key: 0,
            received: Vec::new(),
            word: Bits::default(),
            rounding: Rounding::new(code),
        }
    }

    /// Begins a new frame. The owner restarts the belief.
    pub(super) fn restart(&mut self, target: ErrorTarget, key: u64) {
        (self.target, self.key) = (target, key);
        self.received.clear();
        self.rounding.carry = 0.0;
    }

    /// The same for a frame that carries `message`.
    pub(super) fn restart_with(
        &mut self,
        message: &Bits,
        target: ErrorTarget,
        key: u64,
    ) -> Result<(), Error> {
        check_message(message, self.code.message_bits())?;
        self.code.check.seal(message, key, &mut self.word);
        self.restart(target, key);
        Ok(())
    }

    /// The mark of the echo of the next packet.
    pub(super) fn mark(&self) -> Mark {
        Mark { fingerprint: self.code.fingerprint(), key: self.key, round: self.belief.rounds() }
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

    /// Rounds the LLRs of the next packet. [`Self::update`] must follow.
    pub(super) fn round(&mut self, llrs: &[f64]) -> Result<Vec<i16>, Error> {
        self.check_length(llrs.len())?;
        if let Some(position) = llrs.iter().position(|llr| llr.is_nan()) {
            return Err(Error::NotANumber { position });
        }
        let Self { belief, target, key, received, rounding, .. } = self;
        Ok(rounding.round(llrs, Context { belief, target: *target, key: *key, received }))
    }

    /// Takes in the next packet.
    pub(super) fn update(&mut self, steps: &[i16]) -> Result<(), Error> {
        self.check_length(steps.len())?;
        if let Some(levels) = self.code.echo_levels() {
            let sizes = u16::from(levels == EchoLevels::TWO)..=levels.largest_size() as u16;
            if let Some(&steps) = steps.iter().find(|steps| !sizes.contains(&steps.unsigned_abs()))
            {
                return Err(Error::Steps { steps, levels: levels.get() });
            }
        }
        let confirmed = self.belief.confirms();
        self.belief.update(steps)?;
        self.received.extend(steps);
        if self.belief.confirms() != confirmed {
            self.rounding.carry = 0.0;
        }
        Ok(())
    }

    /// U for the followed word.
    pub(super) fn log_likelihood_ratio(&self) -> f64 {
        let belief = &self.belief;
        if belief.leads() && belief.error_odds().is_finite() {
            -libm::log2(belief.error_odds())
        } else {
            log_odds(belief.followed_log_probability().unwrap_or(f64::NEG_INFINITY))
        }
    }

    pub(super) fn erased_share(&self) -> f64 {
        let erased = self.received.iter().filter(|&&steps| steps == 0).count();
        erased as f64 / self.received.len().max(1) as f64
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
