//! The belief between two packets: a count for each level that matters, and one mass for the rest.

use super::powers::Powers;
use crate::wide::{Wide, power_of_two};

/// A count keeps this many binary digits.
const COUNT_BITS: i64 = 32;
/// A count is raised by this factor before it is cut to a whole number. That is more than all the
/// rounding in a packet can take away, and it leaves a count under `EXACT_LIMIT` as it is.
const MARGIN: f64 = 1.0 + power_of_two(-26);
const EXACT_LIMIT: u32 = 1 << 25;
/// More than the share by which the unused indices of one packet raise the total mass.
const INFLATION: f64 = 1.0 + power_of_two(-24);
/// The total mass is near 2^this, so that the tail of the least ε does not underflow.
const TOTAL_BITS: i64 = 256;

/// `digits` × 2^`shift` indices, whose messages have disagreed with equally many symbols.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Level {
    pub(crate) digits: u32,
    pub(crate) shift: u32,
    /// The mass of 2^`shift` of them.
    pub(crate) unit: f64,
}

impl Level {
    #[inline(always)]
    pub(crate) fn mass(&self) -> f64 {
        f64::from(self.digits) * self.unit
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Window {
    /// The number of disagreements of the first level, which is not empty.
    pub(crate) top: usize,
    pub(crate) levels: Vec<Level>,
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
        let (shift, unit) = (k as u32 - bits as u32, power_of_two(TOTAL_BITS - bits));
        let levels = vec![Level { digits: 1 << bits, shift, unit }];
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
        let (scale, start) = (self.scale, self.levels.len());
        self.levels.resize(start + masses.len(), Level::default());
        for (position, level) in self.levels[start..].iter_mut().enumerate() {
            let weight = ratio.get(start + position);
            let quotient = (masses[position] + floor) * unit.mantissa * MARGIN / weight.mantissa;
            let count = Wide::normal(quotient, unit.exponent - weight.exponent);
            let shift = (count.exponent + 1 - COUNT_BITS).max(0);
            let digits = (count.significand() >> (52 + shift - count.exponent).min(63)) as u32;
            *level = Level { digits, shift: shift as u32, unit: weight.in_units(scale - shift) };
        }
    }

    /// Sums the masses. If the packet left a tail out, `added` is the share of the total mass that
    /// it put into the levels to be safe.
    #[inline(always)]
    pub(crate) fn finish(&mut self, added: Option<f64>) {
        let digits = self.sum();
        if added.is_some() || digits >= EXACT_LIMIT {
            self.inflation *= INFLATION + added.unwrap_or(0.0);
        }
    }

    /// Sums the masses, and returns the binary digits that any count has.
    #[inline(always)]
    fn sum(&mut self) -> u32 {
        let (mut rest, mut digits) = (self.lost.in_units(self.scale), self.levels[0].digits);
        for level in &self.levels[1..] {
            (rest, digits) = (rest + level.mass(), digits | level.digits);
        }
        (self.rest, self.total) = (rest, self.levels[0].mass() + rest);
        digits
    }

    /// Takes the counts of `other` under other `weights`, without its lost messages.
    #[inline(always)]
    pub(crate) fn reweigh(&mut self, other: &Self, weights: &Powers) -> &Self {
        self.copy(other);
        let bits = |(depth, level): (usize, &Level)| {
            let count_bits = level.shift + level.digits.checked_ilog2()?;
            Some(weights.get(depth).exponent + i64::from(count_bits))
        };
        let most = self.levels.iter().enumerate().filter_map(bits).fold(0, i64::max);
        (self.scale, self.lost, self.inflation) = (most - TOTAL_BITS, Wide::ZERO, 1.0);
        for (depth, level) in self.levels.iter_mut().enumerate() {
            level.unit = weights.get(depth).in_units(self.scale - i64::from(level.shift));
        }
        self.sum();
        self
    }

    /// `clone_from` that keeps the storage.
    pub(crate) fn copy(&mut self, other: &Self) {
        let mut levels = std::mem::take(&mut self.levels);
        levels.clone_from(&other.levels);
        *self = Self { levels, ..*other };
    }

    /// The levels that are not empty, each with its number of disagreements.
    #[inline(always)]
    pub(crate) fn occupied(&self) -> impl Iterator<Item = (u32, &Level)> {
        (self.top as u32..).zip(&self.levels).filter(|(_, level)| level.digits > 0)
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
        let (first, rest) = (self.levels[0], self.rest * self.inflation);
        let alone = first.digits == 1 && first.shift == 0 && rest <= first.unit;
        if alone { rest / first.unit } else { f64::INFINITY }
    }

    /// Whether the message is more likely out of the window than in it.
    pub(crate) fn is_lost(&self) -> bool {
        2.0 * self.lost.in_units(self.scale) >= self.total
    }
}
