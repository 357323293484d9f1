//! How the masses of a row stand for counts of indices.
//!
//! The free symbols are taken in from the last to the first. *Position* i is the point at which
//! those from i on are in. A level's indices there are, in this order: the messages that agree with
//! symbol i, those that disagree, the blocks with i free bits, and at position 0 the tail.
//!
//! Masses are rounded to nearest. A count is a mass times a margin that grows with every
//! [`Moment`], by more than rounding can take away, so it is never under the sum of its parts.

use std::ops::Range;

use super::row::{Flip, Row};
use super::tables::Tables;
use crate::blocks::Packet;
use crate::wide::Wide;

/// Bounds the error in the ratio of two levels' weights, in units in the last place. Every 512
/// levels before the first landing add one more.
const WEIGHT_ERROR: usize = 1 << 14;
/// A block or a flip is left out from this many bits under a light level.
const SKIP_BITS: i64 = 8;

/// A point in the work at position i.
#[derive(Clone, Copy)]
pub(super) enum Moment {
    /// P_i: symbol i has spread the row.
    Spread(usize),
    /// J_i: the blocks of i free bits have joined the row.
    Joined(usize),
    /// Q_i: the ends of the row have been trimmed, if a stage ends there.
    Trimmed(usize),
}

/// A run of positions whose masses have one unit. The row is trimmed after each.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub(super) positions: Range<usize>,
    /// The end of the positions that take in a symbol, as all do but the very first of a packet.
    pub(super) symbols_end: usize,
    /// u. A mass is in units of 2^this, where an index of level 0 weighs 1.
    pub(super) scale: i64,
    /// The levels that the trim kept, from the protocol's `first` to its `last`.
    pub(super) kept: Range<usize>,
}

impl Stage {
    #[inline(always)]
    pub(super) fn symbols(&self) -> Range<usize> {
        self.positions.start..self.symbols_end
    }

    #[inline(always)]
    pub(super) fn is_last(&self) -> bool {
        self.positions.start == 0
    }
}

/// What is too unlikely to matter in a frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thresholds {
    /// The error odds at which the frame ends.
    pub(super) target: f64,
    /// A level is light under 2^this of the mass.
    pub(super) light: i64,
}

impl Thresholds {
    /// A block is left out under 2^this of the heaviest, and a flip at odds under 2^this.
    #[inline(always)]
    pub(super) fn skipped(self) -> i64 {
        self.light - SKIP_BITS
    }
}

/// What the update of one packet rounds, and what it leaves out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Precision {
    /// A flip of this many steps or more is unlikely.
    unlikely: u16,
    /// The margin is 1 at this position, and gains this much with each moment.
    room: usize,
    gain: f64,
}

impl Precision {
    /// For a `packet` that has landed from level `nearest` on.
    #[inline(always)]
    pub(super) fn new(
        packet: &Packet,
        nearest: usize,
        thresholds: Thresholds,
        tables: &Tables,
    ) -> Self {
        let gain = (packet.blocks.len() + WEIGHT_ERROR + nearest / 512) as f64 * f64::EPSILON;
        Self { unlikely: tables.size_for(thresholds.skipped()), room: packet.shape.room(), gain }
    }

    #[inline(always)]
    pub(super) fn margin(&self, moment: Moment) -> f64 {
        let moments = match moment {
            Moment::Spread(position) => 3 * (self.room - position) + 1,
            Moment::Joined(position) => 3 * (self.room - position) + 2,
            Moment::Trimmed(position) => 3 * (self.room - position) + 3,
        };
        1.0 + moments as i64 as f64 * self.gain
    }
}

/// A packet's LLRs as the update takes them. The sender and the receiver count indices through it,
/// so they come to the same numbers.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub(super) steps: &'a [i16],
    pub(super) precision: Precision,
    pub(super) tables: &'a Tables,
}

impl Reading<'_> {
    /// The flip of the symbol at `position`.
    #[inline(always)]
    pub(super) fn flip(&self, position: usize) -> Flip {
        let size = self.steps[position].unsigned_abs();
        if size < self.precision.unlikely {
            Flip { size: size.into(), odds: self.tables.flip_odds(size) }
        } else {
            std::hint::cold_path();
            Flip::UNLIKELY
        }
    }

    /// The odds of that flip, even if it is unlikely.
    #[inline(always)]
    pub(super) fn true_odds(&self, position: usize) -> f64 {
        self.tables.flip_odds(self.steps[position].unsigned_abs())
    }

    /// The sizes of the flips of these `symbols`.
    #[inline(always)]
    pub(super) fn sizes(&self, symbols: Range<usize>) -> impl Iterator<Item = u32> {
        let unlikely = self.precision.unlikely;
        let sizes = self.steps[symbols].iter().map(|steps| steps.unsigned_abs());
        sizes.map(move |size| if size < unlikely { size.into() } else { 0 })
    }

    /// The protocol's `count`: the indices of a `level` that has this `mass` at a `moment` of
    /// `stage`. What takes the count drops its fraction.
    #[inline(always)]
    pub(super) fn count(&self, stage: &Stage, mass: f64, level: usize, moment: Moment) -> Wide {
        let (weight, margin) = (self.tables.ratio.get(level), self.precision.margin(moment));
        Wide::new(mass * margin / weight.mantissa, stage.scale - weight.exponent)
    }
}

/// Counts the indices of the row as it stands in an update.
#[derive(Clone, Copy)]
pub(super) struct Counter<'a> {
    pub(super) row: &'a Row,
    pub(super) stage: &'a Stage,
    pub(super) reading: &'a Reading<'a>,
}

impl<'a> Counter<'a> {
    #[inline(always)]
    pub(super) fn new(row: &'a Row, stage: &'a Stage, reading: &'a Reading<'a>) -> Self {
        Self { row, stage, reading }
    }

    /// The indices of `level`. The row must be that of this `moment`.
    #[inline(always)]
    pub(super) fn count(self, level: usize, moment: Moment) -> Wide {
        self.reading.count(self.stage, self.row.get(level), level, moment)
    }
}
