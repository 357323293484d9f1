//! The levels on one side of the pivot.

use std::collections::TryReserveError;
use std::sync::Arc;

use super::count::rescale;

/// How many levels a stack has ready at the start of a frame, and gets ready at a time after that.
const FIRST_BATCH: usize = 12;
const BATCH: usize = 64;

/// The messages that have disagreed with the same number of received symbols.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Level {
    pub(super) count: f64,
    /// The mass of all levels further from the pivot, where a message of this level weighs 1.
    /// Keeping it in each level means that no mass is ever found by subtraction.
    pub(super) beyond: f64,
}

/// A level in units of 2^scale.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scaled {
    pub(super) level: Level,
    pub(super) scale: i32,
}

/// A stack with the level next to the pivot on top, and endless empty levels under the last.
///
/// It has three layers. Only the first is on the hot path, and a level moves into it when the pivot
/// comes near.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    /// Levels in the pivot's scale.
    ready: Vec<Level>,
    /// Levels that a change of scale has left behind.
    parked: Vec<Scaled>,
    start: Arc<Start>,
    /// This many of the start's `far` levels are still part of the stack.
    untouched: usize,
}

/// The levels that a frame starts with, furthest first, shared between frames, ends and threads.
#[derive(Debug)]
struct Start {
    far: Vec<Scaled>,
    /// Those that are ready from the first symbol on. A short frame needs no others.
    near: Vec<Level>,
}

impl Stack {
    /// `levels` lists the furthest first, and `scale` is that of the pivot.
    pub(super) fn new(mut levels: Vec<Scaled>, scale: i32) -> Self {
        let untouched = levels.len() - batch_length(&levels, scale, FIRST_BATCH);
        let empty =
            std::iter::repeat_n(Level::default(), if untouched == 0 { FIRST_BATCH } else { 0 });
        let near: Vec<_> = empty.chain(levels.drain(untouched..).map(|next| next.level)).collect();
        let (ready, start) = (near.clone(), Arc::new(Start { far: levels, near }));
        Self { ready, parked: Vec::new(), start, untouched }
    }

    pub(super) fn restart(&mut self) {
        self.ready.clone_from(&self.start.near);
        self.parked.clear();
        self.untouched = self.start.far.len();
    }

    /// Makes room for this many more `levels`, in either layer.
    pub(super) fn try_reserve(&mut self, levels: usize) -> Result<(), TryReserveError> {
        self.ready.try_reserve(levels)?;
        self.parked.try_reserve(self.ready.len() + levels)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, level: Level) {
        self.ready.push(level);
    }

    /// Takes the top level, in the pivot's `scale`.
    #[inline(always)]
    pub(super) fn pop(&mut self, scale: i32) -> Level {
        self.ready.pop().unwrap_or_else(|| self.refill(scale))
    }

    /// The top level, in the pivot's `scale`.
    #[inline(always)]
    pub(super) fn top(&mut self, scale: i32) -> &mut Level {
        if self.ready.is_empty() {
            self.refill_top(scale);
        }
        let last = self.ready.len() - 1;
        &mut self.ready[last]
    }

    /// To be called when the pivot leaves `scale`.
    #[cold]
    #[inline(never)]
    pub(super) fn park(&mut self, scale: i32) {
        self.parked.extend(self.ready.drain(..).map(|level| Scaled { level, scale }));
    }

    /// The levels from the pivot outwards.
    pub(super) fn iter(&self, scale: i32) -> impl Iterator<Item = Scaled> {
        let ready = self.ready.iter().map(move |&level| Scaled { level, scale });
        self.start.far[..self.untouched].iter().chain(&self.parked).copied().chain(ready).rev()
    }

    #[cold]
    #[inline(never)]
    fn refill_top(&mut self, scale: i32) {
        let level = self.refill(scale);
        self.ready.push(level);
    }

    /// Takes the top level while none is ready, and readies those after it that need no conversion.
    #[cold]
    #[inline(never)]
    fn refill(&mut self, scale: i32) -> Level {
        let top = if let Some(top) = self.parked.pop() {
            top
        } else if let Some((&top, rest)) = self.start.far[..self.untouched].split_last() {
            self.untouched = rest.len() - batch_length(rest, scale, BATCH);
            self.ready.extend(rest[self.untouched..].iter().map(|next| next.level));
            top
        } else {
            self.ready.resize(BATCH, Level::default());
            return Level::default();
        };
        let convert = |amount| rescale(amount, top.scale, scale);
        Level { count: convert(top.level.count), beyond: convert(top.level.beyond) }
    }
}

/// How many of the last `levels` make a batch that is in `scale` already.
fn batch_length(levels: &[Scaled], scale: i32, most: usize) -> usize {
    levels.iter().rev().take(most).take_while(|next| next.scale == scale).count()
}
