//! Masses over a run of levels, and what one free symbol does to them: the engine's hot loop.
//!
//! Each output is one product and one sum, not fused. The vector lanes hold different outputs, so
//! every instruction set gives the same bits.

use std::cell::Cell;
use std::ops::Range;

use crate::blocks::lengthen;

/// The outputs that are computed side by side.
const LANES: usize = 16;

/// What a flip of one symbol does to a message: it moves `size` levels down, at these `odds`.
#[derive(Clone, Copy)]
pub(super) struct Flip {
    pub(super) size: usize,
    pub(super) odds: f64,
}

impl Flip {
    /// A flip that is left out, and so moves no mass.
    pub(super) const UNLIKELY: Self = Self { size: 0, odds: 0.0 };

    #[inline(always)]
    pub(super) fn is_unlikely(self) -> bool {
        self.odds == 0.0
    }
}

/// A block as it joins the row: its number, its free bits, and the mass that it adds to a level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Joining {
    pub(super) number: u32,
    pub(super) free: u32,
    pub(super) level: u32,
    pub(super) mass: f64,
}

/// How many blocks have joined the row at one position, and their mass.
pub(super) struct Added {
    pub(super) blocks: usize,
    pub(super) mass: f64,
}

/// A level keeps its place in the storage for a whole packet, so the masses are never moved.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// Outside the `used` places it is 0.
    storage: Vec<f64>,
    used: Range<usize>,
    /// A level's place, less the level.
    offset: usize,
}

impl Row {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.storage[..])
    }

    /// No mass in any level from `top` on.
    #[inline(always)]
    pub(super) fn clear(&mut self, top: usize) {
        if !self.used.is_empty() {
            self.masses_mut().fill(0.0);
        }
        // The first mass to be added moves both ends to its own place.
        self.used = Range { start: usize::MAX, end: 0 };
        self.offset = LANES.wrapping_sub(top);
    }

    /// The level of the first of the masses.
    #[inline(always)]
    pub(super) fn top(&self) -> usize {
        self.used.start.wrapping_sub(self.offset)
    }

    /// The row must have some mass.
    #[inline(always)]
    pub(super) fn masses(&self) -> &[f64] {
        &self.storage[self.used.clone()]
    }

    #[inline(always)]
    fn masses_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.used.clone()]
    }

    #[inline(always)]
    pub(super) fn get(&self, level: usize) -> f64 {
        self.storage.get(level.wrapping_add(self.offset)).copied().unwrap_or(0.0)
    }

    /// Adds the mass of each of the `blocks` to its level.
    #[inline(always)]
    pub(super) fn add(&mut self, blocks: impl Iterator<Item = Joining>) -> Added {
        let (mut used, offset) = (self.used.clone(), self.offset);
        let mut storage = &mut self.storage[..];
        let mut added = Added { blocks: 0, mass: 0.0 };
        for block in blocks {
            let place = (block.level as usize).wrapping_add(offset);
            if place >= storage.len() {
                make_room(&mut self.storage, place + 1);
                storage = &mut self.storage[..];
            }
            storage[place] += block.mass;
            used = used.start.min(place)..used.end.max(place + 1);
            added.blocks += 1;
            added.mass += block.mass;
        }
        self.used = used;
        added
    }

    /// Adds `masses` to the levels from `level` on.
    #[inline(always)]
    pub(super) fn add_run(&mut self, level: usize, masses: impl ExactSizeIterator<Item = f64>) {
        let start = level.wrapping_add(self.offset);
        self.used = self.used.start.min(start)..self.used.end.max(start + masses.len());
        make_room(&mut self.storage, self.used.end);
        for (sum, mass) in self.storage[start..].iter_mut().zip(masses) {
            *sum += mass;
        }
    }

    /// Empties all but this `part` of the masses, and gives that.
    #[inline(always)]
    pub(super) fn keep(&mut self, part: Range<usize>) -> &mut [f64] {
        self.masses_mut()[..part.start].fill(0.0);
        self.masses_mut()[part.end..].fill(0.0);
        self.used = self.used.start + part.start..self.used.start + part.end;
        self.masses_mut()
    }

    /// Adds to each level the mass that this `flip` brings it.
    #[inline(always)]
    pub(super) fn spread(&mut self, flip: Flip) {
        let Flip { size, odds } = flip;
        self.used.end += size;
        make_room(&mut self.storage, self.used.end + LANES);
        // The first `size` levels gain nothing.
        let first = self.used.start + size;
        // Stores are quickest if they start on a cache line.
        let start = first - (self.storage.as_ptr().addr() / size_of::<f64>() + first) % (LANES / 2);
        let width = (self.used.end - start).next_multiple_of(LANES);
        let storage = Cell::from_mut(&mut self.storage[..]).as_slice_of_cells();
        let kept = storage[start..][..width].as_chunks::<LANES>().0;
        let flipped = storage[start - size..][..width].as_chunks::<LANES>().0;
        // From the end backwards, each mass is read before it is written over.
        for (kept, flipped) in kept.iter().zip(flipped).rev() {
            let sums: [f64; LANES] =
                std::array::from_fn(|lane| kept[lane].get() + odds * flipped[lane].get());
            for (mass, sum) in kept.iter().zip(sums) {
                mass.set(sum);
            }
        }
        // A few flips of this size underflow, and most of the new levels then stay empty.
        if size > 8 * LANES {
            self.used.end -= self.masses().iter().rev().take_while(|&&mass| mass == 0.0).count();
        }
    }
}

#[inline(always)]
fn make_room(storage: &mut Vec<f64>, length: usize) {
    if storage.len() < length {
        lengthen(storage, length + 8 * LANES);
    }
}
