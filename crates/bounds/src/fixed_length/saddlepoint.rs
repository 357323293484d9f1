//! The two error probabilities for a continuous LLR L, by saddlepoint approximation.
//!
//! Both are tails of a sum of n information densities i_s = ln(2/(1 + e^(-sL))). The symbols are
//! tilted by e^(-t i_s) until the sum has its mean at the edge of the tail, and only there is it
//! taken to be normal. docs/bounds.md has the formulas and their measured errors.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, TAU};

use soft_channel::Channel;

use super::block::log_sum;
use super::search::first_where;

/// The LLRs that a 0 can give, each with the logarithm of its probability.
pub(super) struct Llrs(Vec<(f64, f64)>);

/// A sum of n information densities i_s under a tilt.
struct Tilted {
    /// ln E\[e^(-t Σ i_s)\].
    log_scale: f64,
    mean: f64,
    variance: f64,
    /// The part of the variance that is left once the sizes of the LLRs are known.
    flip_variance: f64,
}

impl Llrs {
    pub(super) fn new(channel: &Channel) -> Self {
        let mut llrs = channel.llr_distribution();
        // The error of the quadrature would grow n-fold.
        let log_total = llrs.iter().map(|(_, weight)| weight.exp()).sum::<f64>().ln();
        llrs.iter_mut().for_each(|(_, weight)| *weight -= log_total);
        Self(llrs)
    }

    /// The probability that the sign of an LLR is wrong.
    pub(super) fn flip_probability(&self) -> f64 {
        self.0.iter().filter(|(llr, _)| *llr < 0.0).map(|(_, weight)| weight.exp()).sum()
    }

    /// The variance of the information density, in square bits.
    pub(super) fn dispersion(&self) -> f64 {
        self.tilted(1, 1.0, 0.0).variance / (LN_2 * LN_2)
    }

    /// The random-coding union bound, after Font-Segura, Vazquez-Vilar, Martinez, Guillén i
    /// Fàbregas and Lancho: θ E\[min(1, (M - 1) e^(-Σ i_s))\] at Gallager's ρ and s = 1/(1 + ρ).
    pub(super) fn log_union(&self, n: u64, log_rivals: f64) -> f64 {
        let at = |rho: f64| self.tilted(n, 1.0 / (1.0 + rho), rho);
        let rho = least_fraction(|rho| at(rho).mean <= log_rivals);
        let sum = at(rho);
        let (excess, deviation) = (log_rivals - sum.mean, sum.variance.sqrt());
        let capped = log_sum(
            log_damped_tail(rho, -excess, deviation),
            log_damped_tail(1.0 - rho, excess, deviation),
        );
        let log_theta = -0.5 * (rho.ln_1p() + rho * (TAU * sum.flip_variance).ln());
        // A rival that equals the codeword ties with it, which a normal sum leaves out.
        let duplicates = log_rivals - n as f64 * LN_2;
        (sum.log_scale + rho * log_rivals + capped + log_theta.min(0.0)).max(duplicates)
    }

    /// The meta-converse: P(Σ i_1 ≤ γ), for the γ that Σ i_1 exceeds with probability 1/M when the
    /// outputs are independent of the inputs. That law is the tilt t = 1.
    pub(super) fn log_meta_converse(&self, n: u64, log_messages: f64) -> f64 {
        let tails = |fraction: f64| {
            let t = 2.0 * fraction - 1.0;
            let Tilted { log_scale, mean, variance, .. } = self.tilted(n, 1.0, t);
            let tail = |t: f64| log_damped_tail(t.abs(), 0.0, variance.sqrt());
            let beyond = log_scale + t * mean + tail(t);
            let missed = if t < 0.0 { (-beyond.exp()).ln_1p() } else { beyond };
            (missed, log_scale - (1.0 - t) * mean + tail(1.0 - t))
        };
        tails(least_fraction(|fraction| tails(fraction).1 >= -log_messages)).0
    }

    fn tilted(&self, n: u64, s: f64, t: f64) -> Tilted {
        let node = |&(llr, weight): &(f64, f64)| {
            let (x, odds) = (s * llr, (-(s * llr).abs()).exp());
            let information = LN_2 + x.min(0.0) - odds.ln_1p();
            (weight - t * information, information, odds * (x / (1.0 + odds)).powi(2))
        };
        let mut nodes: Vec<_> = self.0.iter().map(node).collect();
        let top = nodes.iter().fold(f64::NEG_INFINITY, |top, node| top.max(node.0));
        nodes.iter_mut().for_each(|node| node.0 = (node.0 - top).exp());
        let (n, total) = (n as f64, nodes.iter().map(|node| node.0).sum::<f64>());
        let average = |value: &dyn Fn(f64, f64) -> f64| {
            nodes.iter().map(|&(weight, i, spread)| weight * value(i, spread)).sum::<f64>() / total
        };
        let mean = average(&|i, _| i);
        Tilted {
            log_scale: n * (top + total.ln()),
            mean: n * mean,
            // A clean channel has none, and the floor spares its formulas a 0/0.
            variance: (n * average(&|i, _| (i - mean).powi(2))).max(1e-30),
            flip_variance: n * average(&|_, spread| spread),
        }
    }
}

/// The least x in (0, 1] at which `test` holds, to nine digits, or 1 if it never does.
fn least_fraction(test: impl Fn(f64) -> bool) -> f64 {
    const PARTS: u64 = 1 << 30;
    let fraction = |parts| parts as f64 / PARTS as f64;
    fraction(first_where(0, PARTS, |parts| test(fraction(parts))))
}

/// ln E\[e^(-`rate` (Y - `edge`)); Y > `edge`\] for a normal Y of mean 0.
fn log_damped_tail(rate: f64, edge: f64, deviation: f64) -> f64 {
    let z = edge / deviation + rate * deviation;
    if z < 30.0 {
        rate * (edge + 0.5 * rate * deviation * deviation)
            + (0.5 * libm::erfc(z * FRAC_1_SQRT_2)).ln()
    } else {
        // Q(z) would underflow, and z + 1/z is its hazard rate to five digits.
        -0.5 * ((edge / deviation).powi(2) + TAU.ln()) - (z + 1.0 / z).ln()
    }
}
