//! The channel and the constants of section II-B of the paper.

use std::f64::consts::LOG2_E;

use libm::{atanh, log, log1p, log2};

use crate::Error;

/// A binary symmetric channel whose crossover probability p is in (0, 0.5).
///
/// ```
/// let channel = bsc_channel::Bsc::new(0.2)?;
/// assert!((channel.c2() - 2.0).abs() < 1e-15);
/// assert!(bsc_channel::Bsc::new(0.5).is_err());
/// # Ok::<(), bsc_channel::Error>(())
/// ```
///
/// The constants are computed once, and stay accurate as p nears either end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bsc {
    crossover: f64,
    capacity: f64,
    c2: f64,
}

impl Bsc {
    /// The channel that flips a symbol with probability `crossover`.
    ///
    /// # Errors
    /// If `crossover` is not in (0, 0.5).
    pub fn new(crossover: f64) -> Result<Self, Error> {
        if crossover > 0.0 && crossover < 0.5 {
            Ok(Self { crossover, capacity: capacity_at(crossover), c2: log_odds(crossover) })
        } else if crossover > 0.5 && crossover < 1.0 {
            Err(Error::InvertedChannel(crossover))
        } else {
            Err(Error::Crossover(crossover))
        }
    }

    /// The channel of this capacity in bits a symbol, to the precision of p in `f64`.
    ///
    /// # Errors
    /// If `capacity` is not in (0, 1).
    pub fn from_capacity(capacity: f64) -> Result<Self, Error> {
        if !(capacity > 0.0 && capacity < 1.0) {
            return Err(Error::Capacity(capacity));
        }
        // Compare whichever of C and h(p) = 1 - C is small, as that one keeps its digits.
        let noisy_enough = |p: f64| {
            if capacity < 0.5 {
                capacity_at(p) <= capacity
            } else {
                binary_entropy(p) >= 1.0 - capacity
            }
        };
        // Positive floats are ordered like their bits, so this bisection ends on neighbours.
        let (mut clean, mut noisy) = (0, 0.5_f64.next_down().to_bits());
        while noisy - clean > 1 {
            let middle = u64::midpoint(clean, noisy);
            if noisy_enough(f64::from_bits(middle)) {
                noisy = middle;
            } else {
                clean = middle;
            }
        }
        Self::new(f64::from_bits(noisy))
    }

    /// p, the probability that a symbol is flipped.
    pub fn crossover(&self) -> f64 {
        self.crossover
    }

    /// q = 1 - p, the probability that a symbol arrives as sent.
    pub fn fidelity(&self) -> f64 {
        1.0 - self.crossover
    }

    /// r = p/q, the factor that one disagreeing symbol puts on a message's likelihood.
    pub fn ratio(&self) -> f64 {
        self.crossover / self.fidelity()
    }

    /// C = 1 - h(p), in bits a symbol.
    pub fn capacity(&self) -> f64 {
        self.capacity
    }

    /// C1 = (q - p) log2(q/p), the drift of the true message during its confirmation.
    pub fn c1(&self) -> f64 {
        (1.0 - 2.0 * self.crossover) * self.c2
    }

    /// C2 = log2(q/p), the largest step of a log-likelihood ratio.
    pub fn c2(&self) -> f64 {
        self.c2
    }

    /// C - I: the bits that a symbol falls short of capacity when the two inputs have
    /// probabilities that differ by `imbalance` = P0 - P1, in [-1, 1].
    #[inline]
    pub fn information_deficit(&self, imbalance: f64) -> f64 {
        entropy_deficit((imbalance * (1.0 - 2.0 * self.crossover)).abs())
    }
}

/// h(p) in bits. It is 0 outside (0, 1).
pub fn binary_entropy(p: f64) -> f64 {
    if p > 0.0 && p < 1.0 { -p * log2(p) - (1.0 - p) * log1p(-p) * LOG2_E } else { 0.0 }
}

/// log2((1 - p)/p) for p in (0, 0.5).
pub(crate) fn log_odds(p: f64) -> f64 {
    if p < 0.25 { log1p(-p) * LOG2_E - log2(p) } else { 2.0 * atanh(1.0 - 2.0 * p) * LOG2_E }
}

fn capacity_at(p: f64) -> f64 {
    if p < 0.25 { 1.0 - binary_entropy(p) } else { entropy_deficit(1.0 - 2.0 * p) }
}

/// 1 - h((1 - bias)/2), free of the cancellation that this form has for a small bias.
#[inline]
fn entropy_deficit(bias: f64) -> f64 {
    /// The coefficient of bias^2n is 1/(2n (2n - 1)). Twelve terms give every digit up to 1/4.
    const SERIES: [f64; 12] = {
        let (mut series, mut n) = ([0.0; 12], 1);
        while n <= series.len() {
            series[n - 1] = LOG2_E / (2 * n * (2 * n - 1)) as f64;
            n += 1;
        }
        series
    };
    if bias < 0.25 {
        SERIES.iter().rev().fold(0.0, |sum, coefficient| (sum + coefficient) * (bias * bias))
    } else if bias < 1.0 {
        ((1.0 + bias) * log(1.0 + bias) + (1.0 - bias) * log(1.0 - bias)) * (0.5 * LOG2_E)
    } else {
        1.0
    }
}
