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
    /// Its block in the packet under way, unless it is lost.
    pub(super) block: Option<usize>,
    /// What it sends in that packet, without the mask.
    pub(super) codeword: Bits,
    /// Whether it has the first index of the window.
    pub(super) leads: bool,
    /// The free bits of that block. It is in the row at this position and under.
    free: usize,
}

impl Follower {
    pub(super) fn new(k: usize) -> Self {
        let place = Place { level: 0, index: Index::zero(k) };
        Self { place, block: None, codeword: Bits::default(), leads: false, free: 0 }
    }

    /// Takes `message` into the systematic `packet`.
    pub(super) fn begin(&mut self, message: &Bits, packet: &Packet) {
        self.place.level = 0;
        self.place.index.set(message);
        self.leads = self.place.index.is_zero();
        self.block = Some(self.place.enter(packet, &mut self.codeword));
    }

    /// Notes where the last packet has left it.
    pub(super) fn settle(&mut self, is_lost: bool) {
        self.block = self.block.filter(|_| !is_lost);
        self.leads = self.block.is_some() && self.place.level == 0 && self.place.index.is_zero();
    }

    /// Finds the codeword in the next `packet`.
    pub(super) fn enter(&mut self, packet: &Packet) {
        match &mut self.block {
            Some(number) => *number = self.place.enter(packet, &mut self.codeword),
            None => self.codeword.fill(packet.shape.size, |_| u64::MAX),
        }
    }

    /// Goes to where its block has landed, behind the blocks that join there before it. The
    /// codeword becomes the pattern of errors.
    #[inline(always)]
    pub(super) fn land(&mut self, record: &Record) {
        self.block = self.block.filter(|&number| record.packet.blocks[number].landing < FAR);
        let Some(own) = self.block else { return };
        let block = &record.packet.blocks[own];
        (self.place.level, self.free) = (block.landing as usize, block.free as usize);
        let joining = record.joining(self.free, self.place.level);
        for (_, earlier) in joining.take_while(|&(number, _)| number < own) {
            self.place.index.add_count(earlier.copies());
        }
        self.codeword.xor(&record.packet.received);
    }

    /// Joins `row` if this is its `position`. No block has joined there yet.
    #[inline(always)]
    pub(super) fn join(
        &mut self,
        position: usize,
        row: &Row,
        stage: &Stage,
        record: &Record,
        tables: &Tables,
    ) {
        if self.block.is_some() && position == self.free {
            self.skip(
                self.place.level,
                row,
                record.margin(position, Moment::Spread),
                stage,
                tables,
            );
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
        if self.block.is_some() && position < self.free && self.codeword.get(position) == Some(true)
        {
            let (size, odds) = record.symbol(position, tables);
            if odds * row.get(self.place.level) < LEAST_MASS {
                self.block = None;
            }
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
        let (position, level) = (stage.positions.start, self.place.level);
        if self.block.is_none() || position > self.free {
            return;
        }
        if level >= stage.kept_top + stage.kept.len() || row.get(level) < LEAST_MASS {
            self.block = None;
            return;
        }
        for nearer in level + 1..=stage.kept_top {
            self.skip(nearer, row, record.margin(position, Moment::Joined), stage, tables);
        }
        self.place.level =
            level.max(stage.kept_top) - if position == 0 { stage.kept_top } else { 0 };
    }

    /// Moves behind the indices that `row` has at `level`.
    #[inline(always)]
    fn skip(&mut self, level: usize, row: &Row, margin: f64, stage: &Stage, tables: &Tables) {
        self.place.index.add_count(stage.count(row.get(level), level, margin, tables));
    }
}
