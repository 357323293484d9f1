//! The way of the sender's message through the histogram.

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

impl Split {
    #[inline(always)]
    pub(super) fn pieces(self) -> Pieces {
        Pieces::new(self.count, self.cut, self.scale)
    }

    #[inline(always)]
    pub(super) fn small_pieces(self) -> Option<Pieces> {
        Pieces::small(self.count, self.cut, self.scale)
    }
}

impl Place {
    /// The symbol that the message sends. In the pivot's rest, its index now counts from the cut.
    #[inline(always)]
    pub(super) fn take_side(&mut self, split: Split) -> bool {
        if self.level != split.level {
            return self.level > split.level;
        }
        if let Some(Pieces { cut, .. }) = split.small_pieces() {
            return self.index.try_subtract_small(cut as u64);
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
}
