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

use super::count::{LEAST_MASS, MOST_MASS, SCALE_STEP, half_within, join, rescale};
use super::stack::{Level, Stack};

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

    fn rescaled(self, scale: i32) -> Self {
        let [count, above, below] =
            [self.count, self.above, self.below].map(|amount| rescale(amount, self.scale, scale));
        Self { count, above, below, scale, ..self }
    }
}

/// How the pivot is divided for one symbol.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Split {
    pub(super) level: i32,
    /// The first `cut` indices of the pivot are in S0.
    pub(super) cut: f64,
    /// The other `rest` are in S1.
    pub(super) rest: f64,
    pub(super) scale: i32,
}

#[derive(Clone, Debug)]
pub(super) struct Histogram {
    /// r, the weight of a message relative to one in the level above.
    pub(super) ratio: f64,
    pub(super) inverse_ratio: f64,
    pub(super) above: Stack,
    pub(super) pivot: Pivot,
    pub(super) below: Stack,
    pub(super) split: Split,
    start: Pivot,
}

impl Histogram {
    /// Takes levels around a first guess at the pivot, each side with its furthest level first.
    pub(super) fn new(ratio: f64, above: Vec<Level>, start: Pivot, below: Vec<Level>) -> Self {
        let (above, below) = (Stack::new(above), Stack::new(below));
        let (inverse_ratio, split) = (1.0 / ratio, Split::default());
        let mut histogram = Self { ratio, inverse_ratio, above, pivot: start, below, split, start };
        histogram.restart();
        histogram
    }

    pub(super) fn restart(&mut self) {
        self.above.restart();
        self.below.restart();
        self.pivot = self.start;
        self.find_split();
    }

    #[inline(always)]
    pub(super) fn update(&mut self, received: bool) {
        let Split { cut, rest, scale, .. } = self.split;
        if received {
            let from_above = at_scale(self.above.pop(scale), scale);
            let from_below = at_scale(self.below.pop(scale), scale);
            self.pivot.count = join(rest, from_above.count);
            self.pivot.above = from_above.beyond;
            self.push_below(join(cut, from_below.count), from_below.beyond);
        } else {
            self.pivot.count = cut;
            self.push_below(rest, self.pivot.below);
        }
        self.refine_scale();
        self.find_split();
    }

    /// Moves the pivot to the median and cuts it as near to half of the mass as it can be cut.
    #[inline(always)]
    fn find_split(&mut self) {
        while self.pivot.above >= self.pivot.count + self.pivot.below {
            self.move_up();
        }
        while self.pivot.below > self.pivot.count + self.pivot.above {
            self.move_down();
        }
        let Pivot { level, count, above, below, scale } = self.pivot;
        let cut = half_within(count + below - above, count);
        self.split = Split { level, cut, rest: count - cut, scale };
    }

    #[inline(always)]
    fn move_up(&mut self) {
        let Pivot { level, count, below, scale, .. } = self.pivot;
        self.push_below(count, below);
        let next = at_scale(self.above.pop(scale), scale);
        self.pivot =
            Pivot { level: level - 1, count: next.count, above: next.beyond, ..self.pivot };
        self.refine_scale();
    }

    #[inline(always)]
    fn move_down(&mut self) {
        let Pivot { level, count, above, scale, .. } = self.pivot;
        self.above.push(Level { count, beyond: above, scale });
        let next = at_scale(self.below.pop(scale), scale);
        let above = (count + above) * self.inverse_ratio;
        self.pivot =
            Pivot { level: level + 1, count: next.count, above, below: next.beyond, scale };
        if next.count + next.beyond >= MOST_MASS {
            self.change_scale(SCALE_STEP);
        }
    }

    #[inline(always)]
    fn push_below(&mut self, count: f64, beyond: f64) {
        self.below.push(Level { count, beyond, scale: self.pivot.scale });
        self.pivot.below = (count + beyond) * self.ratio;
    }

    #[inline(always)]
    fn refine_scale(&mut self) {
        while self.pivot.scale > 0 && self.pivot.total() < LEAST_MASS {
            self.change_scale(-SCALE_STEP);
        }
    }

    #[cold]
    fn change_scale(&mut self, step: i32) {
        self.pivot = self.pivot.rescaled(self.pivot.scale + step);
    }
}

#[inline(always)]
fn at_scale(level: Level, scale: i32) -> Level {
    #[cold]
    fn convert(level: Level, scale: i32) -> Level {
        let [count, beyond] = [level.count, level.beyond].map(|x| rescale(x, level.scale, scale));
        Level { count, beyond, scale }
    }
    if level.scale == scale { level } else { convert(level, scale) }
}
