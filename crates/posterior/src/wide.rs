//! A float that does not overflow or underflow.

use std::ops::{Add, Div, Mul};

use num_bigint::BigUint;

const FRACTION_MASK: u64 = (1 << 52) - 1;
const EXPONENT_BIAS: i64 = 1023;

/// A number that is 0 or more: an `f64` with an unlimited exponent. Each operation rounds as
/// IEEE 754 does, to the nearest number of 53 significant bits.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Wide {
    // The exponent comes first, so that the derived order is the numeric one.
    pub(crate) exponent: i64,
    /// In [1, 2), or 0.
    pub(crate) mantissa: f64,
}

impl Wide {
    pub(crate) const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };
    pub(crate) const ONE: Self = Self { exponent: 0, mantissa: 1.0 };

    /// `value` × 2^`exponent`, for a finite `value`. A negative one gives 0.
    #[inline]
    pub(crate) fn new(value: f64, exponent: i64) -> Self {
        if value < f64::MIN_POSITIVE {
            return Self::from_subnormal(value, exponent);
        }
        Self::normal(value, exponent)
    }

    /// [`Self::new`] for a `value` that is known to be positive and not subnormal.
    #[inline(always)]
    pub(crate) fn normal(value: f64, exponent: i64) -> Self {
        let bits = value.to_bits();
        Self {
            exponent: exponent + (bits >> 52) as i64 - EXPONENT_BIAS,
            mantissa: f64::from_bits(bits & FRACTION_MASK | 1.0_f64.to_bits()),
        }
    }

    #[cold]
    fn from_subnormal(value: f64, exponent: i64) -> Self {
        if value > 0.0 { Self::new(value * power_of_two(64), exponent - 64) } else { Self::ZERO }
    }

    /// The number in units of 2^`scale`: 0 or infinity where `f64` has nothing nearer.
    #[inline(always)]
    pub(crate) fn in_units(self, scale: i64) -> f64 {
        // Only the second product can round. There is no branch, so a loop can use vectors.
        let first = (self.exponent - scale).clamp(-1022, 1023);
        let second = (self.exponent - scale - first).clamp(-1022, 1023);
        self.mantissa * power_of_two(first) * power_of_two(second)
    }

    /// [`Self::in_units`] where the result is known to be a normal number.
    #[inline(always)]
    pub(crate) fn in_near_units(self, scale: i64) -> f64 {
        self.mantissa * power_of_two(self.exponent - scale)
    }

    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        self.in_units(0)
    }

    /// A term of a sum in units of 2^`exponent`. One 64 bits under that cannot change the result.
    #[inline]
    fn aligned(self, exponent: i64) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-64))
    }

    pub(crate) fn log2(self) -> f64 {
        self.exponent as f64 + libm::log2(self.mantissa)
    }

    /// log2 to within 2e-5, from the four basic operations alone, and so the same on any machine.
    pub(crate) fn rough_log2(self) -> f64 {
        let ratio = (self.mantissa - 1.0) / (self.mantissa + 1.0);
        let square = ratio * ratio;
        let series = ((square / 7.0 + 0.2) * square + 1.0 / 3.0) * square + 1.0;
        self.exponent as f64 + ratio * series * (2.0 * std::f64::consts::LOG2_E)
    }

    /// The number to the power `exponent`, by squaring from the lowest binary digit up.
    pub(crate) fn pow(self, mut exponent: usize) -> Self {
        let (mut power, mut square) = (Self::ONE, self);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = power * square;
            }
            (square, exponent) = (square * square, exponent >> 1);
        }
        power
    }

    /// The mantissa's 53 binary digits.
    #[inline]
    pub(crate) fn significand(self) -> u64 {
        self.mantissa.to_bits() & FRACTION_MASK | 1 << 52
    }

    /// The integer part.
    #[inline]
    pub(crate) fn whole(self) -> Self {
        let (digits, zeros) = self.floor();
        Self::new(digits as i64 as f64, zeros as i64)
    }

    /// The integer part, as at most 53 binary digits and the number of zeros after them.
    #[inline]
    pub(crate) fn floor(self) -> (u64, usize) {
        let digits = self.significand();
        match self.exponent - 52 {
            zeros @ 0.. => (digits, zeros as usize),
            fraction => (digits >> (-fraction).min(63), 0),
        }
    }
}

/// 2^`exponent`, for an exponent from -1022 to 1023.
#[inline]
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + EXPONENT_BIAS) as u64) << 52)
}

impl Default for Wide {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl From<&BigUint> for Wide {
    /// Cuts the integer off after 53 significant bits.
    fn from(value: &BigUint) -> Self {
        let mut words = value.iter_u64_digits().rev();
        let exponent = 64 * (words.len() as i64 - 1);
        let Some(high) = words.next() else { return Self::ZERO };
        let window = u128::from(high) << 64 | u128::from(words.next().unwrap_or(0));
        let dropped = 128 - 53 - high.leading_zeros();
        Self::new((window >> dropped) as i64 as f64, exponent - 64 + i64::from(dropped))
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(self.aligned(exponent) + other.aligned(exponent), exponent)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;

    /// The divisor must not be 0.
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn arithmetic_is_that_of_f64_at_any_exponent() {
        let mut random = Pcg64Mcg::new(1);
        for case in 0..20_000 {
            let mut draw = || random.random::<f64>() * power_of_two(random.random_range(-70..70));
            let (a, b) = (if case % 50 == 0 { 0.0 } else { draw() }, draw());
            let far = random.random_range(-1_000_000_000..1_000_000_000);
            let (wide_a, wide_b) = (Wide::new(a, far), Wide::new(b, far));
            assert_eq!((wide_a + wide_b).in_units(far), a + b);
            assert_eq!((wide_a * wide_b).in_units(2 * far), a * b);
            assert_eq!((wide_a / wide_b).to_f64(), a / b);
            assert_eq!(wide_a.partial_cmp(&wide_b), a.partial_cmp(&b));
        }
    }

    #[test]
    fn conversions_keep_subnormals_and_saturate() {
        assert_eq!(Wide::from(5e-324).to_f64(), 5e-324);
        assert_eq!(Wide::new(1.0, -5000).to_f64(), 0.0);
        assert_eq!(Wide::new(1.0, 5000).to_f64(), f64::INFINITY);
        assert_eq!(Wide::from(7.9).floor(), (7, 0));
        assert_eq!(Wide::ZERO.floor(), (0, 0));
    }

    #[test]
    fn an_integer_keeps_its_top_53_bits() {
        let mut random = Pcg64Mcg::new(2);
        for _ in 0..2000 {
            let words: Vec<u32> = (0..8).map(|_| random.random()).collect();
            let integer = BigUint::new(words) >> random.random_range(0..=256_u32);
            let dropped = integer.bits().saturating_sub(53);
            let (digits, zeros) = Wide::from(&integer).floor();
            assert_eq!(BigUint::from(digits) << zeros, integer >> dropped << dropped);
        }
    }
}
