//! The two error probabilities of a block of n symbols on the BSC, as natural logarithms.
//!
//! T is the number of flips, with masses P(t). A word drawn at random lies at distance t from the
//! received one with probability b(t) = C(n, t) 2^-n, and within t with probability F(t).

use bsc_channel::Bsc;

use super::binomial::{Binomial, NEGLIGIBLE};
use super::search::first_where;

pub(super) struct Block {
    n: u64,
    ratio: f64,
    noise: Binomial,
    random_word: Binomial,
}

/// The least Hamming ball that holds more than a given share of all words.
struct Ball {
    radius: u64,
    /// The part of its last shell that is beyond that share.
    surplus: f64,
}

impl Block {
    pub(super) fn new(n: u64, channel: &Bsc) -> Self {
        let noise = Binomial::new(n, channel.crossover());
        Self { n, ratio: channel.ratio(), noise, random_word: Binomial::new(n, 0.5) }
    }

    /// The meta-converse: the probability that the noise leaves a ball of 2^n/M words.
    pub(super) fn log_sphere_packing(&self, log_messages: f64) -> f64 {
        let Ball { radius, surplus } = self.ball(-log_messages);
        log_sum(self.noise.log_tail(radius + 1), self.noise.log_mass(radius) + surplus.ln())
    }

    /// The random-coding union bound: the mean of min(1, (M - 1) F(T)).
    pub(super) fn log_union(&self, log_rivals: f64) -> f64 {
        let lost_from = if log_rivals > 0.0 { self.ball(-log_rivals).radius } else { self.n + 1 };
        let confused = lost_from.checked_sub(1).map(|last| log_rivals + self.log_confusion(last));
        log_sum(self.noise.log_tail(lost_from), confused.unwrap_or(f64::NEG_INFINITY))
    }

    /// The share is at most 1/2. Newton's method starts from Hoeffding's inequality, inside the
    /// ball, and cannot step past its radius, as ln F is concave.
    fn ball(&self, log_share: f64) -> Ball {
        // The ball of a perfect code has exactly the share. Rounding must leave it no surplus,
        // which at a small p would outweigh the whole tail.
        let rounding = 2e-15 * (16.0 - log_share);
        let n = self.n as f64;
        let mut radius = (0.5 * n - (-0.5 * n * log_share).sqrt()) as u64;
        loop {
            let shells = self.random_word.head_over_mass(radius);
            let room = log_share - self.random_word.log_mass(radius) - shells.ln();
            if room + rounding < 0.0 {
                return Ball { radius, surplus: (-room.exp_m1() * shells).min(1.0) };
            }
            let growth = ((self.n - radius) as f64 / (radius + 1) as f64 / shells).ln_1p();
            radius += 1 + (room / growth) as u64;
        }
    }

    /// ln of the sum of P(t) F(t) over t ≤ `last`, taken as that of b(i) P(i ≤ T ≤ `last`) over i,
    /// which needs no subtraction on the way down.
    fn log_confusion(&self, last: u64) -> f64 {
        let top = self.last_that_counts(last);
        let (mut diagonal, mut term, mut sum) = (1.0, 1.0, 1.0);
        for i in (1..=top).rev() {
            let shrink = i as f64 / (self.n - i + 1) as f64;
            diagonal *= shrink * shrink / self.ratio;
            term = term * shrink + diagonal;
            sum += term;
            if term < NEGLIGIBLE * sum {
                break;
            }
        }
        self.noise.log_mass(top) + self.random_word.log_mass(top) + sum.ln()
    }

    /// Cuts off the terms far past the peak of P(t) F(t), against which the others would overflow.
    fn last_that_counts(&self, last: u64) -> u64 {
        /// F(t) is within a factor e^14 of the largest b up to t, so e^-46 is left out at most.
        const DEPTH: f64 = 60.0;
        let root = self.ratio.sqrt();
        let peak = ((self.n + 1) as f64 * root / (1.0 + root)) as u64;
        if last <= peak {
            return last;
        }
        let height = |t: u64| self.noise.log_mass(t) + self.random_word.log_mass(t.min(self.n / 2));
        let floor = height(peak) - DEPTH;
        first_where(peak, last + 1, |t| height(t) < floor) - 1
    }
}

/// ln(e^a + e^b), where either may be -∞.
pub(super) fn log_sum(a: f64, b: f64) -> f64 {
    let gap = if a == b { 0.0 } else { (a - b).abs() };
    a.max(b) + (-gap).exp().ln_1p()
}
