//! How many symbols the next packet has.
//!
//! A message of probability ρ has L = log2(1/ρ) bits left to tell. A packet of D symbols runs at
//! capacity while D is under L, and a larger one trades symbols for round trips. The constants come
//! from searches over the delay, which is flat around each of them.

use super::window::Window;
use crate::wide::Wide;

/// Outside this range the best packets hardly change with the round trip.
const LEAST_ROUND_TRIP: f64 = 0.05;
const MOST_ROUND_TRIP: f64 = 1e4;

/// What the packets of a frame are sized for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Goal {
    /// The error odds at which the frame will end.
    pub(crate) odds: f64,
    /// The symbols that it may still take.
    pub(crate) symbols: u64,
}

impl Goal {
    /// As many of the `wanted` symbols as the frame may still take, and at least 1.
    #[inline(always)]
    pub(super) fn allows(self, wanted: usize) -> usize {
        (wanted as u64).min(self.symbols.max(1)) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LengthRule {
    pub(crate) round_trip: f64,
    /// The mean number of symbols that a packet may have beyond L.
    pub(crate) slack: f64,
    /// log2(1/r), the bits between two levels.
    level_bits: f64,
}

impl LengthRule {
    /// The slack for each symbol time of a short round trip.
    pub(crate) const SLACK: f64 = 0.7;
    pub(crate) const LEAST_DEPTH: usize = 5;

    /// The symbols that name a leaf. More of them take more time, and pay where packets exceed L.
    pub(crate) fn depth(round_trip: f64) -> usize {
        Self::LEAST_DEPTH + [0.5, 4.0, 32.0].iter().filter(|&&from| round_trip >= from).count()
    }

    /// `sharpness` is the mean of (1 - 2p)² over the symbols.
    pub(crate) fn new(round_trip: f64, sharpness: f64, level_bits: f64) -> Self {
        let round_trip = round_trip.clamp(LEAST_ROUND_TRIP, MOST_ROUND_TRIP);
        let most_slack = 2.0 * Wide::from(1.0 + round_trip).rough_log2() / sharpness;
        Self { round_trip, slack: (Self::SLACK * round_trip).min(most_slack), level_bits }
    }

    /// The largest D with E[max(0, D - L)] ≤ slack, and at least 1.
    pub(crate) fn communication(&self, window: &Window) -> usize {
        let allowed = self.slack * window.total;
        // The mass of the levels so far, and their excess if D is the L of the last of them.
        let (mut under, mut excess, mut levels) = (0.0, 0.0, 0.0);
        for level in window.levels.from(0) {
            under += level.mass();
            let next = excess + under * self.level_bits;
            if next > allowed {
                break;
            }
            (excess, levels) = (next, levels + 1.0);
        }
        let reached = window.wide_total().rough_log2() + levels * self.level_bits;
        ((reached + (allowed - excess) / under) as usize).max(1)
    }

    /// The most symbols that a leader of these error `odds` can be trusted with.
    pub(crate) fn most_confirmation(&self, odds: f64) -> f64 {
        1.0 + 2.0 * self.slack * (1.0 + odds) / odds
    }
}
