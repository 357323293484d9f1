//! A packet that is done, and how its masses stand for counts of indices.
//!
//! The free symbols are taken in from the last to the first. *Position* i is the point at which
//! those from i on are in. A level's indices there are, in this order: the messages that agree with
//! symbol i, those that disagree, the blocks with i free bits, and at position 0 the tail.
//!
//! Masses are rounded to nearest. A count is a mass times a margin that grows with every
//! [`Moment`], by more than rounding can take away, so it is never under the sum of its parts.

use std::ops::Range;

use super::tables::Tables;
use crate::blocks::{Block, Packet};
use crate::wide::Wide;

/// More than the units in the last place by which the weights of two levels can stray from each other,
/// but for what the distance from level 0 adds.
const WEIGHT_ERROR: usize = 1 << 14;

/// A point in the work at one position.
#[derive(Clone, Copy)]
pub(super) enum Moment {
    /// Its symbol is in.
    Spread,
    /// So are its blocks.
    Joined,
    /// The ends of the row have been trimmed, if a stage ends there.
    Trimmed,
}

/// A run of positions whose masses have one unit. The row is trimmed after each.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub(super) positions: Range<usize>,
    /// A mass is in units of 2^this, where an index of level 0 weighs 1.
    pub(super) scale: i64,
    /// The levels that the trim kept.
    pub(super) kept: Range<usize>,
    /// Where [`Record::rows`] has the masses that became the first of them. Unless the stage is the
    /// last, the masses that were kept come next, in the units of the next stage.
    folded: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// A block that was left out has a landing of `FAR` or more, or more free bits than any stage.
    pub(super) packet: Packet,
    pub(super) steps: Vec<i16>,
    /// The first level of the tail, and its landing unless it was left out.
    pub(super) tail: usize,
    pub(super) tail_landing: Option<usize>,
    pub(super) stages: Vec<Stage>,
    pub(super) rows: Vec<f64>,
    /// A flip of this many steps or more is left out.
    unlikely: u16,
    /// What the margin gains at each moment.
    tick: f64,
}

impl Record {
    /// Makes ready for the stages of its packet, which has landed from level `nearest` on.
    /// They leave out flips at odds under 2^`least_bits`.
    #[inline(always)]
    pub(super) fn begin(&mut self, nearest: usize, least_bits: i64, tables: &Tables) {
        self.unlikely = tables.size_for(least_bits);
        self.tick = (self.packet.blocks.len() + WEIGHT_ERROR + nearest / 512) as f64 * f64::EPSILON;
        self.stages.clear();
        self.rows.clear();
    }

    #[inline(always)]
    pub(super) fn size(&self, position: usize) -> u16 {
        self.steps[position].unsigned_abs()
    }

    /// The size of the LLR at `position` and the odds of its flip. Both are 0 if a flip is left out.
    #[inline(always)]
    pub(super) fn symbol(&self, position: usize, tables: &Tables) -> (usize, f64) {
        let size = self.size(position);
        if size < self.unlikely { (size.into(), tables.flip_odds(size)) } else { (0, 0.0) }
    }

    /// The sum of those sizes, for these `symbols`.
    #[inline(always)]
    pub(super) fn reach(&self, symbols: Range<usize>) -> usize {
        let sizes = self.steps[symbols].iter().map(|steps| steps.unsigned_abs());
        sizes.map(|size| if size < self.unlikely { size.into() } else { 0 }).sum::<u32>() as usize
    }

    #[inline(always)]
    pub(super) fn margin(&self, position: usize, moment: Moment) -> f64 {
        let moments = 3 * (self.packet.shape.room() - position) + moment as usize + 1;
        1.0 + moments as i64 as f64 * self.tick
    }

    /// The mass of the copies of `block`, where it has landed.
    #[inline(always)]
    pub(super) fn mass(block: &Block, tables: &Tables) -> Wide {
        let weight = tables.ratio.get(block.landing as usize);
        let exponent = weight.exponent + i64::from(block.shift) - i64::from(block.free);
        Wide::normal(f64::from(block.size) * weight.mantissa, exponent)
    }

    /// The blocks that join `level` at `position`, in their order: by falling number, down to `last`.
    #[inline(always)]
    pub(super) fn joining(
        &self,
        position: usize,
        level: usize,
        last: usize,
    ) -> impl Iterator<Item = &Block> {
        let joins =
            move |block: &&Block| block.landing == level as u32 && block.free == position as u32;
        self.packet.blocks[last..].iter().rev().filter(joins)
    }

    /// Notes the `masses` of the levels up to the first that `stage` keeps.
    #[inline(always)]
    pub(super) fn keep_fold(&mut self, stage: &mut Stage, masses: &[f64]) {
        stage.folded = self.rows.len()..self.rows.len() + masses.len();
        self.rows.extend(masses);
    }

    pub(super) fn folded_masses(&self, stage: &Stage) -> &[f64] {
        &self.rows[stage.folded.clone()]
    }

    #[inline(always)]
    pub(super) fn kept_masses(&self, stage: &Stage) -> &[f64] {
        &self.rows[stage.folded.end..][..stage.kept.len()]
    }
}

impl Stage {
    pub(super) fn new(positions: Range<usize>, scale: i64) -> Self {
        Self { positions, scale, kept: 0..0, folded: 0..0 }
    }

    /// Its positions that take in a symbol: all but the very first of a packet.
    #[inline(always)]
    pub(super) fn symbols(&self, before: Option<&Self>) -> Range<usize> {
        self.positions.start..self.positions.end - usize::from(before.is_none())
    }

    /// The indices of `level`, which has this `mass`. What takes the count drops its fraction.
    #[inline(always)]
    pub(super) fn count(&self, mass: f64, level: usize, margin: f64, tables: &Tables) -> Wide {
        let weight = tables.ratio.get(level);
        Wide::new(mass * margin / weight.mantissa, self.scale - weight.exponent)
    }
}
