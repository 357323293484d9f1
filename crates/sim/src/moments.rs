//! Sums that do not depend on the order of their terms.
//!
//! Each value is rounded once, to an integer of 33 to 40 bits times a power of 256. Values with the
//! same power are added as integers, so any grouping into threads, shards and runs gives the same
//! sums. Values from 1e-300 to 1e9 can be mixed, and whole numbers under 2^40 are exact.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

const DIGIT_BITS: i32 = 40;

/// A mean over the trials.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean, or 0 if there are no trials.
    pub mean: f64,
    /// Its standard error, from two trials on.
    pub standard_error: Option<f64>,
}

impl Estimate {
    /// The sum with an independent estimate.
    pub(crate) fn plus(self, other: Self) -> Self {
        let errors = self.standard_error.zip(other.standard_error);
        Self {
            mean: self.mean + other.mean,
            standard_error: errors.map(|(ours, theirs)| libm::hypot(ours, theirs)),
        }
    }

    pub(crate) fn as_probability(self) -> Self {
        Self { mean: self.mean.clamp(0.0, 1.0), ..self }
    }
}

/// The sum and the sum of squares of the digits, for each exponent of 2.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moments(BTreeMap<i32, (i128, i128)>);

impl Moments {
    pub(crate) fn record(&mut self, value: f64) {
        self.record_many(value, 1);
    }

    #[inline]
    pub(crate) fn record_many(&mut self, value: f64, count: u64) {
        if value != 0.0 {
            let (fraction, magnitude) = libm::frexp(value);
            let exponent = (magnitude - DIGIT_BITS + 7) & !7;
            let scaled = fraction * (1_i64 << (magnitude - exponent)) as f64;
            let digits = i128::from((scaled + 0.5_f64.copysign(value)) as i64);
            let sum = digits * i128::from(count);
            self.add(exponent, (sum, sum * digits));
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|(&exponent, &sums)| self.add(exponent, sums));
    }

    /// The mean of `count` recorded values, to within rounding, at little cost.
    pub(crate) fn mean(&self, count: u64) -> f64 {
        let bins = self.0.iter().map(|(&exponent, &(sum, _))| libm::scalbn(sum as f64, exponent));
        bins.sum::<f64>() / count.max(1) as f64
    }

    /// The mean of `count` recorded values. The variance is exact until its last rounding.
    pub(crate) fn estimate(&self, count: u64) -> Estimate {
        let unit = self.0.keys().next().copied().unwrap_or(0);
        let (mut sum, mut squares) = (BigInt::ZERO, BigInt::ZERO);
        for (exponent, &(bin_sum, bin_squares)) in &self.0 {
            sum += BigInt::from(bin_sum) << (exponent - unit);
            squares += BigInt::from(bin_squares) << (2 * (exponent - unit));
        }
        let n = count.max(1) as f64;
        let spread: BigInt = (squares * count - &sum * &sum).abs() << 128;
        Estimate {
            mean: to_f64(&sum, unit) / n,
            standard_error: (count > 1)
                .then(|| to_f64(&spread.sqrt(), unit - 64) / (n * (n - 1.0).sqrt())),
        }
    }

    /// Reads what [`fmt::Display`] wrote, if `count` values could have those sums.
    pub(crate) fn parse(text: &str, count: u64) -> Option<Self> {
        let most = i128::from(count) << DIGIT_BITS;
        let bin = |bin: &str| {
            let [exponent, sum, squares] = bin.split(':').collect::<Vec<_>>()[..] else {
                return None;
            };
            Some((
                exponent.parse().ok().filter(|exponent| (-1120..=64).contains(exponent))?,
                (
                    sum.parse().ok().filter(|sum| (-most..=most).contains(sum))?,
                    squares
                        .parse()
                        .ok()
                        .filter(|squares| (0..=most << DIGIT_BITS).contains(squares))?,
                ),
            ))
        };
        text.split_terminator('+').map(bin).collect::<Option<_>>().map(Self)
    }

    fn add(&mut self, exponent: i32, (sum, squares): (i128, i128)) {
        let bin = self.0.entry(exponent).or_default();
        *bin = (bin.0.saturating_add(sum), bin.1.saturating_add(squares));
    }
}

/// `exponent:sum:squares` for each exponent, joined by `+`.
impl fmt::Display for Moments {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bins =
            self.0.iter().map(|(exponent, (sum, squares))| format!("{exponent}:{sum}:{squares}"));
        formatter.write_str(&bins.collect::<Vec<_>>().join("+"))
    }
}

/// `integer` × 2^`exponent`, even where `integer` alone is too large for `f64`.
fn to_f64(integer: &BigInt, exponent: i32) -> f64 {
    let dropped = integer.bits().saturating_sub(100);
    libm::scalbn((integer >> dropped).to_f64().unwrap_or(0.0), exponent + dropped as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moments(values: &[f64]) -> Moments {
        let mut moments = Moments::default();
        values.iter().for_each(|&value| moments.record(value));
        moments
    }

    #[test]
    fn the_estimate_is_the_sample_mean_and_its_error_at_any_magnitude() {
        for unit in [1.0, 1e-300, 1e8] {
            let values = [-3.0, 0.0, 1.0, 1002.0].map(|value| value * unit);
            let estimate = moments(&values).estimate(4);
            let error = ((253.0_f64.powi(2) + 62_500.0 + 62_001.0 + 565_504.0) / 12.0).sqrt();
            assert!((estimate.mean / unit / 250.0 - 1.0).abs() < 1e-9);
            assert!((estimate.standard_error.unwrap() / unit / error - 1.0).abs() < 1e-9);
        }
        assert_eq!(moments(&[1.0, 1e-300]).estimate(2).standard_error, Some(0.5));
        assert_eq!(moments(&[0.1; 7]).estimate(7).standard_error, Some(0.0));
        assert_eq!(moments(&[5.0]).estimate(1), Estimate { mean: 5.0, standard_error: None });
    }

    #[test]
    fn grouping_and_text_change_nothing() {
        let values = [0.1, 1e9, -1e9, 3e-200, 0.0, 7.0, 5e-324];
        let mut parts = moments(&values[3..]);
        parts.merge(&moments(&values[..3]));
        assert_eq!(parts, moments(&values));
        assert_eq!(Moments::parse(&parts.to_string(), 7), Some(parts));
        assert_eq!(Moments::parse("", 7), Some(Moments::default()));
        assert_eq!(Moments::parse("0:9999999999999:1", 1), None);
    }
}
