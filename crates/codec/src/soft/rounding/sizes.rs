//! Rounding a packet whose symbols test different things.
//!
//! A size stands for a probability of a flip. Going from the surest symbol down, each takes its
//! nearest size for as long as the sizes so far promise at least as many flips as the LLRs do. The
//! first that cannot is rounded down, and so is the rest of its size. A symbol is thus paid for
//! by surer ones of its own packet, which have little to give unless they are of its size.

use bsc_channel::ErrorTarget;
use libm::exp;

use super::symbol::Symbol;

/// An LLR within 1% of a step under a size has that size, or a hard decision whose LLR is given to
/// three digits would be erased every time.
const NEAR: f64 = 0.0101;
/// The flips that a packet may leave out of account, as a share of ε. So an LLR that is clipped
/// where its size no longer matters has a step, however large that is.
const SPARE_FLIPS: f64 = 1.0 / 1024.0;
/// The credit that a packet may take from those before, as a share of the flips of one symbol.
/// Without any, the short packets near a frame's end would seldom round up.
const MOST_CARRIED: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// One step in nats.
    unit: f64,
    spare_flips: f64,
}

impl Sizes {
    pub(super) fn new(unit: f64, target: ErrorTarget) -> Self {
        Self { unit, spare_flips: SPARE_FLIPS * target.probability() }
    }

    /// The steps of the `symbols`. `carry` is the credit that one packet leaves to the next.
    pub(super) fn round(self, symbols: &[Symbol], carry: &mut f64) -> Vec<i16> {
        let mut steps = vec![0; symbols.len()];
        let carried = *carry;
        // The flips that the sizes so far promise, less those that their LLRs do.
        let mut credit = self.spare_flips;
        let (mut last_size, mut promised) = (i16::MAX, 0.0);
        for position in surest_first(symbols) {
            let is_negative = symbols[position].value < 0.0;
            let symbol = symbols[position].negated_if(is_negative);
            let flip = self.flip(symbol.value);
            let is_sure = flip < self.spare_flips && symbol.low == 0;
            let mut size = if is_sure { symbol.high } else { symbol.nearest() }.min(last_size);
            if size != last_size {
                promised = self.flip(size.into());
            }
            let is_paid_for = credit + carried.min(MOST_CARRIED * promised) + promised >= flip;
            if f64::from(size) > symbol.value + NEAR && !is_paid_for {
                size -= 1;
                promised = self.flip(size.into());
            }
            if size == 0 {
                break;
            }
            credit += promised - flip;
            *carry = (carried + credit).min(MOST_CARRIED * promised).max(0.0);
            last_size = size;
            steps[position] = if is_negative { -size } else { size };
        }
        steps
    }

    /// The probability of a flip, given an LLR of this many `steps`.
    #[inline]
    fn flip(self, steps: f64) -> f64 {
        1.0 / (1.0 + exp(steps * self.unit))
    }
}

/// The positions of the `symbols` by falling size, where none counts for more than it may be given.
fn surest_first(symbols: &[Symbol]) -> impl Iterator<Item = usize> {
    // The bits of a positive `f32` rise with it, and whole numbers sort fastest.
    let key = |(position, symbol): (usize, &Symbol)| {
        let size = symbol.value.clamp(symbol.low.into(), symbol.high.into()).abs() as f32;
        u64::from(!size.to_bits()) << 32 | position as u64
    };
    let mut keys: Vec<u64> = symbols.iter().enumerate().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize)
}
