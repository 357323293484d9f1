//! Masses over a run of levels, and what one free symbol does to them: the engine's hot loop.
//!
//! Each output is one product and one sum, not fused. The vector lanes hold different outputs, so
//! every instruction set gives the same bits.

use std::cell::Cell;

/// The outputs that are computed side by side. Rows start on a multiple of this many masses.
const LANES: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The level of the first mass.
    pub(super) top: usize,
    /// The masses are the `width` from `start` on. All other storage is 0.
    storage: Vec<f64>,
    start: usize,
    width: usize,
}

impl Row {
    /// No mass in any level from `top` on, for symbols of up to `largest` steps.
    #[inline(always)]
    pub(super) fn clear(&mut self, top: usize, largest: usize) {
        self.masses_mut().fill(0.0);
        make_room(&mut self.storage, largest + LANES);
        let address = self.storage[largest..].as_ptr().addr() / size_of::<f64>();
        (self.top, self.start, self.width) = (top, largest + address.wrapping_neg() % LANES, 0);
    }

    #[inline(always)]
    pub(super) fn masses(&self) -> &[f64] {
        &self.storage[self.start..][..self.width]
    }

    #[inline(always)]
    pub(super) fn masses_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.start..][..self.width]
    }

    #[inline(always)]
    pub(super) fn get(&self, level: usize) -> f64 {
        self.masses().get(level.wrapping_sub(self.top)).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub(super) fn adder(&mut self) -> Adder<'_> {
        Adder { offset: self.start.wrapping_sub(self.top), end: self.start + self.width, row: self }
    }

    /// Adds `masses` to the levels from `level` on.
    #[inline(always)]
    pub(super) fn add_run(&mut self, level: usize, masses: impl ExactSizeIterator<Item = f64>) {
        let first = level - self.top;
        self.width = self.width.max(first + masses.len());
        make_room(&mut self.storage, self.start + self.width);
        for (sum, mass) in self.masses_mut()[first..].iter_mut().zip(masses) {
            *sum += mass;
        }
    }

    /// Adds to each level the mass `size` levels before it, times the `odds` of a flip.
    #[inline(always)]
    pub(super) fn spread(&mut self, size: usize, odds: f64) {
        self.width += size;
        let (start, width) = (self.start, self.width.next_multiple_of(LANES));
        make_room(&mut self.storage, start + width);
        let storage = Cell::from_mut(&mut self.storage[..]).as_slice_of_cells();
        let kept = storage[start..][..width].as_chunks::<LANES>().0;
        let flipped = storage[start - size..][..width].as_chunks::<LANES>().0;
        // From the end backwards, each mass is read before it is written over.
        for (kept, flipped) in kept.iter().zip(flipped).rev() {
            let sums: [f64; LANES] =
                std::array::from_fn(|lane| kept[lane].get() + odds * flipped[lane].get());
            kept.iter().zip(sums).for_each(|(mass, sum)| mass.set(sum));
        }
    }
}

/// Adds single masses to a row, which has its new width once this is dropped.
pub(super) struct Adder<'a> {
    row: &'a mut Row,
    offset: usize,
    end: usize,
}

impl Adder<'_> {
    #[inline(always)]
    pub(super) fn add(&mut self, level: usize, mass: f64) {
        let position = level.wrapping_add(self.offset);
        make_room(&mut self.row.storage, position + 1);
        self.row.storage[position] += mass;
        self.end = self.end.max(position + 1);
    }
}

impl Drop for Adder<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.row.width = self.end - self.row.start;
    }
}

#[inline(always)]
fn make_room(storage: &mut Vec<f64>, length: usize) {
    if storage.len() < length {
        std::hint::cold_path();
        storage.resize(length + 8 * LANES, 0.0);
    }
}
