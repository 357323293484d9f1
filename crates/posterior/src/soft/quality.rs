//! What the LLRs so far say of the channel, and the packet sizes that follow from it.
//!
//! Only sizes rest on this, so a channel that changes costs symbols or round trips and never the
//! guarantee.

use super::tables::Tables;
use crate::Trust;
use crate::blocks::{Goal, Shape, Sizing, Window};
use crate::wide::Wide;

/// A normal quantile is close to this times log2 of its odds.
const QUANTILE_SLOPE: f64 = 0.4;
/// The least mean that the sizes divide by.
const LEAST_MEAN: f64 = 1e-6;

pub(super) fn knob(name: &str, default: f64) -> f64 {
    static KNOBS: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let knobs = KNOBS.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("KNOB_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    knobs.iter().find(|(k, _)| k == name).map_or(default, |(_, v)| *v)
}

/// Sums over some symbols. A symbol has an LLR of L bits, and is flipped with probability p.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quality {
    /// (1 - 2p)².
    sharpness: f64,
    /// L (1 - 2p) and L²: the first two moments of the evidence for what was sent.
    evidence: f64,
    square: f64,
    /// 1 - h(p), for the p of the trusted LLR.
    capacity: f64,
}

impl Quality {
    pub(super) fn of_symbol(bits: f64, odds: f64, trust: Trust, trusted_odds: f64) -> Self {
        let bias = (1.0 - odds) / (1.0 + odds);
        let entropy = Wide::from(1.0 + trusted_odds).rough_log2()
            + trust.get() * bits * trusted_odds / (1.0 + trusted_odds);
        Self {
            sharpness: bias * bias,
            evidence: bits * bias,
            square: bits * bits,
            capacity: 1.0 - entropy,
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: &Self) {
        self.sharpness += other.sharpness;
        self.evidence += other.evidence;
        self.square += other.square;
        self.capacity += other.capacity;
    }

    /// The means over this many `symbols`.
    #[inline(always)]
    pub(super) fn mean(&self, symbols: u64) -> Self {
        let mean = |sum: f64| (sum / symbols as f64).max(LEAST_MEAN);
        Self {
            sharpness: mean(self.sharpness),
            evidence: mean(self.evidence),
            square: mean(self.square),
            capacity: mean(self.capacity),
        }
    }

    /// From the means, packet number `round`. It is planned for the `trusted` window, whose leader
    /// truly has these error `odds`.
    #[inline(always)]
    pub(super) fn shape(
        &self,
        round: u64,
        trusted: &Window,
        odds: f64,
        goal: Goal,
        tables: &Tables,
    ) -> Shape {
        let untold = trusted.wide_total().rough_log2();
        let spare = goal.symbols as f64 - untold / self.capacity;
        let round_trip =
            tables.round_trip.get().min((knob("SPARE", 0.05) * spare).max(knob("LEAST", 0.0)));
        let sizing = Sizing::new(round_trip, self.sharpness, tables.trusted_bits());
        let doubt = trusted.error_odds();
        let wanted = if doubt.is_finite() {
            let most = sizing
                .most_confirmation(doubt)
                .min(1.0 + knob("SHARE", 0.25) * goal.symbols as f64);
            let needed = (Wide::from(odds.min(1.0)) / Wide::from(goal.odds)).rough_log2();
            self.confirmation(needed, sizing.round_trip).min(most) as usize
        } else {
            sizing.communication(trusted)
        };
        Shape::new(round, wanted, doubt.is_finite(), sizing.depth, goal)
    }

    /// One more than the symbols that bring the `needed` bits of evidence at odds of R/2, where a
    /// further symbol costs what it saves in round trips. The evidence is taken to be normal.
    #[inline(always)]
    fn confirmation(&self, needed: f64, round_trip: f64) -> f64 {
        let deviation = (self.square - self.evidence * self.evidence).max(0.0).sqrt();
        let margin =
            knob("SLOPE", QUANTILE_SLOPE) * (Wide::from(round_trip).rough_log2() - 1.0) * deviation;
        let discriminant = margin * margin + 4.0 * self.evidence * needed;
        let root = (margin + discriminant.sqrt()) / (2.0 * self.evidence);
        root * root + 1.0
    }
}
