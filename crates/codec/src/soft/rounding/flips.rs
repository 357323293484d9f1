//! The probability that a symbol has flipped, given the size of its LLR.

use std::f64::consts::LN_2;

use super::symbol::NO_FRACTION;

/// The sizes that most packets stay under.
const USUAL_SIZES: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Flips {
    /// One step in bits.
    step: f64,
    /// The probability for each of the usual sizes.
    usual: [f64; USUAL_SIZES],
}

impl Flips {
    pub(super) fn new(step: f64) -> Self {
        Self { step, usual: std::array::from_fn(|size| flip(size as f64 * step)) }
    }

    /// For an LLR of this many `steps`, which are not negative.
    #[inline]
    pub(super) fn of(&self, steps: f64) -> f64 {
        flip(steps * self.step)
    }

    /// The same number for a whole `size`, sooner.
    #[inline]
    pub(super) fn of_size(&self, size: i16) -> f64 {
        self.usual.get(size as usize).copied().unwrap_or_else(|| self.of(size.into()))
    }
}

#[inline]
fn flip(bits: f64) -> f64 {
    1.0 / (1.0 + two_to_the(bits))
}

/// 2^`bits` to nine digits, for `bits` from 0 on, or infinity from 1023.5 on. It has no branch, so a
/// loop can use vectors, and no fused operation, so it is the same on any machine.
#[inline]
fn two_to_the(bits: f64) -> f64 {
    let bits = bits.min(1024.0);
    // The sum has the nearest whole number in its lowest binary digits.
    let sum = bits + NO_FRACTION;
    let whole_power = f64::from_bits((sum.to_bits() + 1023) << 52);
    let nats = (bits - (sum - NO_FRACTION)) * LN_2;
    // The Taylor series of e^nats, by Horner's rule.
    let factorials = [40320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0];
    let series = factorials.iter().fold(0.0, |series, factorial| series * nats + 1.0 / factorial);
    whole_power * series
}

#[cfg(test)]
mod tests {
    use super::two_to_the;

    #[test]
    fn a_power_has_nine_digits_until_it_is_infinite() {
        for bits in (0..102_350).map(|hundredths| f64::from(hundredths) / 100.0) {
            assert!((two_to_the(bits) / bits.exp2() - 1.0).abs() < 1e-9, "{bits}");
        }
        for bits in [1023.5, 1024.0, 1e12] {
            assert_eq!(two_to_the(bits), f64::INFINITY);
        }
    }
}
