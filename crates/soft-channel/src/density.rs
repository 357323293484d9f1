//! The density of the LLR L of a channel with Gaussian noise, given that a 0 was sent.
//!
//! With μ = 2/σ², L is normal with mean μ and variance 2μ. Fading multiplies μ by an exponential
//! gain of mean 1, which leaves the two-sided exponential density exp(L/2 - β|L|)/(2βμ), where
//! β² = 1/4 + 1/μ. Masses are natural logarithms, since at a high SNR most of them underflow.
//!
//! A 0 may be sent with a gain g of which the receiver knows nothing. The normal mean is then gμ. With
//! fading, L/2 becomes gL/2, and β² = g²/4 + 1/μ.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use libm::{erfc, exp, expm1, log};

use crate::Snr;

#[derive(Clone, Copy)]
pub(crate) enum Density {
    Normal {
        mean: f64,
        deviation: f64,
    },
    /// It falls at `rate` = β - g/2 above zero, and at `rate` + g below.
    Faded {
        rate: f64,
        gain: f64,
    },
}

impl Density {
    pub(crate) fn awgn(snr: Snr) -> Self {
        Self::awgn_at(snr, 1.0)
    }

    pub(crate) fn awgn_at(snr: Snr, gain: f64) -> Self {
        Self::Normal { mean: 2.0 * snr.ratio() * gain, deviation: 2.0 * snr.ratio().sqrt() }
    }

    pub(crate) fn rayleigh(snr: Snr) -> Self {
        Self::rayleigh_at(snr, 1.0)
    }

    pub(crate) fn rayleigh_at(snr: Snr, gain: f64) -> Self {
        let (inverse_mean, half) = (0.5 / snr.ratio(), 0.5 * gain);
        Self::Faded { rate: inverse_mean / (half + (half * half + inverse_mean).sqrt()), gain }
    }

    /// An LLR that is exceeded with a probability under e^-`depth`.
    pub(crate) fn reach(self, depth: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => mean + deviation * (2.0 * depth).sqrt(),
            Self::Faded { rate, .. } => depth / rate,
        }
    }

    /// ln P(`low` ≤ L < `high`) and ln P(`low` ≤ -L < `high`), for 0 ≤ `low` < `high` ≤ ∞.
    pub(crate) fn log_masses(self, low: f64, high: f64) -> [f64; 2] {
        match self {
            Self::Normal { mean, deviation } => [mean, -mean]
                .map(|mean| log_normal_mass((low - mean) / deviation, (high - mean) / deviation)),
            Self::Faded { rate, gain } => [rate, rate + gain].map(|fall| {
                log(-expm1(-fall * (high - low)) * faded_peak(rate, gain) / fall) - fall * low
            }),
        }
    }

    /// The nodes of a quadrature rule for means over L at a gain of 1, each with the logarithm of its weight.
    ///
    /// Panels of eight Gauss-Legendre nodes widen from 1 near zero, where functions of an LLR
    /// bend, up to the scale of the density itself.
    pub(crate) fn nodes(self) -> Vec<(f64, f64)> {
        const RULE: [(f64, f64); 4] = [
            (0.183_434_642_495_649_8, 0.362_683_783_378_362),
            (0.525_532_409_916_329, 0.313_706_645_877_887_3),
            (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
            (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
        ];
        let scale = match self {
            Self::Normal { deviation, .. } => deviation,
            Self::Faded { rate, .. } => 2.0 / rate,
        };
        let (mut nodes, mut start) = (Vec::new(), 0.0_f64);
        while start < self.reach(40.0) {
            let half = 0.5 * scale.min((0.5 * start).max(1.0));
            for (offset, weight) in RULE.into_iter().flat_map(|(x, w)| [(-x, w), (x, w)]) {
                let llr = start + half * (1.0 + offset);
                let log_weight = log(half * weight) + self.log_density(llr);
                nodes.extend([(llr, log_weight), (-llr, log_weight - llr)]);
            }
            start += 2.0 * half;
        }
        nodes
    }

    /// For an `llr` of 0 or more.
    fn log_density(self, llr: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => log_bell((llr - mean) / deviation) - log(deviation),
            Self::Faded { rate, gain } => log(faded_peak(rate, gain)) - rate * llr,
        }
    }
}

fn faded_peak(rate: f64, gain: f64) -> f64 {
    rate * (rate + gain) / (2.0 * rate + gain)
}

fn log_bell(z: f64) -> f64 {
    -0.5 * (z * z + log(TAU))
}

/// ln P(`low` ≤ Z < `high`) for a standard normal Z, as a difference of the smaller tails.
fn log_normal_mass(low: f64, high: f64) -> f64 {
    let (near, far) = if low + high < 0.0 { (-high, -low) } else { (low, high) };
    let tail = log_normal_tail(near);
    tail + log((1.0 - exp(log_normal_tail(far) - tail)).max(0.0))
}

/// ln Q(z). Laplace's continued fraction takes over before Q underflows.
fn log_normal_tail(z: f64) -> f64 {
    if z < 30.0 {
        log(0.5 * erfc(z * FRAC_1_SQRT_2))
    } else {
        log_bell(z) - log((1..=8).rev().fold(z, |rest, n| z + f64::from(n) / rest))
    }
}
