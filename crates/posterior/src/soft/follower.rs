//! The sender's way through a packet, beside the masses that number its message anew.

use super::record::{Moment, Record, Stage};
use super::row::Row;
use super::symbols::FAR;
use super::tables::Tables;
use crate::Bits;
use crate::blocks::{Packet, Place};
use crate::index::Index;
use crate::wide::power_of_two;

/// A message is lost in a level of less mass, where underflow could break the counts.
const LEAST_MASS: f64 = power_of_two(-640);

#[derive(Clone, Debug)]
pub(super) struct Follower {
    pub(super) place: Place,
    /// Whether it has fallen out of the window. Its place then means nothing.
    pub(super) is_lost: bool,
    /// Whether it has the first index of the window.
    pub(super) leads: bool,
    /// What it sends in the packet under way, without the mask.
    pub(super) codeword: Bits,
    /// Its block in that packet, unless it is in the tail or lost.
    block: Option<usize>,
    /// Its free bits. It is in the row at this position and under.
    free: usize,
}

impl Follower {
    pub(super) fn new(k: usize) -> Self {
        let place = Place { level: 0, index: Index::zero(k) };
        Self { place, is_lost: true, leads: false, codeword: Bits::default(), block: None, free: 0 }
    }

    /// Takes `message` into the systematic `packet`.
    pub(super) fn begin(&mut self, message: &Bits, packet: &Packet) {
        (self.place.level, self.is_lost) = (0, false);
        self.place.index.set(message);
        self.settle(false);
        self.enter(packet, 1);
    }

    /// Notes where the last packet has left it, and whether that has lost the whole window.
    pub(super) fn settle(&mut self, all_is_lost: bool) {
        self.is_lost |= all_is_lost;
        self.leads = !self.is_lost && self.place.level == 0 && self.place.index.is_zero();
    }

    /// Finds the codeword in the next `packet`, whose blocks cover the levels before the `tail`.
    pub(super) fn enter(&mut self, packet: &Packet, tail: usize) {
        let has_block = !self.is_lost && self.place.level < tail;
        self.block = has_block.then(|| self.place.enter(packet, &mut self.codeword));
        if !has_block {
            self.codeword.fill(packet.shape.size, |_| u64::MAX);
        }
    }

    /// Goes to where it has landed, unless no block of its free bits goes on. The codeword becomes
    /// the pattern of errors.
    #[inline(always)]
    pub(super) fn land(&mut self, record: &Record, most_free: usize) {
        let landing = match self.block.map(|number| &record.packet.blocks[number]) {
            _ if self.is_lost => None,
            Some(block) => {
                (block.landing < FAR).then_some((block.landing as usize, block.free as usize))
            }
            None => record.tail_landing.map(|level| (level + self.place.level - record.tail, 0)),
        };
        match landing {
            Some((level, free)) if free <= most_free => {
                (self.place.level, self.free) = (level, free);
            }
            _ => self.is_lost = true,
        }
        self.codeword.xor(&record.packet.received);
    }

    /// If it joins `row` at this `position`, goes behind what is there before any block has joined.
    #[inline(always)]
    pub(super) fn pass_row(
        &mut self,
        position: usize,
        row: &Row,
        stage: &Stage,
        record: &Record,
        tables: &Tables,
    ) {
        if !self.is_lost && position == self.free {
            self.skip(
                self.place.level,
                row,
                record.margin(position, Moment::Spread),
                stage,
                tables,
            );
        }
    }

    /// Then goes behind the blocks that have joined there before it.
    #[inline(always)]
    pub(super) fn pass_blocks(&mut self, position: usize, record: &Record) {
        if !self.is_lost && position == self.free {
            self.is_lost = self.block.is_some_and(|own| record.packet.blocks[own].landing >= FAR);
            for earlier in
                record.joining(position, self.place.level, self.block.map_or(0, |own| own + 1))
            {
                self.place.index.add_count(earlier.copies());
            }
        }
    }

    /// Takes the symbol at `position`, which is yet to spread `row`.
    #[inline(always)]
    pub(super) fn pass_symbol(
        &mut self,
        position: usize,
        row: &Row,
        stage: &Stage,
        record: &Record,
        tables: &Tables,
    ) {
        if !self.is_lost && position < self.free && self.codeword.get(position) == Some(true) {
            let (size, odds) = record.symbol(position, tables);
            self.is_lost = odds * row.get(self.place.level) < LEAST_MASS;
            self.place.level += size;
            self.skip(
                self.place.level,
                row,
                record.margin(position + 1, Moment::Trimmed),
                stage,
                tables,
            );
        }
    }

    /// Takes the trim of `row` that ends `stage`. Folded levels come after the one that takes them,
    /// the nearest first. After the last stage, levels count from the top of the new window.
    #[inline(always)]
    pub(super) fn pass_trim(&mut self, row: &Row, stage: &Stage, record: &Record, tables: &Tables) {
        let (position, level, top) = (stage.positions.start, self.place.level, stage.kept.start);
        if self.is_lost || position > self.free {
            return;
        }
        self.is_lost = level >= stage.kept.end || row.get(level) < LEAST_MASS;
        for nearer in level + 1..top + 1 {
            self.skip(nearer, row, record.margin(position, Moment::Joined), stage, tables);
        }
        self.place.level = level.max(top) - if position == 0 { top } else { 0 };
    }

    /// Moves behind the indices that `row` has at `level`.
    #[inline(always)]
    fn skip(&mut self, level: usize, row: &Row, margin: f64, stage: &Stage, tables: &Tables) {
        self.place.index.add_count(stage.count(row.get(level), level, margin, tables));
    }
}
