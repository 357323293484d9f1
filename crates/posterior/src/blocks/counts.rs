//! The counts of a run of levels, as one array for each field, so that vectors can make them.

use super::lengthen;
use super::powers::Powers;
use crate::wide::{Wide, power_of_two};

/// A count keeps this many binary digits.
pub(super) const COUNT_BITS: i64 = 32;
/// A count is raised by this factor before it is cut to a whole number. That is more than all the
/// rounding in a packet can take away, and it leaves a count under [`EXACT_LIMIT`] as it is.
const MARGIN: f64 = 1.0 + power_of_two(-26);
const EXACT_LIMIT: f64 = power_of_two(25);
/// The least number whose last place is 1.
const WHOLE: f64 = power_of_two(52);

/// `digits` × 2^`shift` indices, whose messages have disagreed equally with what was received.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Level {
    /// A whole number under 2^32.
    pub(crate) digits: f64,
    pub(crate) shift: i64,
    /// The mass of 2^`shift` of them.
    pub(crate) unit: f64,
}

/// A whole number under 2^32 as an integer. A cast would take longer, as it has to saturate.
#[inline(always)]
pub(super) fn to_integer(digits: f64) -> u32 {
    (digits + WHOLE).to_bits() as u32
}

impl Level {
    #[inline(always)]
    pub(crate) fn mass(&self) -> f64 {
        self.digits * self.unit
    }
}

/// The first `len` entries of each array are levels, and the others are storage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counts {
    len: usize,
    digits: Vec<f64>,
    shifts: Vec<i64>,
    units: Vec<f64>,
}

impl Counts {
    pub(super) fn single(Level { digits, shift, unit }: Level) -> Self {
        Self { len: 1, digits: vec![digits], shifts: vec![shift], units: vec![unit] }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn get(&self, number: usize) -> Level {
        Level { digits: self.digits[number], shift: self.shifts[number], unit: self.units[number] }
    }

    /// The levels from the `first` on.
    #[inline(always)]
    pub(crate) fn from(&self, first: usize) -> impl ExactSizeIterator<Item = Level> {
        let run = first..self.len;
        let fields =
            self.digits[run.clone()].iter().zip(&self.shifts[run.clone()]).zip(&self.units[run]);
        fields.map(|((&digits, &shift), &unit)| Level { digits, shift, unit })
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// `clone_from` that keeps the storage.
    pub(super) fn copy(&mut self, other: &Self) {
        self.len = other.len;
        other.digits[..other.len].clone_into(&mut self.digits);
        other.shifts[..other.len].clone_into(&mut self.shifts);
        other.units[..other.len].clone_into(&mut self.units);
    }

    /// Whether no count can have gained indices by its margin.
    pub(super) fn are_exact(&self) -> bool {
        self.from(0).all(|level| level.digits < EXACT_LIMIT)
    }

    /// Adds levels whose masses are `unit` times the sum of `floor` and each of `masses`, where an
    /// index of the first level weighs 1. The sums must be normal numbers. Each level's own unit is
    /// in units of 2^`scale`.
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        masses: &[f64],
        floor: f64,
        unit: Wide,
        ratio: &Powers,
        scale: i64,
    ) {
        let start = self.len;
        self.len += masses.len();
        lengthen(&mut self.digits, self.len);
        lengthen(&mut self.shifts, self.len);
        lengthen(&mut self.units, self.len);
        let (digits, shifts, units) =
            (&mut self.digits[start..], &mut self.shifts[start..], &mut self.units[start..]);
        let weights = ratio.tabled(start);
        let scaling = Scaling { floor, unit, scale };
        scaling.apply(masses, weights, digits, shifts, units);
        for number in weights.len()..masses.len() {
            let level = scaling.level(masses[number], ratio.get(start + number));
            Level { digits: digits[number], shift: shifts[number], unit: units[number] } = level;
        }
    }

    /// Gives the levels these `weights`, in units that make the greatest mass about 2^`bits`.
    /// Returns log2 of that unit.
    #[inline(always)]
    pub(super) fn reweigh(&mut self, weights: &Powers, bits: i64) -> i64 {
        let mass_bits = |(number, level): (usize, Level)| {
            weights.get(number).exponent + level.shift + Wide::from(level.digits).exponent
        };
        let scale = self.from(0).enumerate().map(mass_bits).fold(0, i64::max) - bits;
        for (number, (unit, shift)) in
            self.units[..self.len].iter_mut().zip(&self.shifts).enumerate()
        {
            *unit = weights.get(number).in_units(scale - shift);
        }
        scale
    }
}

/// From a mass to a level. Every field is 64 bits wide and nothing branches.
#[derive(Clone, Copy)]
struct Scaling {
    floor: f64,
    unit: Wide,
    scale: i64,
}

impl Scaling {
    #[inline(always)]
    fn apply(
        self,
        masses: &[f64],
        weights: &[Wide],
        digits: &mut [f64],
        shifts: &mut [i64],
        units: &mut [f64],
    ) {
        let levels = digits.iter_mut().zip(shifts).zip(units);
        for (((digits, shift), unit), (&mass, &weight)) in levels.zip(masses.iter().zip(weights)) {
            Level { digits: *digits, shift: *shift, unit: *unit } = self.level(mass, weight);
        }
    }

    #[inline(always)]
    fn level(self, mass: f64, weight: Wide) -> Level {
        let quotient = (mass + self.floor) * self.unit.mantissa * MARGIN / weight.mantissa;
        let count = Wide::normal(quotient, self.unit.exponent - weight.exponent);
        let shift = (count.exponent + 1 - COUNT_BITS).max(0);
        let digits = count.mantissa * power_of_two((count.exponent - shift).max(-1));
        Level { digits: digits.floor(), shift, unit: weight.in_units(self.scale - shift) }
    }
}
