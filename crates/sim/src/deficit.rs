//! Σ (C - I_t): the information that a frame's symbols fall short of capacity by.

use bsc_channel::Bsc;

/// A symbol with |P0 - P1| under this changes the length estimate by less than 1e-10.
const NEGLIGIBLE_IMBALANCE: f64 = 1e-5;
const BATCH: usize = 64;

/// Collects the imbalances that matter and sums their deficits in batches. A branch on each fresh
/// imbalance would be mispredicted late and often, which costs a tenth of a short frame's time.
pub(crate) struct Deficit<'a> {
    channel: &'a Bsc,
    sum: f64,
    pending: [f64; BATCH],
    count: usize,
}

impl<'a> Deficit<'a> {
    pub(crate) fn new(channel: &'a Bsc) -> Self {
        Self { channel, sum: 0.0, pending: [0.0; BATCH], count: 0 }
    }

    #[inline(always)]
    pub(crate) fn record(&mut self, imbalance: f64) {
        if self.count >= BATCH {
            self.total();
        }
        self.pending[self.count] = imbalance;
        self.count += usize::from(imbalance.abs() > NEGLIGIBLE_IMBALANCE);
    }

    /// The sum so far, in bits.
    #[inline(never)]
    pub(crate) fn total(&mut self) -> f64 {
        let pending = &self.pending[..std::mem::take(&mut self.count)];
        self.sum += pending.iter().map(|&x| self.channel.information_deficit(x)).sum::<f64>();
        self.sum
    }
}
