//! The tilts that a pilot chooses from.

use libm::{log, log1p, log2};

use super::cells::Cells;
use super::tilt::{BySituation, Tilt, Tilted};
use crate::design::{Design, Parts};

/// The rungs of a ladder, as parts of the way from a first guess to a dead channel.
pub(super) const LADDER: [f64; 6] = [0.0, 0.05, 0.15, 0.3, 0.6, 1.0];
const SCALE: f64 = (1_u64 << 32) as f64;

/// Noisier forms of one channel.
pub(super) trait Family: Sync {
    /// The real channel, and then a tilt for each rung of [`LADDER`]. The first guess is the
    /// channel on which even splits bring the true message to 1/2 at this `rate`.
    fn ladder(&self, rate: f64) -> Vec<Tilt>;

    /// The tilt whose symbols are like those that have these sums. One more symbol is added to
    /// them, which keeps every output possible.
    fn fit(&self, symbols: &BySituation) -> Tilt;

    fn channel(&self, tilt: Tilt) -> Tilted;
}

pub(super) fn of(design: &Design) -> Box<dyn Family> {
    match &design.parts {
        Parts::Hard(code) => Box::new(*code.channel()),
        Parts::Soft(code, channel) => Box::new(Cells::new(channel, code.trust())),
    }
}

/// A member is a flip probability, in whole units of 2^-32. The features are whether a symbol
/// arrives as sent, and whether it is flipped.
impl Family for codec::Bsc {
    fn ladder(&self, rate: f64) -> Vec<Tilt> {
        let guess = ((log2(2.0 * self.fidelity()) - rate) / self.c2()).clamp(self.crossover(), 0.5);
        let rungs = LADDER.map(|part| guess + part * (0.5 - guess)).map(|p| [p, p, 0.5, 0.5]);
        [[self.crossover(); 4]].into_iter().chain(rungs).map(flipping).collect()
    }

    fn fit(&self, symbols: &BySituation) -> Tilt {
        flipping(symbols.map(|[kept, flipped, _]| (flipped + 0.5) / (kept + flipped + 1.0)))
    }

    fn channel(&self, tilt: Tilt) -> Tilted {
        let (p, units) = (self.crossover(), tilt.0.map(|[units, _]| (units as u32).max(1)));
        Tilted {
            outputs: vec![(-1, [0.0, 1.0, 0.0]), (1, [1.0, 0.0, 0.0])],
            starts: units.map(|units| vec![u64::from(units) << 32]),
            log_weights: units.map(|units| {
                let tilted = f64::from(units) / SCALE;
                [log1p(-p) - log1p(-tilted), log(p) - log(tilted), 0.0]
            }),
        }
    }
}

fn flipping(probabilities: [f64; 4]) -> Tilt {
    Tilt(probabilities.map(|p| [((p * SCALE) as u32).max(1).into(), 0.0]))
}
