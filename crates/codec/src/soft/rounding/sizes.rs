//! Rounding a packet whose symbols test different things.
//!
//! A size stands for a probability of a flip. Going from the surest symbol down, each takes its
//! nearest size for as long as the sizes so far promise at least as many flips as the LLRs do. The
//! first that cannot is rounded down, and so is the rest of its size. A symbol is thus paid for
//! by surer ones of its own packet, which have little to give unless they are of its size.

use bsc_channel::ErrorTarget;

use super::flips::Flips;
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
pub(super) struct Sizes<'a> {
    flips: &'a Flips,
    spare_flips: f64,
}

impl<'a> Sizes<'a> {
    pub(super) fn new(flips: &'a Flips, target: ErrorTarget) -> Self {
        Self { flips, spare_flips: SPARE_FLIPS * target.probability() }
    }

    /// The steps of the `symbols`. `carry` is the credit that one packet leaves to the next.
    pub(super) fn round(self, symbols: &[Symbol], carry: &mut f64) -> Vec<i16> {
        let flips: Vec<f64> =
            symbols.iter().map(|symbol| self.flips.of(symbol.value.abs())).collect();
        let mut steps = vec![0; symbols.len()];
        // The flips that the sizes so far promise, less those that their LLRs do.
        let mut credit = self.spare_flips;
        let mut last_size = i16::MAX;
        for position in surest_first(symbols) {
            let (symbol, flip) = (symbols[position], flips[position]);
            // A sure symbol is given a step even if 0 is nearer.
            let is_sure = flip < self.spare_flips && symbol.size > 0.0;
            let mut size = symbol.nearest_size().max(is_sure.into()).min(last_size);
            let promised = self.flips.of_size(size);
            let is_paid_for = credit + carry.min(MOST_CARRIED * promised) + promised >= flip;
            if !is_paid_for && f64::from(size) > symbol.size + NEAR {
                size -= 1;
            }
            if size == 0 {
                break;
            }
            credit += self.flips.of_size(size) - flip;
            last_size = size;
            steps[position] = if symbol.value < 0.0 { -size } else { size };
        }
        // A packet that is all erased leaves the carry as it is.
        if last_size < i16::MAX {
            *carry = (*carry + credit).min(MOST_CARRIED * self.flips.of_size(last_size)).max(0.0);
        }
        steps
    }
}

/// The positions of the `symbols` by falling size.
fn surest_first(symbols: &[Symbol]) -> impl Iterator<Item = usize> {
    // The bits of a positive `f32` rise with it, and whole numbers sort fastest.
    let key = |(position, symbol): (usize, &Symbol)| {
        u64::from(!(symbol.size as f32).to_bits()) << 32 | position as u64
    };
    let mut keys: Vec<u64> = symbols.iter().enumerate().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize)
}
