//! Σ (C - I_t): the information that a frame's symbols fall short of capacity by.

use bsc_channel::Bsc;
use codec::Code;

/// A symbol with |P0 - P1| under this changes the length estimate by less than 1e-10.
const NEGLIGIBLE_IMBALANCE: f64 = 1e-5;
const BATCH: usize = 64;
/// Up to this K, frames meet the same imbalances often enough to pay for a table that fills a cache.
const REPEATING_K: usize = 20;

/// Collects the imbalances that matter and sums their deficits in batches. A branch on each fresh
/// imbalance would be mispredicted late and often, which costs a tenth of a short frame's time.
#[derive(Debug)]
pub(super) struct Deficit {
    channel: Bsc,
    sum: f64,
    pending: [f64; BATCH],
    count: usize,
    /// Imbalances met before, with their deficits, at a hash of the imbalance. Each deficit
    /// takes a series or two logarithms. The length is a power of two.
    known: Vec<(f64, f64)>,
}

impl Deficit {
    pub(super) fn new(code: &Code) -> Self {
        let known = vec![(0.0, 0.0); if code.message_bits() <= REPEATING_K { 1 << 13 } else { 1 }];
        Self { channel: *code.channel(), sum: 0.0, pending: [0.0; BATCH], count: 0, known }
    }

    #[inline(always)]
    pub(super) fn record(&mut self, imbalance: f64) {
        if self.count >= BATCH {
            self.add_pending();
        }
        self.pending[self.count] = imbalance;
        self.count += usize::from(imbalance.abs() > NEGLIGIBLE_IMBALANCE);
    }

    /// The sum in bits. The next frame's sum starts from 0.
    pub(super) fn take(&mut self) -> f64 {
        self.add_pending();
        std::mem::take(&mut self.sum)
    }

    #[inline(never)]
    fn add_pending(&mut self) {
        let pending = &self.pending[..std::mem::take(&mut self.count)];
        let deficits = pending.iter().map(|&imbalance| {
            let hash = imbalance.to_bits().wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let slot = (hash >> 48) as usize & (self.known.len() - 1);
            let known = &mut self.known[slot];
            if known.0 != imbalance {
                *known = (imbalance, self.channel.information_deficit(imbalance));
            }
            known.1
        });
        self.sum += deficits.sum::<f64>();
    }
}

#[cfg(test)]
mod tests {
    use codec::ErrorTarget;

    use super::*;

    #[test]
    fn a_known_imbalance_gives_the_same_bits_as_a_fresh_one() {
        let channel = Bsc::new(0.11).unwrap();
        let code = Code::builder(8, channel, ErrorTarget::new(1e-3).unwrap()).build().unwrap();
        let mut deficit = Deficit::new(&code);
        // There are more imbalances than slots, so some are found and others are displaced.
        for step in (1..=10_000).chain(1..=10_000) {
            let imbalance = f64::from(step) / 10_000.0;
            deficit.record(imbalance);
            assert_eq!(deficit.take(), channel.information_deficit(imbalance));
        }
    }
}
