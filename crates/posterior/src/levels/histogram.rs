//! The histogram of disagreements under TOP: the engine's hot loop.
//!
//! A message that has disagreed with d received symbols has a posterior proportional to r^d. TOP
//! cuts one level d, the pivot. The levels above it and the cut are S0; the rest of the pivot and
//! the levels below it are S1. A received symbol adds 1 to d for the whole side that disagrees:
//!
//! | received | the pivot becomes | the level under it becomes |
//! |---|---|---|
//! | 0 | the cut | the rest |
//! | 1 | the rest, then the level from above | the cut, then the level from below |
//!
//! Each side is a stack, so the other levels shift without being touched.

use std::hint::cold_path;

use super::count::{LEAST_MASS, MOST_MASS, SCALE_STEP, half_within, join, rescale};
use super::stack::{Level, Scaled, Stack};

/// The level that holds the median. Masses are in units where one of its messages weighs 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pivot {
    /// d, its number of disagreements.
    pub(super) level: i32,
    /// N, its number of messages.
    pub(super) count: f64,
    /// A, the mass of the more likely levels.
    pub(super) above: f64,
    /// B, the mass of the less likely levels.
    pub(super) below: f64,
    /// The three numbers are in units of 2^scale.
    pub(super) scale: i32,
}

impl Pivot {
    #[inline(always)]
    pub(super) fn total(&self) -> f64 {
        self.above + (self.count + self.below)
    }

    /// Whether one message leads, and the odds against it are at most `odds`, which is at most 1.
    #[inline(always)]
    pub(super) fn is_sure(&self, odds: f64) -> bool {
        self.below <= odds && {
            cold_path();
            self.count == 1.0 && self.above == 0.0
        }
    }
}

/// How the pivot is divided for one symbol.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub(super) level: i32,
    pub(super) count: f64,
    /// The first `cut` indices of the pivot are in S0, and the rest are in S1.
    pub(super) cut: f64,
    pub(super) scale: i32,
}

#[derive(Clone, Debug)]
pub(super) struct Histogram {
    /// r, the weight of a message relative to one in the level above.
    pub(super) ratio: f64,
    pub(super) inverse_ratio: f64,
    pub(super) log_ratio: f64,
    pub(super) above: Stack,
    pub(super) pivot: Pivot,
    pub(super) below: Stack,
    pub(super) cut: f64,
    start: Pivot,
}

impl Histogram {
    /// Takes levels around a first guess at the pivot, each side with its furthest level first.
    pub(super) fn new(ratio: f64, above: Vec<Scaled>, start: Pivot, below: Vec<Scaled>) -> Self {
        let (above, below) = (Stack::new(above, start.scale), Stack::new(below, start.scale));
        let (inverse_ratio, log_ratio) = (1.0 / ratio, libm::log2(ratio));
        let mut histogram =
            Self { ratio, inverse_ratio, log_ratio, above, pivot: start, below, cut: 0.0, start };
        histogram.restart();
        histogram
    }

    pub(super) fn restart(&mut self) {
        self.above.restart();
        self.below.restart();
        self.settle(self.start);
    }

    #[inline(always)]
    pub(super) fn split(&self) -> Split {
        let Pivot { level, count, scale, .. } = self.pivot;
        Split { level, count, cut: self.cut, scale }
    }

    /// P0 - P1.
    #[inline(always)]
    pub(super) fn imbalance(&self) -> f64 {
        2.0 * (self.pivot.above + self.cut) / self.pivot.total() - 1.0
    }

    #[inline(always)]
    pub(super) fn update(&mut self, received: bool) {
        let scale = self.pivot.scale;
        let pivot = if received {
            let from_above = self.above.pop(scale);
            let under = self.below.top(scale);
            under.count = join(self.cut, under.count);
            Pivot {
                count: join(self.pivot.count - self.cut, from_above.count),
                above: from_above.beyond,
                below: (under.count + under.beyond) * self.ratio,
                ..self.pivot
            }
        } else {
            let below = self.push_below(self.pivot.count - self.cut, self.pivot.below);
            Pivot { count: self.cut, below, ..self.pivot }
        };
        let pivot = self.refine(pivot);
        self.settle(pivot);
    }

    /// Moves the pivot to the median and cuts it as near to half of the mass as it can be cut.
    #[inline(always)]
    fn settle(&mut self, mut pivot: Pivot) {
        while pivot.above >= pivot.count + pivot.below {
            pivot = self.move_up(pivot);
        }
        while pivot.below > pivot.count + pivot.above {
            pivot = self.move_down(pivot);
        }
        self.cut = half_within(pivot.count + pivot.below - pivot.above, pivot.count);
        self.pivot = pivot;
    }

    #[inline(always)]
    fn move_up(&mut self, Pivot { level, count, below, scale, .. }: Pivot) -> Pivot {
        let below = self.push_below(count, below);
        let next = self.above.pop(scale);
        self.refine(Pivot { level: level - 1, count: next.count, above: next.beyond, below, scale })
    }

    #[inline(always)]
    fn move_down(&mut self, Pivot { level, count, above, scale, .. }: Pivot) -> Pivot {
        self.above.push(Level { count, beyond: above });
        let above = (count + above) * self.inverse_ratio;
        let next = self.below.pop(scale);
        let pivot = Pivot { level: level + 1, count: next.count, above, below: next.beyond, scale };
        if next.count + next.beyond < MOST_MASS { pivot } else { self.rescale(pivot, SCALE_STEP) }
    }

    /// Puts a level under the pivot, and returns the new mass below.
    #[inline(always)]
    fn push_below(&mut self, count: f64, beyond: f64) -> f64 {
        self.below.push(Level { count, beyond });
        (count + beyond) * self.ratio
    }

    #[inline(always)]
    fn refine(&mut self, pivot: Pivot) -> Pivot {
        let fine = pivot.scale == 0 || pivot.total() >= LEAST_MASS;
        if fine { pivot } else { self.rescale(pivot, -SCALE_STEP) }
    }

    #[inline(always)]
    fn rescale(&mut self, pivot: Pivot, step: i32) -> Pivot {
        cold_path();
        self.above.park(pivot.scale);
        self.below.park(pivot.scale);
        let scale = pivot.scale + step;
        let convert = |amount| rescale(amount, pivot.scale, scale);
        Pivot {
            count: convert(pivot.count),
            above: convert(pivot.above),
            below: convert(pivot.below),
            scale,
            ..pivot
        }
    }
}
