//! Counts of up to 2^K messages, held in an `f64`.
//!
//! A count is a whole number of units, and a unit is 2^scale indices. The levels near the pivot
//! share one scale, so their arithmetic is plain `f64` arithmetic. It is exact below 2^53 units.
//! Above that every result is rounded up, which adds a few unused indices and never loses one.

use crate::wide::{Wide, power_of_two};

/// The scale moves in steps of this many bits.
pub(super) const SCALE_STEP: i32 = 256;
/// The scale falls, as far as 0, while the total mass is under this many units.
pub(super) const LEAST_MASS: f64 = power_of_two(256);
/// The scale rises when a mass reaches 2^this units, which leaves room for a factor of 1/r.
pub(super) const MOST_MASS_BITS: i64 = 768;
pub(super) const MOST_MASS: f64 = power_of_two(MOST_MASS_BITS);

const EXACT_LIMIT: f64 = power_of_two(53);

/// Turns the rounded sum or difference of two counts into a count that is not below the exact one.
#[inline]
pub(super) fn round_up(count: f64) -> f64 {
    if count < EXACT_LIMIT { count } else { f64::from_bits(count.to_bits() + 1) }
}

/// The whole part of `amount`, kept between 0 and the count `most`.
#[inline]
pub(super) fn floor_within(amount: f64, most: f64) -> f64 {
    // `f64::floor` is a library call on the baseline x86-64 target.
    let whole = if amount < EXACT_LIMIT { (amount as i64).max(0) as f64 } else { amount };
    if whole < most { whole } else { most }
}

/// A count or a mass at scale `from`, in the units of scale `to`. Coarser units round it up.
pub(super) fn rescale(amount: f64, from: i32, to: i32) -> f64 {
    let converted = Wide::new(amount, from.into()).in_units(to.into());
    if to > from && amount > 0.0 { converted.ceil().max(1.0) } else { converted }
}

/// The lowest scale at which `mass` is under [`MOST_MASS`].
pub(super) fn scale_for(mass: Wide) -> i32 {
    let excess = (mass.exponent + 1 - MOST_MASS_BITS).max(0) as u32;
    excess.next_multiple_of(SCALE_STEP as u32) as i32
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn sums_and_remainders_are_exact_when_small_and_barely_high_when_large() {
        let mut random = Pcg64Mcg::new(1);
        for _ in 0..100_000 {
            let mut draw = || (random.random::<u128>() >> random.random_range(20..128)) as f64;
            let (a, b) = (draw(), draw());
            let (large, small) = (a.max(b), a.min(b));
            let sum = (round_up(large + small), large as u128 + small as u128);
            let remainder = (round_up(large - small), large as u128 - small as u128);
            for (rounded, exact) in [sum, remainder] {
                let slack = if exact < 1 << 53 { 0 } else { exact >> 51 };
                assert!((exact..=exact + slack).contains(&(rounded as u128)), "{large}, {small}");
            }
            assert_eq!(floor_within(a / 3.0, b), (a / 3.0).floor().min(b));
        }
        assert_eq!(floor_within(-5.0, 9.0), 0.0);
    }

    #[test]
    fn rescaling_never_loses_an_index() {
        assert_eq!(rescale(3.0, 256, 0), 3.0 * power_of_two(256));
        assert_eq!(rescale(2.5 * power_of_two(256), 0, 256), 3.0);
        assert_eq!(rescale(1.0, 0, 1 << 20), 1.0);
        assert_eq!(rescale(0.0, 0, 256), 0.0);
        assert_eq!(rescale(0.0, 1 << 20, 0), 0.0);
    }

    #[test]
    fn the_scale_is_the_lowest_that_fits() {
        let scales = [0, 767, 768, 1023, 1024].map(|bits| scale_for(Wide::new(1.0, bits)));
        assert_eq!(scales, [0, 0, 256, 256, 512]);
    }
}
