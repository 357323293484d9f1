//! Steps 4 and 7 of the protocol: the sender's codeword, and its place's way through the update.

use super::landing::Landing;
use super::stage::{Counter, Moment};
use crate::Bits;
use crate::blocks::{Packet, Place};
use crate::index::Index;
use crate::wide::power_of_two;

/// A message is lost in a level of less mass, where underflow could break the counts.
const LEAST_MASS: f64 = power_of_two(-640);

#[derive(Clone, Debug)]
pub(super) struct Sender {
    pub(super) word: Bits,
    pub(super) place: Place,
    /// Whether the word is out of the window. Its place then means nothing.
    pub(super) is_lost: bool,
    /// Whether the word has the first index of the window.
    pub(super) leads: bool,
    /// What the word sends in the packet under way, without the mask.
    pub(super) codeword: Bits,
    /// The block of the word in that packet, unless the word is in the tail or lost.
    block: Option<usize>,
    /// The free bits of that block. The word is in the row at this position and under.
    free: usize,
    /// The free symbols of the codeword that arrived flipped.
    flips: Bits,
}

impl Sender {
    pub(super) fn new(k: usize) -> Self {
        Self {
            word: Bits::default(),
            place: Place { level: 0, index: Index::zero(k) },
            is_lost: true,
            leads: false,
            codeword: Bits::default(),
            block: None,
            free: 0,
            flips: Bits::default(),
        }
    }

    /// Takes the word into the systematic `packet`.
    pub(super) fn begin(&mut self, packet: &Packet) {
        (self.place.level, self.is_lost) = (0, false);
        self.place.index.set(&self.word);
        self.settle();
        self.enter(packet);
    }

    /// Finds the codeword in the next `packet`.
    pub(super) fn enter(&mut self, packet: &Packet) {
        if self.is_lost || self.place.level >= packet.tail {
            self.block = None;
            self.codeword.fill(packet.shape.length, |_| u64::MAX);
        } else {
            self.block = Some(self.place.enter(packet, &mut self.codeword));
        }
    }

    /// Goes to the landing of its block, or of its level of the tail. It is lost unless that goes on.
    #[inline(always)]
    pub(super) fn go_to_landing(&mut self, packet: &Packet, landing: &Landing) {
        if self.is_lost {
            return;
        }
        if let Some(number) = self.block {
            let block = &packet.blocks[number];
            if landing.goes_on(number, block) {
                (self.place.level, self.free) = (block.landing as usize, block.free as usize);
            } else {
                self.is_lost = true;
            }
        } else if let Some(tail) = landing.tail {
            (self.place.level, self.free) = (tail.landing + self.place.level - tail.first, 0);
        } else {
            self.is_lost = true;
        }
        self.flips.clone_from(&self.codeword);
        self.flips.xor(&packet.received);
        self.flips.truncate(self.free);
    }

    /// Blocks are about to join the row at `position`. If its own is one, it goes behind the indices
    /// that its level has already, and behind the blocks that join that level first.
    #[inline(always)]
    pub(super) fn join_row(
        &mut self,
        position: usize,
        counter: Counter,
        packet: &Packet,
        landing: &Landing,
    ) {
        if self.is_lost || position != self.free {
            return;
        }
        let Place { level, ref mut index } = self.place;
        index.add_count(counter.count(level, Moment::Spread(position)));
        for block in landing.joining(position, counter.stage) {
            let number = block.number as usize;
            if Some(number) == self.block {
                break;
            }
            if block.level as usize == level {
                index.add_count(packet.blocks[number].copies());
            }
        }
    }

    /// The symbol at `position` is about to spread the row. If it arrived flipped, the word moves down
    /// by its size, and goes behind the indices that agree with it there.
    #[inline(always)]
    pub(super) fn pass_symbol(&mut self, position: usize, counter: Counter) {
        if self.flips.get(position) != Some(true) || self.is_lost {
            return;
        }
        let flip = counter.reading.flip(position);
        self.is_lost = flip.odds * counter.row.get(self.place.level) < LEAST_MASS;
        self.place.level += flip.size;
        self.place.index.add_count(counter.count(self.place.level, Moment::Trimmed(position + 1)));
    }

    /// The row is about to be trimmed. Folded levels come after the one that takes them, the nearest
    /// first. After the last stage, levels count from the top of the new window.
    #[inline(always)]
    pub(super) fn pass_trim(&mut self, counter: Counter) {
        let (stage, level) = (counter.stage, self.place.level);
        let (position, first) = (stage.positions.start, stage.kept.start);
        if self.is_lost || position > self.free {
            return;
        }
        self.is_lost = level >= stage.kept.end || counter.row.get(level) < LEAST_MASS;
        for nearer in level + 1..first + 1 {
            self.place.index.add_count(counter.count(nearer, Moment::Joined(position)));
        }
        self.place.level = level.max(first);
        if stage.is_last() {
            self.place.level -= first;
        }
    }

    /// Notes whether the word leads, once its place has moved.
    pub(super) fn settle(&mut self) {
        self.leads = !self.is_lost && self.place.level == 0 && self.place.index.is_zero();
    }
}
