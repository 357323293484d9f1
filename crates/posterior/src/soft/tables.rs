//! What all frames of a code share.

use soft_channel::LlrStep;

use super::quality::Quality;
use crate::blocks::Powers;
use crate::wide::power_of_two;
use crate::{RoundTrip, Trust};

/// The size of an infinite LLR, in steps.
pub(super) const CERTAIN: u16 = LlrStep::CERTAIN as u16;
/// In planning packets, an LLR counts for about this many bits at most.
const TELLING_BITS: f64 = 64.0;

#[derive(Debug)]
pub(super) struct Tables {
    pub(super) k: usize,
    pub(super) round_trip: RoundTrip,
    trust: Trust,
    /// Δ, the bits that a step counts for.
    bits: f64,
    /// r^n with r = 2^-Δ: the weight of n steps of disagreement.
    pub(super) ratio: Powers,
    /// The weights that packets are planned with, unless the trust is 1.
    pub(super) trusted: Option<Powers>,
    /// The odds of a flip for the usual sizes of LLR.
    flip_odds: Vec<f64>,
    /// One symbol of each size of LLR, up to the size that stands for all larger ones.
    qualities: Vec<Quality>,
}

impl Tables {
    pub(super) fn new(k: usize, bits: f64, trust: Trust, round_trip: RoundTrip) -> Self {
        // Few blocks land more bits down than this.
        let tabled = ((2.0 * TELLING_BITS + k as f64) / bits) as usize + 2;
        let ratio = Powers::new(half_to_the(bits), tabled);
        let trusted =
            (trust.get() < 1.0).then(|| Powers::new(half_to_the(trust.get() * bits), tabled));
        let telling = ((TELLING_BITS / bits) as usize + 1).min(CERTAIN.into());
        let sizes = 0..(telling + 1).min(CERTAIN.into());
        let flip_odds: Vec<f64> = sizes.map(|size| ratio.get(size).to_f64()).collect();
        let quality = |size: usize| {
            let trusted_odds = trusted.as_ref().unwrap_or(&ratio).get(size).to_f64();
            let odds = flip_odds.get(size).copied().unwrap_or(0.0);
            Quality::of_symbol(size as f64 * bits, odds, trust, trusted_odds)
        };
        let qualities = (0..=telling).map(quality).collect();
        Self { k, round_trip, trust, bits, ratio, trusted, flip_odds, qualities }
    }

    /// The tables for LLRs that are 3/4 as large.
    pub(super) fn noisier(&self) -> Self {
        Self::new(self.k, 0.75 * self.bits, self.trust, self.round_trip)
    }

    /// The bits between two levels, as packets are planned.
    pub(super) fn trusted_bits(&self) -> f64 {
        self.trust.get() * self.bits
    }

    /// The least size whose flip has odds under 2^`bits`.
    #[inline(always)]
    pub(super) fn size_for(&self, bits: i64) -> u16 {
        ((-bits as f64 / self.bits) as u16).min(CERTAIN - 1) + 1
    }

    #[inline(always)]
    pub(super) fn flip_odds(&self, size: u16) -> f64 {
        match self.flip_odds.get(usize::from(size)) {
            Some(&odds) => odds,
            None if size == CERTAIN => 0.0,
            None => self.rare_flip_odds(size),
        }
    }

    #[cold]
    #[inline(never)]
    fn rare_flip_odds(&self, size: u16) -> f64 {
        self.ratio.get(size.into()).to_f64()
    }

    #[inline(always)]
    pub(super) fn quality(&self, size: u16) -> &Quality {
        &self.qualities[usize::from(size).min(self.qualities.len() - 1)]
    }
}

/// 2^-`bits` from square roots alone, and so the same on any machine.
fn half_to_the(bits: f64) -> f64 {
    let whole = bits as i64;
    let (mut power, mut root, mut fraction) = (power_of_two(-whole), 0.5_f64, bits - whole as f64);
    for _ in 0..52 {
        (root, fraction) = (root.sqrt(), 2.0 * fraction);
        if fraction >= 1.0 {
            (power, fraction) = (power * root, fraction - 1.0);
        }
    }
    power
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_weight_of_a_step_has_fourteen_digits() {
        for bits in [1e-9, 1.0 / 256.0, 0.31, 0.5, 1.0, 3.0159, 166.1, 256.0] {
            assert!((super::half_to_the(bits) / f64::exp2(-bits) - 1.0).abs() < 1e-14, "{bits}");
        }
    }
}
