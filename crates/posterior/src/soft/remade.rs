//! The rows of one stage, made again for the receiver's [way back](super::rewind).
//!
//! That needs the rows in the opposite order to that in which they were made, and only the first row
//! of each stage is kept. The others are made again, but only in the levels that hold mass and that
//! the message can have come from. Those are few, and their masses come out the same to the last bit.

use std::ops::Range;

use super::record::Record;
use super::row::{Flip, Joining};
use super::stage::Reading;
use crate::blocks::lengthen;

/// The masses that are computed side by side, which fill a cache line.
const LANES: usize = 8;

/// For each symbol of a stage, the levels that matter of the row that it spreads.
#[derive(Debug, Default)]
pub(super) struct RemadeRows {
    storage: Vec<f64>,
    /// Where the rows begin in the storage, which is on a cache line.
    start: usize,
    /// The position of the symbol of the first row.
    first_position: usize,
    columns: Columns,
}

/// Which levels a row has.
#[derive(Clone, Copy, Debug, Default)]
struct Columns {
    /// The first columns are empty. They stand for the levels that would flip into the first ones
    /// that hold mass.
    zeros: usize,
    width: usize,
    /// The level of the last column, in which the message has left the stage.
    last_level: usize,
}

impl RemadeRows {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.storage[..])
    }

    /// The mass of `level` before the symbol at `position` spread the row: Q_(i+1).
    #[inline(always)]
    pub(super) fn mass_before(&self, position: usize, level: usize) -> f64 {
        let (width, column) = (self.columns.width, self.columns.of(level));
        let row = position - self.first_position;
        if column < width { self.storage[self.start + row * width + column] } else { 0.0 }
    }

    /// Makes the rows of the stage of this `number`, for a message that has left it in `last_level`.
    #[inline(always)]
    pub(super) fn remake(
        &mut self,
        record: &Record,
        number: usize,
        last_level: usize,
        reading: &Reading,
    ) {
        let trim = &record.trims[number];
        let symbols = trim.stage.symbols();
        // How far up the message can be, or get mass from, before the symbols still to be taken in.
        let mut reach: usize = reading.sizes(symbols.clone()).sum::<u32>() as usize;
        let largest = reading.sizes(symbols.clone()).fold(0, u32::max) as usize;
        let levels_with_mass = last_level + record.folded(trim).len() - trim.stage.kept.start;
        let columns = Columns::new(last_level, levels_with_mass.min(reach + 1), largest);

        let mut rows = self.make_room(symbols.clone(), columns).chunks_exact_mut(columns.width);
        let Some(mut row) = rows.next_back() else { return };
        let mut blocks = record.joined_in(trim);
        row.fill(0.0);
        if number == 0 {
            columns.join(&mut blocks, symbols.end, row);
        } else {
            let before = &record.trims[number - 1];
            columns.restore(record.kept(before), before.stage.kept.start, row);
        }
        for (position, next) in symbols.rev().zip(rows.rev()) {
            let flip = reading.flip(position);
            reach -= flip.size;
            columns.spread(row, flip, reach, next);
            columns.join(&mut blocks, position, next);
            row = next;
        }
    }

    /// The storage for a row for each of the `symbols`.
    #[inline(always)]
    fn make_room(&mut self, symbols: Range<usize>, columns: Columns) -> &mut [f64] {
        let length = symbols.len() * columns.width;
        lengthen(&mut self.storage, length + LANES);
        self.start = (self.storage.as_ptr().addr() / size_of::<f64>()).wrapping_neg() % LANES;
        (self.first_position, self.columns) = (symbols.start, columns);
        &mut self.storage[self.start..][..length]
    }
}

impl Columns {
    /// For this many `levels` up to `last_level`, and flips of up to the `largest` size.
    #[inline(always)]
    fn new(last_level: usize, levels: usize, largest: usize) -> Self {
        let levels = levels.next_multiple_of(LANES);
        let zeros = largest.clamp(1, levels).next_multiple_of(LANES);
        Self { zeros, width: zeros + levels, last_level }
    }

    /// The column of `level`. It is `width` or more if there is none.
    #[inline(always)]
    fn of(self, level: usize) -> usize {
        level.wrapping_add(self.width - 1).wrapping_sub(self.last_level)
    }

    /// Copies into `row` what it has columns for of the `masses`, which begin at level `top`.
    #[inline(always)]
    fn restore(self, masses: &[f64], top: usize, row: &mut [f64]) {
        let first = top.max((self.last_level + 1).saturating_sub(self.width));
        let end = (top + masses.len()).min(self.last_level + 1);
        if first < end {
            row[self.of(first)..][..end - first].copy_from_slice(&masses[first - top..end - top]);
        }
    }

    /// Writes what `flip` makes of `row` into `next`, in the last level and `reach` more.
    #[inline(always)]
    fn spread(self, row: &[f64], flip: Flip, reach: usize, next: &mut [f64]) {
        let first = self.width.saturating_sub((reach + 1).next_multiple_of(LANES)).max(self.zeros);
        if first == self.zeros {
            next[..self.zeros].fill(0.0);
        }
        let agreeing = row[first..].as_chunks::<LANES>().0;
        let flipped = row[first - flip.size.min(self.zeros)..].as_chunks::<LANES>().0;
        let sums = next[first..].as_chunks_mut::<LANES>().0;
        for ((sums, agreeing), flipped) in sums.iter_mut().zip(agreeing).zip(flipped) {
            *sums = std::array::from_fn(|lane| agreeing[lane] + flip.odds * flipped[lane]);
        }
    }

    /// Moves the first of the `blocks` into `row`, as far as they joined at `position`.
    #[inline(always)]
    fn join(self, blocks: &mut &[Joining], position: usize, row: &mut [f64]) {
        while let [block, later @ ..] = *blocks
            && block.free as usize == position
        {
            if let Some(sum) = row.get_mut(self.of(block.level as usize)) {
                *sum += block.mass;
            }
            *blocks = later;
        }
    }
}
