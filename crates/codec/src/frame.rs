//! What both ends keep of a frame: the systematic phase, then partitions
//! until the error target or the length limit is reached.

use std::collections::TryReserveError;
use std::hint::cold_path;

use bsc_channel::ErrorTarget;
use posterior::{Belief, Bits, Status};

use crate::form::Form;
use crate::{Code, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Systematic,
    /// The systematic phase is over, and the owner has yet to call [`Frame::begin_partitions`].
    Between,
    Partitions,
    Finished,
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) code: Code,
    /// The belief, from the end of the systematic phase on.
    pub(crate) form: Form,
    pub(crate) stage: Stage,
    /// The symbols left before the length limit.
    left: u64,
    /// The symbols received in the systematic phase.
    pub(crate) received: Bits,
    /// The later ones. The levels engine needs no such record, and has no time for it.
    later: Bits,
    /// How many of those were not the last of their packet.
    inner_symbols: u64,
    target: ErrorTarget,
    stopping_odds: f64,
}

impl Frame {
    pub(crate) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            form: Form::clone(&code.form),
            stage: Stage::Finished,
            left: 0,
            received: Bits::default(),
            later: Bits::default(),
            inner_symbols: 0,
            target: code.target(),
            stopping_odds: 0.0,
        }
    }

    pub(crate) fn restart(&mut self, target: ErrorTarget) {
        self.stage = if self.code.is_systematic() { Stage::Systematic } else { Stage::Between };
        self.left = self.code.max_length;
        self.received.clear();
        self.later.clear();
        self.inner_symbols = 0;
        (self.target, self.stopping_odds) = (target, target.odds());
        self.aim(target);
    }

    /// Tells the belief where the frame will end, which the sizes of its packets may depend on.
    pub(crate) fn aim(&mut self, target: ErrorTarget) {
        self.form.belief_mut().aim(target, self.code.symbols_after_systematic());
    }

    /// Takes a symbol that a partition chose, and returns what `read` takes from the new status.
    #[inline(always)]
    pub(crate) fn advance<T>(&mut self, symbol: bool, read: impl FnOnce(Status) -> T) -> T {
        let take = |status: Status| (status.error_odds, read(status));
        let (odds, result) = if let Form::Levels(levels) = &mut self.form {
            take(levels.update(symbol))
        } else {
            cold_path();
            self.later.push(symbol);
            self.inner_symbols += u64::from(self.form.belief().packet_length() > 1);
            take(self.form.belief_mut().update(symbol))
        };
        self.left -= 1;
        self.check_stop(odds);
        result
    }

    /// Takes `block` in one step if it is the rest of a packet, and more than one symbol.
    pub(crate) fn advance_whole_packet(&mut self, block: &Bits) -> Option<Status> {
        if self.stage != Stage::Partitions || block.len() < 2 || block.len() != self.packet_length()
        {
            return None;
        }
        let status = self.form.belief_mut().update_block(block);
        self.inner_symbols += block.len() as u64 - 1;
        self.later.append(block);
        self.left -= block.len() as u64;
        self.check_stop(status.error_odds);
        Some(status)
    }

    /// Sends up to `most` symbols to `receiver` in one loop, if both ends are of the levels engine
    /// and in their partitions, and `most` is over 1. Returns the statuses of this end and that one.
    #[inline]
    pub(crate) fn exchange(
        &mut self,
        receiver: &mut Self,
        most: u64,
        channel: impl FnMut(bool, f64) -> bool,
    ) -> Option<[Status; 2]> {
        let (
            (Form::Levels(sending), Stage::Partitions),
            (Form::Levels(receiving), Stage::Partitions),
        ) = ((&mut self.form, self.stage), (&mut receiver.form, receiver.stage))
        else {
            return None;
        };
        if most == 1 {
            return None; // The plain calls are quicker.
        }
        let odds = self.stopping_odds.max(receiver.stopping_odds);
        let symbols =
            sending.exchange(receiving, odds, most.min(self.left).min(receiver.left), channel);
        let statuses = [sending.status(), receiving.status()];
        for (end, status) in [self, receiver].into_iter().zip(statuses) {
            end.left -= symbols;
            end.check_stop(status.error_odds);
        }
        Some(statuses)
    }

    /// Only the levels engine has frames so long that the memory may run out.
    pub(crate) fn try_reserve(&mut self, symbols: u64) -> Result<(), TryReserveError> {
        let Form::Levels(levels) = &mut self.form else { return Ok(()) };
        levels.try_reserve(symbols.min(self.left) as usize)
    }

    /// Takes a symbol of the systematic phase. At any other stage it is ignored.
    pub(crate) fn push_systematic(&mut self, symbol: bool) {
        if self.stage == Stage::Systematic {
            self.received.push(symbol);
            self.count_systematic();
        }
    }

    /// Takes `block` in one step if it is the whole systematic phase, and says whether it was.
    pub(crate) fn push_systematic_block(&mut self, block: &Bits) -> bool {
        let whole = self.awaits_systematic_block() && block.len() == self.code.word_bits();
        if whole {
            self.received.clone_from(block);
            self.count_systematic();
        }
        whole
    }

    pub(crate) fn awaits_systematic_block(&self) -> bool {
        self.stage == Stage::Systematic
            && self.received.is_empty()
            && self.code.max_length >= self.code.word_bits() as u64
    }

    /// Goes on from a belief that is at its start. That may meet the target already.
    pub(crate) fn begin_partitions(&mut self) -> Status {
        self.stage = Stage::Partitions;
        let status = self.form.belief().status();
        self.check_stop(status.error_odds);
        status
    }

    /// Whether message bits are missing, because the systematic phase is under way or was cut short.
    pub(crate) fn lacks_systematic_bits(&self) -> bool {
        self.code.is_systematic() && self.received.len() < self.code.word_bits()
    }

    pub(crate) fn length(&self) -> u64 {
        self.code.max_length - self.left
    }

    /// The symbols still to come before the next echo is needed.
    pub(crate) fn packet_length(&self) -> usize {
        match self.stage {
            Stage::Systematic => {
                (self.code.word_bits() - self.received.len()).min(self.left as usize)
            }
            Stage::Between | Stage::Partitions => self.form.belief().packet_length(),
            Stage::Finished => 0,
        }
    }

    pub(crate) fn check_packet(&self, packet: &Bits) -> Result<(), Error> {
        match (packet.len(), self.packet_length()) {
            (_, 0) => Err(Error::FrameEnded),
            (found, expected) if found != expected => Err(Error::PacketLength { found, expected }),
            _ => Ok(()),
        }
    }

    /// The packets that have been received whole.
    pub(crate) fn rounds(&self) -> u64 {
        let systematic = self.code.is_systematic() && self.stage != Stage::Systematic;
        let symbols = self.length() - self.received.len() as u64;
        u64::from(systematic) + symbols - self.inner_symbols
    }

    /// The received symbols that differ from those of `word`, which is this end's own or the
    /// leader. After a systematic phase, a word is its error pattern.
    pub(crate) fn flips(&self, word: &Bits) -> Option<u64> {
        if let Form::Levels(levels) = &self.form {
            return Some(levels.disagreements());
        }
        // No other engine keeps that number for every word, so send the word again.
        let mut again = Self::new(&self.code);
        again.aim(self.target);
        let sender = again.form.belief_mut();
        sender.follow(word).ok()?;
        let mut flips = if self.code.is_systematic() { word.count_ones() } else { 0 };
        for received in self.later.iter() {
            flips += usize::from(sender.status().symbol? != received);
            sender.update(received);
        }
        Some(flips as u64)
    }

    pub(crate) fn meets_target(&self, error_odds: f64) -> bool {
        error_odds <= self.stopping_odds
    }

    fn count_systematic(&mut self) {
        self.left = self.code.max_length - self.received.len() as u64;
        if !self.lacks_systematic_bits() {
            self.stage = Stage::Between;
        } else if self.left == 0 {
            self.stage = Stage::Finished;
        }
    }

    #[inline]
    fn check_stop(&mut self, error_odds: f64) {
        if self.meets_target(error_odds) || self.left == 0 {
            cold_path();
            self.stage = Stage::Finished;
        }
    }
}
