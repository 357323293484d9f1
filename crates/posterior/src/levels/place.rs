//! One message's way through the histogram: forwards for the sender, backwards for the receiver.

use super::histogram::Split;
use super::index::{Index, Operand};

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
    cut: f64,
    rest: f64,
    scale: i32,
    /// Twice the pivot's level, plus the received symbol.
    level_and_symbol: i32,
}

impl Step {
    #[inline(always)]
    pub(super) fn new(Split { level, cut, rest, scale }: Split, received: bool) -> Self {
        Self { cut, rest, scale, level_and_symbol: level << 1 | i32::from(received) }
    }

    #[inline(always)]
    fn unpack(self) -> (Split, bool) {
        let Self { cut, rest, scale, level_and_symbol } = self;
        (Split { level: level_and_symbol >> 1, cut, rest, scale }, level_and_symbol & 1 == 1)
    }
}

impl Split {
    #[inline(always)]
    fn cut_size(&self) -> Operand {
        Operand::count(self.cut, self.scale)
    }

    #[inline(always)]
    fn rest_size(&self) -> Operand {
        Operand::count(self.rest, self.scale)
    }
}

impl Place {
    /// The symbol that the message sends. In the pivot's rest, its index now counts from the cut.
    #[inline(always)]
    pub(super) fn take_side(&mut self, split: &Split) -> bool {
        if self.level == split.level {
            self.index.try_subtract(split.cut_size())
        } else {
            self.level > split.level
        }
    }

    /// Moves the message as the histogram moves, after it has taken its side and sent `sent`.
    #[inline(always)]
    pub(super) fn advance(&mut self, split: &Split, sent: bool, received: bool) {
        if received {
            match self.level - split.level {
                -1 => self.index.add(split.rest_size()),
                1 => self.index.add(split.cut_size()),
                _ => {}
            }
        }
        self.level += i32::from(sent != received);
    }

    /// Undoes the steps of `log`. Gives `None` if the place turns out to be an unused one.
    pub(super) fn rewind(mut self, log: &[Step]) -> Option<Self> {
        for (split, received) in log.iter().rev().map(|step| step.unpack()) {
            let depth = self.level - split.level;
            let sent = match (received, depth) {
                // The cut, unless the index lies past it.
                (false, 0) if self.index.try_subtract(split.cut_size()) => return None,
                // The rest, then the level from above.
                (true, 0) => !self.index.try_subtract(split.rest_size()),
                // The cut, then the level from below.
                (true, 1) => self.index.try_subtract(split.cut_size()),
                _ => depth > 0,
            };
            self.level -= i32::from(sent != received);
            if sent && self.level == split.level {
                self.index.add(split.cut_size());
            }
        }
        Some(self)
    }
}
