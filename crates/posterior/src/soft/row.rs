//! Masses over a run of levels, and what one free symbol does to them: the engine's hot loop.
//!
//! Each output is one product and one sum, not fused. The vector lanes hold different outputs, so
//! every instruction set gives the same bits.

/// The outputs that are computed side by side. Rows start on a multiple of this many masses.
const LANES: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The level of the first mass.
    pub(super) top: usize,
    /// The masses from here on are 0.
    width: usize,
    now: Padded,
    next: Padded,
}

/// Masses with zeros before and after them.
#[derive(Clone, Debug, Default)]
struct Padded {
    storage: Vec<f64>,
    start: usize,
}

impl Padded {
    #[inline(always)]
    fn clear(&mut self, before: usize, width: usize) {
        self.storage.clear();
        self.storage.resize(before + width + 2 * LANES, 0.0);
        let address = self.storage[before..].as_ptr().addr() / size_of::<f64>();
        self.start = before + address.wrapping_neg() % LANES;
    }
}

impl Row {
    /// No mass in any level. The levels from `top` to `end` can be added to, and then spread by
    /// symbols of up to `largest` steps and `reach` in all.
    #[inline(always)]
    pub(super) fn clear(&mut self, top: usize, end: usize, largest: usize, reach: usize) {
        (self.top, self.width) = (top, 0);
        self.now.clear(largest, end - top + reach);
        self.next.clear(largest, end - top + reach);
    }

    #[inline(always)]
    pub(super) fn masses(&self) -> &[f64] {
        &self.now.storage[self.now.start..][..self.width]
    }

    #[inline(always)]
    pub(super) fn get(&self, level: usize) -> f64 {
        self.masses().get(level.wrapping_sub(self.top)).copied().unwrap_or(0.0)
    }

    /// Puts `masses` into a row that has none, from `level` on.
    #[inline(always)]
    pub(super) fn set(&mut self, level: usize, masses: &[f64]) {
        self.width = level - self.top + masses.len();
        self.now.storage[self.now.start + level - self.top..][..masses.len()]
            .copy_from_slice(masses);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, level: usize, mass: f64) {
        self.width = self.width.max(level - self.top + 1);
        self.now.storage[self.now.start + level - self.top] += mass;
    }

    /// Adds to each level the mass `size` levels before it, times the `odds` of a flip.
    #[inline(always)]
    pub(super) fn spread(&mut self, size: usize, odds: f64) {
        self.width += size;
        let (Padded { storage, start }, width) = (&self.now, self.width.next_multiple_of(LANES));
        let kept = storage[*start..][..width].as_chunks::<LANES>().0;
        let flipped = storage[*start - size..][..width].as_chunks::<LANES>().0;
        let sums = self.next.storage[self.next.start..][..width].as_chunks_mut::<LANES>().0;
        for ((sums, kept), flipped) in sums.iter_mut().zip(kept).zip(flipped) {
            *sums = std::array::from_fn(|lane| kept[lane] + odds * flipped[lane]);
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }
}
