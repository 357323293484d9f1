//! The levels on one side of the pivot.

use std::sync::Arc;

/// How many levels a stack copies from the start of the frame at a time.
const REFILL: usize = 32;

/// The messages that have disagreed with the same number of received symbols.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) count: f64,
    /// The mass of all levels further from the pivot, where a message of this level weighs 1.
    /// Keeping it in each level means that no mass is ever found by subtraction.
    pub(super) beyond: f64,
    /// Both numbers are in units of 2^scale.
    pub(super) scale: i32,
}

/// A stack with the level next to the pivot on top, and endless empty levels under the last.
///
/// The levels that a frame starts with are shared between frames, ends and threads. A frame copies
/// only the few that the pivot comes near.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    own: Vec<Level>,
    start: Arc<Vec<Level>>,
    /// This many levels of `start` lie under `own`.
    untouched: usize,
}

impl Stack {
    /// `start` lists the furthest level first.
    pub(super) fn new(start: Vec<Level>) -> Self {
        Self { own: Vec::new(), untouched: start.len(), start: Arc::new(start) }
    }

    pub(super) fn restart(&mut self) {
        self.own.clear();
        self.untouched = self.start.len();
    }

    #[inline]
    pub(super) fn push(&mut self, level: Level) {
        self.own.push(level);
    }

    /// Takes the top level. New empty levels get `scale`, which spares the caller a conversion.
    #[inline]
    pub(super) fn pop(&mut self, scale: i32) -> Level {
        self.own.pop().unwrap_or_else(|| self.refill(scale))
    }

    /// The levels from the pivot outwards.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Level> {
        self.own.iter().rev().chain(self.start[..self.untouched].iter().rev())
    }

    #[cold]
    fn refill(&mut self, scale: i32) -> Level {
        let empty = Level { count: 0.0, beyond: 0.0, scale };
        if self.untouched == 0 {
            self.own.resize(REFILL, empty);
        } else {
            let first = self.untouched.saturating_sub(REFILL);
            self.own.extend_from_slice(&self.start[first..self.untouched]);
            self.untouched = first;
        }
        self.own.pop().unwrap_or(empty)
    }
}
