//! Step 2 of the protocol: the length and the depth of the next packet.
//!
//! They rest on the mean [`Quality`] of the symbols so far. So a channel that changes costs symbols
//! or round trips, and never the guarantee.

use super::quality::Quality;
use super::stage::Thresholds;
use super::tables::Tables;
use crate::blocks::{Goal, LengthRule, Shape, TailRule, Window};
use crate::wide::Wide;

/// A normal quantile is close to this times log2 of its odds.
const QUANTILE_SLOPE: f64 = 0.4;
/// Near a deadline, packets are sized for a round trip of this share of the symbols to spare.
const SPARE_SHARE: f64 = 1.0 / 32.0;
/// A wrong leader wastes its packet, so it gets at most this share of the symbols that are left.
const CONFIRMATION_SHARE: f64 = 0.125;

/// What a link asks of its packets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Format {
    /// Every packet is a multiple of this many symbols.
    pub(super) slot: usize,
    /// Whether the echo has a few levels only.
    pub(super) has_few_levels: bool,
}

impl Default for Format {
    fn default() -> Self {
        Self { slot: 1, has_few_levels: false }
    }
}

impl Format {
    /// Packet number `round`. It is planned for the `trusted` window, whose leader truly has these
    /// error `odds`.
    #[inline(always)]
    pub(super) fn shape(
        self,
        round: u64,
        mean: &Quality,
        trusted: &Window,
        odds: f64,
        goal: Goal,
        tables: &Tables,
    ) -> Shape {
        let untold = trusted.wide_total().rough_log2();
        let affordable = SPARE_SHARE * (goal.symbols as f64 - untold / mean.capacity);
        let rule_for =
            |round_trip| LengthRule::new(round_trip, mean.sharpness, tables.trusted_bits());
        let mut rule = rule_for(tables.round_trip.get());
        if rule.slack > LengthRule::SLACK * affordable {
            rule = rule_for(affordable.min(rule.round_trip));
        }
        let doubt = trusted.error_odds();
        if doubt.is_finite() {
            let most =
                rule.most_confirmation(doubt).min(1.0 + CONFIRMATION_SHARE * goal.symbols as f64);
            let needed = (Wide::from(odds.min(1.0)) / Wide::from(goal.odds)).rough_log2();
            let wanted = confirmation(mean, needed, rule.round_trip).min(most) as usize;
            return Shape::confirmation(round, self.in_slots(wanted), goal);
        }
        // Leaves that no message is in would take the place of filler, which tells messages apart.
        let depth = self.depth(rule.round_trip).min((untold + 2.5) as usize);
        Shape::communication(round, self.in_slots(rule.communication(trusted)), depth, goal)
    }

    /// The whole slots that are nearest to this many `symbols`, and at least one.
    #[inline(always)]
    fn in_slots(self, symbols: usize) -> usize {
        match self.slot {
            1 => symbols,
            slot => ((symbols + slot / 2) / slot).max(1) * slot,
        }
    }

    /// Slots make packets longer as a round trip does. Few levels need few leaves in short packets.
    fn depth(self, round_trip: f64) -> usize {
        match LengthRule::depth(round_trip.max((self.slot - 1) as f64)) {
            LengthRule::LEAST_DEPTH if self.has_few_levels => 3,
            depth => depth,
        }
    }

    /// For a frame that ends at the error odds `target`.
    pub(super) fn thresholds(self, target: f64) -> Thresholds {
        let light = Wide::from(target).exponent - if self.has_few_levels { 18 } else { 30 };
        Thresholds { target, light }
    }
}

/// One more than the symbols that bring the `needed` bits of evidence at odds of R/2, where a further
/// symbol costs what it saves in round trips. The evidence is taken to be normal.
#[inline(always)]
fn confirmation(mean: &Quality, needed: f64, round_trip: f64) -> f64 {
    let deviation = (mean.square - mean.evidence * mean.evidence).max(0.0).sqrt();
    let margin = QUANTILE_SLOPE * (Wide::from(round_trip).rough_log2() - 1.0) * deviation;
    let discriminant = margin * margin + 4.0 * mean.evidence * needed;
    let root = (margin + discriminant.sqrt()) / (2.0 * mean.evidence);
    root * root + 1.0
}

/// The share of a leaf up to which the last levels all send ones. That wastes the symbols before
/// the leaf if the message is among them, and saves most of the blocks of a short packet.
#[inline(always)]
pub(super) fn tail_rule(shape: Shape) -> TailRule {
    let bits = if shape.room() == 0 { 1 } else { -3 - (shape.room() / 4) as i64 };
    TailRule::UpTo(Wide::new(1.0, bits).to_f64())
}
