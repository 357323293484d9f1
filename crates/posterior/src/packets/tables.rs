//! What all frames of a code share.

use std::sync::Arc;

use super::Packets;
use super::kernel::Kernels;
use super::size::Sizing;
use crate::ranking::Ranking;
use crate::wide::Wide;
use crate::{RoundTrip, Start};

#[derive(Debug)]
pub(super) struct Tables {
    pub(super) k: usize,
    pub(super) start: Start,
    pub(super) ranking: Arc<Ranking>,
    round_trip: RoundTrip,
    crossover: f64,
    pub(super) sizing: Sizing,
    pub(super) kernels: Kernels,
    /// r^n, the weight of n disagreements.
    pub(super) ratio: Powers,
    /// (2q)^n: how much more likely n fixed symbols are to arrive as sent than a uniform word is.
    pub(super) gain: Powers,
}

impl Tables {
    pub(super) fn new(
        ranking: Arc<Ranking>,
        crossover: f64,
        start: Start,
        round_trip: RoundTrip,
    ) -> Self {
        let ratio = crossover / (1.0 - crossover);
        Self {
            k: ranking.k(),
            start,
            ranking,
            round_trip,
            crossover,
            sizing: Sizing::new(crossover, round_trip),
            kernels: Kernels::new(ratio),
            ratio: Powers::new(ratio),
            gain: Powers::new(2.0 / (1.0 + ratio)),
        }
    }

    /// The tables for r^(3/4) in place of r, as far as the engine goes: 0.08 leads to 0.14.
    pub(super) fn noisier(self: &Arc<Self>) -> Arc<Self> {
        if self.crossover == Packets::MAX_CROSSOVER {
            return self.clone();
        }
        let ratio = self.ratio.get(1).to_f64();
        let ratio = (ratio * ratio.sqrt()).sqrt();
        let crossover = (ratio / (1.0 + ratio)).min(Packets::MAX_CROSSOVER);
        Arc::new(Self::new(self.ranking.clone(), crossover, self.start, self.round_trip))
    }
}

/// The powers of one number.
#[derive(Debug)]
pub(super) struct Powers {
    low: [Wide; Self::TABLED],
    stride: Wide,
}

impl Powers {
    const TABLED: usize = 2048;

    fn new(base: f64) -> Self {
        let mut low = [Wide::ONE; Self::TABLED];
        for n in 1..Self::TABLED {
            low[n] = low[n - 1] * Wide::from(base);
        }
        Self { stride: low[Self::TABLED - 1] * Wide::from(base), low }
    }

    #[inline(always)]
    pub(super) fn get(&self, n: usize) -> Wide {
        if n < Self::TABLED { self.low[n] } else { self.far(n) }
    }

    #[cold]
    #[inline(never)]
    fn far(&self, n: usize) -> Wide {
        self.low[n % Self::TABLED] * self.stride.pow(n / Self::TABLED)
    }
}
