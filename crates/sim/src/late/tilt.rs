//! A channel that makes frames late, and the likelihood of its noise.

use bsc_channel::Bsc;
use codec::{Decoder, Phase};
use libm::{log, log1p};
use rand::Rng;

use crate::Error;
use crate::link::Link;

/// A late frame is flipped at another rate in each: the systematic phase, communication, the
/// confirmation of the true message, and that of a wrong one.
pub(super) const SITUATIONS: usize = 4;
const SCALE: f64 = (1_u64 << 32) as f64;

/// The flip probability in each situation, in units of 2^-32. None is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tilt(pub(super) [u32; SITUATIONS]);

/// For each situation, a number for the symbols that arrive as sent and one for the flips.
pub(super) type BySymbol = [[f64; 2]; SITUATIONS];

/// A frame on a tilted channel.
pub(super) struct Frame {
    pub(super) symbols: BySymbol,
    pub(super) is_late: bool,
    pub(super) error_probability: f64,
}

impl Tilt {
    pub(super) fn new(probabilities: [f64; SITUATIONS]) -> Self {
        Self(probabilities.map(|p| ((p * SCALE) as u32).max(1)))
    }

    /// ln(P/Q) for one symbol, where P is its probability on `channel` and Q that under the tilt.
    pub(super) fn log_weights(self, channel: &Bsc) -> BySymbol {
        let p = channel.crossover();
        self.0.map(|units| {
            let tilted = f64::from(units) / SCALE;
            [log1p(-p) - log1p(-tilted), log(p) - log(tilted)]
        })
    }

    pub(super) fn run(self, link: &mut Link, number: u64) -> Result<Frame, Error> {
        let mut generator = link.begin(number)?;
        let mut symbols = BySymbol::default();
        while let Some(sent) = link.encoder.symbol().filter(|_| !link.is_stopped()) {
            let situation = situation(&link.decoder, sent);
            let flip = generator.next_u64() >> 32 < u64::from(self.0[situation]);
            symbols[situation][usize::from(flip)] += 1.0;
            link.encoder.feed_back(sent ^ flip);
            link.decoder.receive(sent ^ flip);
        }
        let ending = link.ending();
        Ok(Frame {
            symbols,
            is_late: ending.timed_out,
            error_probability: ending.error_probability,
        })
    }
}

impl Frame {
    /// ln(P/Q) for the whole frame, from [`Tilt::log_weights`].
    pub(super) fn log_weight(&self, log_weights: &BySymbol) -> f64 {
        let pairs = self.symbols.as_flattened().iter().zip(log_weights.as_flattened());
        pairs.map(|(count, log_weight)| count * log_weight).sum()
    }
}

fn situation(decoder: &Decoder, sent: bool) -> usize {
    match decoder.phase() {
        Phase::Systematic => 0,
        // The message that is being confirmed is on the heavier side.
        Phase::Confirmation => 2 + usize::from(sent != (decoder.imbalance() < 0.0)),
        _ => 1,
    }
}
