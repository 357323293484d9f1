//! The binomial distribution of the flips among some symbols, without its far ends.

use crate::wide::power_of_two;

/// A probability of 1 is stored as 2^this. The least that matters is 2^-1100, which `f64` would
/// not hold otherwise, and the product of two probabilities still fits.
pub(super) const ONE_BITS: i64 = 480;
pub(super) const ONE: f64 = power_of_two(ONE_BITS);

/// Kernels of up to this many symbols are kept in a table, with terms down to `TABLED_LEAST`.
const TABLED: usize = 64;
const TABLED_LEAST: f64 = power_of_two(ONE_BITS - 1100);

#[derive(Clone, Debug, Default)]
pub(super) struct Kernel {
    /// The number of flips that `taps[0]` is the probability of.
    pub(super) fewest: usize,
    pub(super) taps: Vec<f64>,
    /// At least the probability of the ends that are left out.
    pub(super) omitted: f64,
}

impl Kernel {
    /// Works outwards from the mode, until a term is under `least` where the mode is [`ONE`].
    fn fill(&mut self, symbols: usize, ratio: f64, least: f64) {
        let all = symbols as f64;
        let mode = ((all + 1.0) * (ratio / (1.0 + ratio))) as usize;
        self.taps.clear();
        self.omitted = 0.0;
        self.extend((1..=mode).rev().map(|j| j as f64 / ((all - j as f64 + 1.0) * ratio)), least);
        self.fewest = mode - self.taps.len();
        self.taps.reverse();
        self.taps.push(ONE);
        self.extend((mode..symbols).map(|j| (all - j as f64) * ratio / (j as f64 + 1.0)), least);
        let scale = ONE / self.taps.iter().sum::<f64>();
        for tap in &mut self.taps {
            *tap *= scale;
        }
        self.omitted *= scale;
    }

    /// Adds one end. Its `ratios` from term to term fall, so a geometric series bounds the rest.
    fn extend(&mut self, ratios: impl Iterator<Item = f64>, least: f64) {
        let mut term = ONE;
        for ratio in ratios {
            term *= ratio;
            if term < least {
                self.omitted += term / (1.0 - ratio);
                return;
            }
            self.taps.push(term);
        }
    }
}

#[derive(Debug)]
pub(super) struct Kernels {
    ratio: f64,
    tabled: Vec<Kernel>,
}

impl Kernels {
    pub(super) fn new(ratio: f64) -> Self {
        let mut tabled = vec![Kernel::default(); TABLED + 1];
        for (symbols, kernel) in tabled.iter_mut().enumerate() {
            kernel.fill(symbols, ratio, TABLED_LEAST);
        }
        Self { ratio, tabled }
    }

    /// The kernel of `symbols` symbols, with all terms of `least` and more.
    pub(super) fn get<'a>(
        &'a self,
        symbols: usize,
        least: f64,
        room: &'a mut Kernel,
    ) -> &'a Kernel {
        self.tabled.get(symbols).unwrap_or_else(|| {
            room.fill(symbols, self.ratio, least);
            room
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taps_are_the_binomial_and_the_ends_are_within_their_bound() {
        for (symbols, p) in [(1, 0.3), (64, 1e-9), (65, 0.11), (1000, 0.001), (20_000, 0.45)] {
            let (kernels, mut room) = (Kernels::new(p / (1.0 - p)), Kernel::default());
            let kernel = kernels.get(symbols, 1e-20 * ONE, &mut room);
            let log_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
            let mut ends = 0.0;
            for j in 0..=symbols {
                let ways = log_factorial(symbols) - log_factorial(j) - log_factorial(symbols - j);
                let log = ways + j as f64 * f64::ln(p) + (symbols - j) as f64 * f64::ln_1p(-p);
                let exact = (log + ONE.ln()).exp();
                match j.checked_sub(kernel.fewest).and_then(|tap| kernel.taps.get(tap)) {
                    Some(tap) => assert!((tap / exact - 1.0).abs() < 1e-9, "{j} of {symbols}"),
                    None => ends += exact,
                }
            }
            assert!((ends..=1.1 * ends).contains(&kernel.omitted), "{symbols} at {p}");
        }
    }
}
