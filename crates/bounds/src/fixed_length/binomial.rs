//! The binomial distribution in natural logarithms.
//!
//! A mass is Stirling's formula with its remainder, arranged so that nothing of the size of n
//! cancels (Loader's saddle-point form). Differences of ln Γ would keep three digits at n = 10^12.

use std::f64::consts::TAU;

/// A sum of falling terms ends at one this small against the total.
pub(super) const NEGLIGIBLE: f64 = 1e-20;

/// The number of flips, or of erasures, among `n` symbols.
#[derive(Clone, Copy)]
pub(super) struct Binomial {
    n: u64,
    p: f64,
}

impl Binomial {
    /// `p` is in [0, 0.5].
    pub(super) fn new(n: u64, p: f64) -> Self {
        Self { n, p }
    }

    /// ln P(T = t), for t ≤ n.
    pub(super) fn log_mass(self, t: u64) -> f64 {
        let (n, flips, kept) = (self.n as f64, t as f64, (self.n - t) as f64);
        if t == 0 || t == self.n {
            return n * if t == 0 { (-self.p).ln_1p() } else { self.p.ln() };
        }
        let excess = (-n).mul_add(self.p, flips);
        stirling_remainder(self.n) - stirling_remainder(t) - stirling_remainder(self.n - t)
            + 0.5 * (n / (TAU * flips * kept)).ln()
            - deviance(flips, n * self.p, excess)
            - deviance(kept, n * (1.0 - self.p), -excess)
    }

    /// P(T ≤ t)/P(T = t), for a t that is not far above the mean.
    pub(super) fn head_over_mass(self, t: u64) -> f64 {
        series(self.n, t, (1.0 - self.p) / self.p)
    }

    /// ln P(T ≤ t).
    pub(super) fn log_head(self, t: u64) -> f64 {
        if (t as f64) < self.n as f64 * self.p {
            self.log_mass(t) + self.head_over_mass(t).ln()
        } else {
            (-self.log_tail(t + 1).exp()).ln_1p()
        }
    }

    /// ln P(T ≥ t).
    pub(super) fn log_tail(self, t: u64) -> f64 {
        if t > self.n {
            f64::NEG_INFINITY
        } else if t == 0 {
            0.0
        } else if t as f64 > self.n as f64 * self.p {
            self.log_mass(t) + series(self.n, self.n - t, self.p / (1.0 - self.p)).ln()
        } else {
            (-self.log_mass(t - 1).exp() * self.head_over_mass(t - 1)).ln_1p()
        }
    }
}

/// The sum over i ≤ t of odds^(t - i) C(n, i)/C(n, t).
fn series(n: u64, t: u64, odds: f64) -> f64 {
    let (mut sum, mut term) = (1.0, 1.0);
    let (mut above, mut below) = (t as f64, (n - t + 1) as f64);
    while above > 0.0 && term > NEGLIGIBLE * sum {
        term *= odds * above / below;
        sum += term;
        (above, below) = (above - 1.0, below + 1.0);
    }
    sum
}

/// ln n! less ln(√(2πn) (n/e)^n), for n ≥ 1.
fn stirling_remainder(n: u64) -> f64 {
    const SERIES: [f64; 5] = [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0];
    let x = n as f64;
    if n < 16 {
        let factorial = (1..=n).product::<u64>() as f64;
        return (factorial / (x.powi(n as i32) * (TAU * x).sqrt())).ln() + x;
    }
    SERIES.iter().rev().fold(0.0, |sum, coefficient| sum / (x * x) + coefficient) / x
}

/// count ln(count/mean) - excess, where `excess` is count - mean with all its digits.
fn deviance(count: f64, mean: f64, excess: f64) -> f64 {
    let v = excess / (count + mean);
    if v.abs() < 0.25 {
        // ln(count/mean) is 2 atanh v, and the first term of its series joins the excess.
        let rest = (1..=13).rev().fold(0.0, |sum, j| (sum + 1.0 / f64::from(2 * j + 1)) * (v * v));
        v * (excess + 2.0 * count * rest)
    } else if mean.is_normal() && (count / mean).is_finite() {
        count * (count / mean).ln() - excess
    } else {
        count * (count.ln() - mean.ln()) - excess
    }
}
