//! One message's way through the histogram: forwards for the sender, backwards for the receiver.

use std::hint::select_unpredictable as select;

use super::count::Pieces;
use super::histogram::Split;
use crate::index::Index;

/// Where a message is.
#[derive(Clone, Debug)]
pub(super) struct Place {
    /// Its number of disagreements.
    pub(super) level: i32,
    pub(super) index: Index,
}

/// A split and the symbol that followed it, packed into 24 bytes for the receiver's log.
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
    fn unpack(self) -> (Split, bool) {
        let Self { count, cut, scale, level_and_symbol } = self;
        (Split { level: level_and_symbol >> 1, count, cut, scale }, level_and_symbol & 1 == 1)
    }
}

impl Split {
    #[inline(always)]
    fn pieces(self) -> Pieces {
        Pieces::new(self.count, self.cut, self.scale)
    }
}

impl Place {
    /// The symbol that the message sends. In the pivot's rest, its index now counts from the cut.
    #[inline(always)]
    pub(super) fn take_side(&mut self, split: Split) -> bool {
        if self.level != split.level {
            return self.level > split.level;
        }
        let Pieces { cut, shift, .. } = split.pieces();
        self.index.try_subtract(cut, shift)
    }

    /// Moves the message as the histogram moves, after it has taken its side and sent `sent`.
    #[inline(always)]
    pub(super) fn advance(&mut self, split: Split, sent: bool, received: bool) {
        if received && matches!(self.level - split.level, -1 | 1) {
            let Pieces { cut, rest, shift } = split.pieces();
            self.index.add(select(sent, cut, rest), shift);
        }
        self.level += i32::from(sent != received);
    }

    /// Undoes the steps of `log`. Gives `None` if the place turns out to be an unused one.
    #[inline(never)]
    pub(super) fn rewind(self, log: &[Step]) -> Option<Self> {
        let Self { mut level, mut index } = self;
        for (split, received) in log.iter().rev().map(|step| step.unpack()) {
            let Pieces { cut, rest, shift } = split.pieces();
            match (received, level - split.level) {
                // The cut.
                (false, 0) if index.quotient(shift) >= cut as u64 => return None,
                // The rest.
                (false, 1) => {
                    index.add(cut, shift);
                    level -= 1;
                }
                // The rest, then the level from above.
                (true, 0) => {
                    let in_rest = index.quotient(shift) < rest as u64;
                    index.add(select(in_rest, cut, -rest), shift);
                    level -= i32::from(!in_rest);
                }
                // The cut, then the level from below.
                (true, 1) => {
                    let in_cut = index.quotient(shift) < cut as u64;
                    index.add(select(in_cut, 0, -cut), shift);
                    level -= i32::from(in_cut);
                }
                (_, depth) => level -= i32::from((depth > 0) != received),
            }
        }
        Some(Self { level, index })
    }
}
