//! The belief between two packets: a count for each level that matters, and one mass for the rest.

use super::counts::{COUNT_BITS, Counts, Level};
use super::powers::Powers;
use crate::wide::{Wide, power_of_two};

/// More than the share by which the unused indices of one packet raise the total mass.
const INFLATION: f64 = 1.0 + power_of_two(-24);
/// The total mass is near 2^this, so that a share of the least ε of it does not underflow.
const TOTAL_BITS: i64 = 256;

#[derive(Clone, Debug, Default)]
pub(crate) struct Window {
    /// The number of disagreements of the first level, which is not empty.
    pub(crate) top: usize,
    pub(crate) levels: Counts,
    /// An index of the first level has the mass 2^-`scale`.
    pub(crate) scale: i64,
    /// The mass of the messages that have fallen out of the window, where that index weighs 1.
    pub(crate) lost: Wide,
    /// The mass of all but the first level, with the lost messages, and of everything.
    rest: f64,
    pub(crate) total: f64,
    /// A bound on the factor by which unused indices have raised the total mass in this frame.
    inflation: f64,
}

impl Window {
    /// All 2^`k` words in one level.
    pub(crate) fn uniform(k: usize) -> Self {
        let (total, bits) = (power_of_two(TOTAL_BITS), (k as i64).min(COUNT_BITS - 1));
        let (digits, unit) = (power_of_two(bits), power_of_two(TOTAL_BITS - bits));
        let levels = Counts::single(Level { digits, shift: k as i64 - bits, unit });
        let scale = k as i64 - TOTAL_BITS;
        Self { top: 0, levels, scale, lost: Wide::ZERO, rest: 0.0, total, inflation: 1.0 }
    }

    /// Empties the window, for levels from `top` on of about this `mass`.
    pub(crate) fn begin(&mut self, top: usize, mass: Wide, lost: Wide) {
        self.levels.clear();
        (self.top, self.lost, self.scale) = (top, lost, (mass + lost).exponent - TOTAL_BITS);
    }

    /// Adds the next levels. Their masses are `unit` times the sum of `floor` and each of `masses`,
    /// where an index of the first level weighs 1. The sums must be normal numbers.
    #[inline(always)]
    pub(crate) fn extend(&mut self, masses: &[f64], floor: f64, unit: Wide, ratio: &Powers) {
        self.levels.extend(masses, floor, unit, ratio, self.scale);
    }

    /// Sums the masses, after a packet that left some mass out. `added` is the share of the total
    /// mass that it put into the levels to be safe.
    #[inline(always)]
    pub(crate) fn finish(&mut self, added: f64) {
        self.sum();
        self.inflation *= INFLATION + added;
    }

    /// Sums the masses, after a packet that left nothing out.
    #[inline(always)]
    pub(crate) fn finish_whole(&mut self) {
        self.sum();
        if !self.levels.are_exact() {
            self.inflation *= INFLATION;
        }
    }

    #[inline(always)]
    fn sum(&mut self) {
        let lost = self.lost.in_units(self.scale);
        self.rest = self.levels.from(1).fold(lost, |rest, level| rest + level.mass());
        self.total = self.levels.get(0).mass() + self.rest;
    }

    /// Takes the counts of `other` under other `weights`, without its lost messages.
    #[inline(always)]
    pub(crate) fn reweigh(&mut self, other: &Self, weights: &Powers) -> &Self {
        self.copy(other);
        self.scale = self.levels.reweigh(weights, TOTAL_BITS);
        (self.lost, self.inflation) = (Wide::ZERO, 1.0);
        self.sum();
        self
    }

    /// `clone_from` that keeps the storage.
    pub(crate) fn copy(&mut self, other: &Self) {
        let mut levels = std::mem::take(&mut self.levels);
        levels.copy(&other.levels);
        *self = Self { levels, ..*other };
    }

    /// The levels that are not empty, each with its number of disagreements.
    #[inline(always)]
    pub(crate) fn occupied(&self) -> impl Iterator<Item = (u32, Level)> {
        (self.top as u32..).zip(self.levels.from(0)).filter(|(_, level)| level.digits > 0.0)
    }

    pub(crate) fn bottom(&self) -> usize {
        self.top + self.levels.len() - 1
    }

    /// 1/ρ for an index of the first level.
    pub(crate) fn wide_total(&self) -> Wide {
        Wide::new(self.total, self.scale)
    }

    /// (1 - ρ)/ρ for the most likely index, raised by the inflation, if that is at most 1, and
    /// otherwise infinity.
    pub(crate) fn error_odds(&self) -> f64 {
        let (first, rest) = (self.levels.get(0), self.rest * self.inflation);
        let alone = first.digits == 1.0 && first.shift == 0 && rest <= first.unit;
        if alone { rest / first.unit } else { f64::INFINITY }
    }

    /// Whether the message is more likely out of the window than in it.
    pub(crate) fn is_lost(&self) -> bool {
        2.0 * self.lost.in_units(self.scale) >= self.total
    }
}
