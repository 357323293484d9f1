//! The receiver's log, and the walk back through it from the last place to the first.
//!
//! | received | the pivot was made of | the level under it was made of |
//! |---|---|---|
//! | 0 | the cut | the rest |
//! | 1 | the rest, then the level from above | the cut, then the level from below |

use std::hint::select_unpredictable as select;

use super::count::Pieces;
use super::histogram::Split;
use super::place::Place;
use crate::index::Index;

/// A split and the symbol that followed it, packed into 24 bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    count: f64,
    /// Twice the pivot's level, plus the received symbol.
    level_and_symbol: i32,
    scale: i32,
    cut: f64,
}

impl Step {
    #[inline(always)]
    pub(super) fn new(Split { level, count, cut, scale }: Split, received: bool) -> Self {
        Self { count, cut, scale, level_and_symbol: level << 1 | i32::from(received) }
    }

    #[inline(always)]
    fn split(self) -> Split {
        let Self { count, cut, scale, level_and_symbol } = self;
        Split { level: level_and_symbol >> 1, count, cut, scale }
    }

    #[inline(always)]
    fn received(self) -> bool {
        self.level_and_symbol & 1 == 1
    }
}

/// Where the first index of `level` was before the steps of `log`, unless it is an unused one.
#[inline(never)]
pub(super) fn rewind(mut log: &[Step], level: i32, k: usize) -> Option<Place> {
    let mut walk = Walk { level, unused: false };
    // A frame ends with small counts, and a short one has no others. Their index fits a register.
    let mut small = 0;
    while let Some((&step, earlier)) = log.split_last()
        && let Some(pieces) = step.split().small_pieces()
        && small < 1 << 62
    {
        if !walk.passes_by(step) {
            small += walk.undo(step, &pieces, small as u64);
        }
        log = earlier;
    }
    let mut index = Index::zero(k);
    index.add(small, 0);
    for &step in log.iter().rev() {
        if !walk.passes_by(step) {
            let pieces = step.split().pieces();
            let change = walk.undo(step, &pieces, index.quotient(pieces.shift));
            index.add(change, pieces.shift);
        }
    }
    (!walk.unused).then_some(Place { level: walk.level, index })
}

struct Walk {
    level: i32,
    unused: bool,
}

impl Walk {
    /// Undoes a step that moved this level as a whole, and says whether it was such a step.
    #[inline(always)]
    fn passes_by(&mut self, step: Step) -> bool {
        let depth = self.level - step.split().level;
        let whole = !matches!(depth, 0 | 1);
        if whole {
            self.level -= i32::from((depth > 0) != step.received());
        }
        whole
    }

    /// Undoes any other step, and returns what to add to the index. That and `index` are in the
    /// units of `pieces`. The symbol is a fair coin, so the cases are told apart without a branch.
    #[inline(always)]
    fn undo(&mut self, step: Step, &Pieces { cut, rest, .. }: &Pieces, index: u64) -> i64 {
        let (under_pivot, received) = (self.level != step.split().level, step.received());
        let rest_is_first = under_pivot != received;
        let first = select(rest_is_first, rest, cut);
        let past_first = index >= first as u64;
        let joined = past_first & received;
        self.unused |= past_first & !(under_pivot | received);
        self.level -= i32::from(joined != under_pivot);
        select(joined, -first, select(rest_is_first, cut, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A step undone by the table in `docs/protocol.md`, with the pivot in level 0.
    fn by_the_table(
        received: bool,
        level: i32,
        index: i64,
        cut: i64,
        rest: i64,
    ) -> Option<(i32, i64)> {
        Some(match (received, level) {
            (false, 0) if index >= cut => return None,
            (false, 1) => (0, index + cut),
            (false, 2..) | (true, ..0) => (level - 1, index),
            (true, 0) if index < rest => (0, index + cut),
            (true, 0) => (-1, index - rest),
            (true, 1) if index < cut => (0, index),
            (true, 1) => (1, index - cut),
            _ => (level, index),
        })
    }

    #[test]
    fn every_case_is_undone_as_the_protocol_says() {
        let places = (-2..4).flat_map(|level| (0..8).map(move |index| (level, index)));
        for (level, index) in places {
            for (cut, received) in (0..=5).flat_map(|cut| [(cut, false), (cut, true)]) {
                let split = Split { level: 0, count: 5.0, cut: cut as f64, scale: 0 };
                let (step, mut walk) = (Step::new(split, received), Walk { level, unused: false });
                let change = if walk.passes_by(step) {
                    0
                } else {
                    walk.undo(step, &split.pieces(), index as u64)
                };
                assert_eq!(
                    (!walk.unused).then_some((walk.level, index + change)),
                    by_the_table(received, level, index, cut, 5 - cut),
                    "{level}, {index}, {step:?}"
                );
            }
        }
    }
}
