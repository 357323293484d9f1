//! A packet that is done, and how its masses stand for counts of indices.
//!
//! The free symbols are taken in from the last to the first. *Position* i is the point at which
//! those from i on are in. A level's indices there are, in this order: the messages that agree with
//! symbol i, those that disagree, and the blocks with i free bits.
//!
//! Masses are rounded to nearest. A count is a mass times a margin that grows with every
//! [`Moment`], by more than rounding can take away, so it is never under the sum of its parts.

use std::ops::Range;

use super::symbols::FAR;
use super::tables::Tables;
use crate::blocks::{Block, Packet};
use crate::wide::Wide;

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
    /// No mass was ever in a level before this.
    pub(super) top: usize,
    /// The first level that the trim kept, and whether any mass was folded into it.
    pub(super) kept_top: usize,
    pub(super) folds: bool,
    /// Where [`Record::rows`] has the masses that it kept, in the units of the next stage.
    pub(super) kept: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// Landings count from the least of them. A block that was left out has [`FAR`].
    pub(super) packet: Packet,
    pub(super) steps: Vec<i16>,
    /// A flip at odds under this is left out.
    pub(super) least_odds: f64,
    /// What the margin gains at each moment.
    pub(super) tick: f64,
    pub(super) stages: Vec<Stage>,
    pub(super) rows: Vec<f64>,
}

impl Record {
    /// The size of the LLR at `position` and the odds of its flip. Both are 0 if a flip is left out.
    #[inline(always)]
    pub(super) fn symbol(&self, position: usize, tables: &Tables) -> (usize, f64) {
        let size = self.steps[position].unsigned_abs();
        let odds = tables.flip_odds(size);
        if odds < self.least_odds { (0, 0.0) } else { (size.into(), odds) }
    }

    #[inline(always)]
    pub(super) fn margin(&self, position: usize, moment: Moment) -> f64 {
        let moments = 3 * (self.packet.shape.room() - position) + moment as usize + 1;
        1.0 + moments as i64 as f64 * self.tick
    }

    /// The mass of the copies of `block`, in units of 2^`scale`.
    #[inline(always)]
    pub(super) fn mass(block: &Block, scale: i64, tables: &Tables) -> f64 {
        let weight = tables.ratio.get(block.landing as usize);
        let exponent = weight.exponent + i64::from(block.shift) - i64::from(block.free);
        Wide::normal(f64::from(block.size) * weight.mantissa, exponent).in_units(scale)
    }

    /// The blocks that join `level` at `position`, by their numbers.
    #[inline(always)]
    pub(super) fn joining(
        &self,
        position: usize,
        level: usize,
    ) -> impl Iterator<Item = (usize, &Block)> {
        debug_assert!(level < FAR as usize);
        let blocks = self.packet.blocks.iter().enumerate();
        blocks.filter(move |(_, block)| {
            block.landing == level as u32 && block.free == position as u32
        })
    }
}

impl Stage {
    /// The indices of `level`, which has this `mass`. What takes the count drops its fraction.
    #[inline(always)]
    pub(super) fn count(&self, mass: f64, level: usize, margin: f64, tables: &Tables) -> Wide {
        let weight = tables.ratio.get(level);
        Wide::new(mass * margin / weight.mantissa, self.scale - weight.exponent)
    }
}
