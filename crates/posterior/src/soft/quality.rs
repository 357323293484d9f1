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
/// Near a deadline, packets are sized for a round trip of this share of the symbols to spare.
const SPARE_SHARE: f64 = 1.0 / 32.0;
/// A wrong leader wastes its packet, so it gets at most this share of the symbols that are left.
const CONFIRMATION_SHARE: f64 = 0.125;
/// The least mean that the sizes divide by.
const LEAST_MEAN: f64 = 1e-6;

/// The share of a leaf up to which the last levels all send ones. That wastes the symbols before
/// the leaf if the message is among them, and saves most of the blocks of a short packet.
#[inline(always)]
pub(super) fn tail_share(shape: Shape) -> f64 {
    let bits = if shape.room() == 0 { 1 } else { -3 - (shape.room() / 4) as i64 };
    Wide::new(1.0, bits).to_f64()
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
    pub(super) fn plus(self, other: &Self) -> Self {
        Self {
            sharpness: self.sharpness + other.sharpness,
            evidence: self.evidence + other.evidence,
            square: self.square + other.square,
            capacity: self.capacity + other.capacity,
        }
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
        let sized_for = |round_trip| Sizing::new(round_trip, self.sharpness, tables.trusted_bits());
        let (mut sizing, affordable) = (sized_for(tables.round_trip.get()), SPARE_SHARE * spare);
        if sizing.slack > Sizing::SLACK * affordable {
            sizing = sized_for(affordable.min(sizing.round_trip));
        }
        let doubt = trusted.error_odds();
        let wanted = if doubt.is_finite() {
            let most =
                sizing.most_confirmation(doubt).min(1.0 + CONFIRMATION_SHARE * goal.symbols as f64);
            let needed = (Wide::from(odds.min(1.0)) / Wide::from(goal.odds)).rough_log2();
            self.confirmation(needed, sizing.round_trip).min(most) as usize
        } else {
            sizing.communication(trusted)
        };
        // Leaves that no message is in would take the place of filler, which tells messages apart.
        let depth = sizing.depth.min((untold + 2.5) as usize);
        Shape::new(round, wanted, doubt.is_finite(), depth, goal)
    }

    /// One more than the symbols that bring the `needed` bits of evidence at odds of R/2, where a
    /// further symbol costs what it saves in round trips. The evidence is taken to be normal.
    #[inline(always)]
    fn confirmation(&self, needed: f64, round_trip: f64) -> f64 {
        let deviation = (self.square - self.evidence * self.evidence).max(0.0).sqrt();
        let margin = QUANTILE_SLOPE * (Wide::from(round_trip).rough_log2() - 1.0) * deviation;
        let discriminant = margin * margin + 4.0 * self.evidence * needed;
        let root = (margin + discriminant.sqrt()) / (2.0 * self.evidence);
        root * root + 1.0
    }
}
