//! The two error probabilities on the erasure channel, as natural logarithms.
//!
//! U symbols of the n arrive. They tell at most 2^U messages apart, and a word drawn at random
//! agrees with them all with probability 2^-U.

use super::binomial::Binomial;
use super::block::log_sum;

/// The law of U. The two probabilities add up to 1, and the smaller one has all its digits.
#[derive(Clone, Copy)]
pub(super) struct Arrivals {
    n: u64,
    arrived: f64,
    erased: f64,
}

impl Arrivals {
    pub(super) fn new(n: u64, erased: f64) -> Self {
        Self { n, arrived: 1.0 - erased, erased }
    }

    /// The converse: the mean of max(0, 1 - 2^(U - K)).
    pub(super) fn log_converse(self, k: u64) -> f64 {
        /// This many bits short, a frame is lost with a probability that rounds to 1.
        const HOPELESS: u64 = 54;
        let first = k.saturating_sub(HOPELESS);
        let term = |u: u64| self.log_mass(u) + (-(-((k - u) as f64)).exp2()).ln_1p();
        (first..k.min(self.n + 1)).map(term).fold(self.log_under(first), log_sum)
    }

    /// The random-coding union bound: the mean of min(1, (M - 1) 2^-U).
    pub(super) fn log_union(self, k: u64, log_rivals: f64) -> f64 {
        // Weighting U by 2^-U leaves it binomial, and U ≥ K is under n + 1 - K erasures.
        let total = self.erased + 0.5 * self.arrived;
        let (arrived, erased) = (self.erased / total, 0.5 * self.arrived / total);
        let enough = Self { n: self.n, arrived, erased }.log_under((self.n + 1).saturating_sub(k));
        let agreement = self.n as f64 * (-0.5 * self.arrived).ln_1p();
        log_sum(self.log_under(k), log_rivals + agreement + enough)
    }

    fn log_mass(self, u: u64) -> f64 {
        if self.erased <= 0.5 {
            Binomial::new(self.n, self.erased).log_mass(self.n - u)
        } else {
            Binomial::new(self.n, self.arrived).log_mass(u)
        }
    }

    /// ln P(U < `u`).
    fn log_under(self, u: u64) -> f64 {
        if u == 0 || u > self.n {
            f64::from(u > 0).ln()
        } else if self.erased <= 0.5 {
            Binomial::new(self.n, self.erased).log_tail(self.n - u + 1)
        } else {
            Binomial::new(self.n, self.arrived).log_head(u - 1)
        }
    }
}
