//! How many symbols the next packet has.
//!
//! A message of probability ρ has L = log2(1/ρ) bits left to tell. A packet of D symbols runs at
//! capacity while D is under L, and a larger one trades symbols for round trips. The constants come
//! from searches for the least delay, which is flat around each of them.

use super::window::Window;
use crate::RoundTrip;
use crate::wide::Wide;

/// Outside this range the best packets hardly change with the round trip.
const SIZED_ROUND_TRIPS: (f64, f64) = (0.05, 1e4);

#[derive(Debug)]
pub(super) struct Sizing {
    crossover: f64,
    ratio: f64,
    round_trip: f64,
    /// The mean number of symbols that a packet may have beyond L.
    slack: f64,
    /// log2(1/r), the bits between two levels.
    level_bits: f64,
    /// The symbols that name a leaf. More of them take more time, and pay where packets exceed L.
    pub(super) depth: usize,
}

impl Sizing {
    pub(super) fn new(crossover: f64, round_trip: RoundTrip) -> Self {
        let round_trip = round_trip.get().clamp(SIZED_ROUND_TRIPS.0, SIZED_ROUND_TRIPS.1);
        let (bias, ratio) = (1.0 - 2.0 * crossover, crossover / (1.0 - crossover));
        let most_slack = 2.0 * Wide::from(1.0 + round_trip).rough_log2() / (bias * bias);
        let depth = 5 + [0.5, 4.0, 32.0].iter().filter(|&&from| round_trip >= from).count();
        let level_bits = Wide::from(1.0 / ratio).rough_log2();
        Self {
            crossover,
            ratio,
            round_trip,
            slack: (0.7 * round_trip).min(most_slack),
            level_bits,
            depth,
        }
    }

    /// The largest D with E[max(0, D - L)] ≤ slack, and at least 1.
    pub(super) fn communication(&self, window: &Window) -> usize {
        let allowed = self.slack * window.total;
        // The mass of the levels so far, and their excess if D is the L of the last of them.
        let (mut under, mut excess, mut steps) = (0.0, 0.0, 0.0);
        for level in &window.levels {
            under += level.mass();
            let next = excess + under * self.level_bits;
            if next > allowed {
                break;
            }
            (excess, steps) = (next, steps + 1.0);
        }
        let reached = window.wide_total().rough_log2() + steps * self.level_bits;
        ((reached + (allowed - excess) / under) as usize).max(1)
    }

    /// The steps that take the leader's `odds` to the `target`, as far as the leader can be trusted.
    pub(super) fn confirmation(&self, odds: f64, target: f64) -> usize {
        let (most, ratio) = (1.0 + 2.0 * self.slack * (1.0 + odds) / odds, self.ratio);
        let (mut size, mut left) = (1.0, odds * ratio);
        while left > target && size + 1.0 <= most {
            (size, left) = (size + 1.0, left * ratio);
        }
        (if left > target { size } else { self.with_spare_steps(size, most) }) as usize
    }

    /// Each spare pair of steps makes up for one flip. A pair is added while the round trips that it
    /// saves outweigh its two symbols in the frames that would have ended without it.
    fn with_spare_steps(&self, mut size: f64, most: f64) -> f64 {
        let (p, q, ratio) = (self.crossover, 1.0 - self.crossover, self.ratio);
        // The chance of exactly this many flips, relative to that of no more than this many.
        let (mut flips, mut exactly) = (0.0, 1.0);
        while size + 2.0 <= most {
            let rescued = exactly * (size - flips) / (flips + 1.0) * ratio * (q * q);
            let gain = rescued - exactly * (p * p);
            if gain * self.round_trip <= 2.0 {
                break;
            }
            let ways = (size + 2.0) * (size + 1.0) / ((size + 1.0 - flips) * (size - flips));
            (size, flips, exactly) = (size + 2.0, flips + 1.0, rescued * ways / (1.0 + gain));
        }
        size
    }
}
