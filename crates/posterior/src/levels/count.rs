//! Counts of up to 2^K messages, held in an `f64`.
//!
//! A count is a whole number of units, and a unit is 2^scale indices. The levels near the pivot
//! share one scale, so their arithmetic is plain `f64` arithmetic. It is exact below 2^53 units.
//! Above that a sum is rounded up, which adds a few unused indices and never loses one.

use crate::wide::{Wide, power_of_two};

/// The scale moves in steps of this many bits.
pub(super) const SCALE_STEP: i32 = 256;
/// The scale falls, as far as 0, while the total mass is under this many units.
pub(super) const LEAST_MASS: f64 = power_of_two(256);
/// The scale rises when a mass reaches 2^this units, which leaves room for a factor of 1/r.
pub(super) const MOST_MASS_BITS: i64 = 768;
pub(super) const MOST_MASS: f64 = power_of_two(MOST_MASS_BITS);

const EXACT_LIMIT: f64 = power_of_two(53);
/// The least number whose last place is 1.
const WHOLE: f64 = power_of_two(52);
/// A factor that raises any number by one or two units in its last place.
const NUDGE: f64 = 1.0 + f64::EPSILON;

/// The sum of two counts, never below the exact one.
#[inline]
pub(super) fn join(first: f64, second: f64) -> f64 {
    let sum = first + second;
    if sum < EXACT_LIMIT {
        // The hint keeps this a branch, which goes one way for long stretches of a frame.
        std::hint::cold_path();
        return sum;
    }
    sum * NUDGE
}

/// The part of `count` nearest to half of `amount`, with ties going up.
///
/// Adding a large number and taking it away again rounds to that number's last place. The result is
/// thus whole, and has no digit below those of `count`, so that the remainder is exact too.
#[inline]
pub(super) fn half_within(amount: f64, count: f64) -> f64 {
    let large = at_least_whole(count);
    let half = (amount * (0.5 * NUDGE) + large) - large;
    let half = if half > 0.0 { half } else { 0.0 };
    if half < count { half } else { count }
}

#[inline(always)]
fn at_least_whole(count: f64) -> f64 {
    // `f64::max` would also test for NaN.
    if count > WHOLE { count } else { WHOLE }
}

/// The two pieces of a count, as whole numbers of 2^`shift` indices: the count's last place.
#[derive(Debug, PartialEq)]
pub(super) struct Pieces {
    pub(super) cut: i64,
    pub(super) rest: i64,
    pub(super) shift: usize,
}

impl Pieces {
    /// `cut` must come from [`half_within`].
    #[inline(always)]
    pub(super) fn new(count: f64, cut: f64, scale: i32) -> Self {
        let large = at_least_whole(count);
        let zeros = (large.to_bits() >> 52) as usize - (1023 + 52);
        let cut = digits(cut, large);
        Self { cut, rest: digits(count, large) - cut, shift: zeros + scale as usize }
    }

    /// The same with less work, if the count is under 2^52 indices. Then `shift` is 0.
    #[inline(always)]
    pub(super) fn small(count: f64, cut: f64, scale: i32) -> Option<Self> {
        (count < WHOLE && scale == 0).then(|| {
            let [count, cut] =
                [count, cut].map(|x| ((x + WHOLE).to_bits() - WHOLE.to_bits()) as i64);
            Self { cut, rest: count - cut, shift: 0 }
        })
    }
}

/// `amount` in units of the last place of `large`. Their sum must be exact, and at most twice
/// `large`. A cast to an integer would cost twice as much, as it has to saturate.
#[inline(always)]
fn digits(amount: f64, large: f64) -> i64 {
    let (sum, large) = ((amount + large).to_bits(), large.to_bits());
    // Floats are numbered in order, and from the next power of two on they are two units apart.
    let next_power = (large | ((1 << 52) - 1)) + 1;
    (sum - large + sum.saturating_sub(next_power)) as i64
}

/// A count or a mass at scale `from`, in the units of scale `to`. Coarser units round it up.
pub(super) fn rescale(amount: f64, from: i32, to: i32) -> f64 {
    if from == to {
        return amount;
    }
    let exact = Wide::new(amount, i64::from(from - to));
    if to < from || amount == 0.0 {
        exact.to_f64()
    } else if exact <= Wide::ONE {
        1.0
    } else {
        exact.to_f64().ceil()
    }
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
    fn sums_are_barely_high_and_cuts_lose_nothing() {
        let mut random = Pcg64Mcg::new(1);
        for _ in 0..100_000 {
            let mut draw = || (random.random::<u128>() >> random.random_range(20..128)) as f64;
            let (a, b) = (draw(), draw());
            let sum = a as u128 + b as u128;
            let slack = if sum < 1 << 53 { 0 } else { sum >> 50 };
            assert!((sum..=sum + slack).contains(&(join(a, b) as u128)), "{a} + {b}");

            let cut = half_within(a, b);
            assert_eq!(cut as u128 + (b - cut) as u128, b as u128, "{a}, {b}");
            let nearest = (a as u128).div_ceil(2).min(b as u128);
            assert!((cut as u128).abs_diff(nearest) <= b as u128 >> 50, "{a}, {b}");
            let pieces = Pieces::new(b, cut, 0);
            let indices = [pieces.cut, pieces.rest].map(|digits| (digits as u128) << pieces.shift);
            assert_eq!(indices, [cut as u128, (b - cut) as u128]);
            assert_eq!(Pieces::small(b, cut, 0), (b < WHOLE).then_some(pieces));
        }
        assert_eq!(
            [-5.0, -0.6, 0.99, 1.0].map(|amount| half_within(amount, 9.0)),
            [0.0, 0.0, 0.0, 1.0]
        );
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
