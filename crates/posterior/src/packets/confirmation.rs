//! How many symbols a packet has that confirms the leader.

use crate::blocks::Sizing;

#[derive(Debug)]
pub(super) struct Confirmation {
    pub(super) crossover: f64,
    pub(super) ratio: f64,
    pub(super) sizing: Sizing,
}

impl Confirmation {
    /// The steps that take the leader's `odds` to the `target`, as far as the leader can be trusted.
    pub(super) fn size(&self, odds: f64, target: f64) -> usize {
        let (most, ratio) = (self.sizing.most_confirmation(odds), self.ratio);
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
            if gain * self.sizing.round_trip <= 2.0 {
                break;
            }
            let ways = (size + 2.0) * (size + 1.0) / ((size + 1.0 - flips) * (size - flips));
            (size, flips, exactly) = (size + 2.0, flips + 1.0, rescued * ways / (1.0 + gain));
        }
        size
    }
}
