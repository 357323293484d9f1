//! The channel at each gain of a boost, and noisier versions of it.
//!
//! A *tilt* t weighs an output of m steps by e^(-tm). On the Gaussian channel that shifts the noise
//! against the signal, and with fading it also favours the fades. The likelihood ratio of a packet
//! then depends only on the sum of its steps.

use codec::soft::{Boost, Code};
use libm::{exp, log, pow};
use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;
use soft_channel::{Quantized, Sampler, Snr};

use crate::Error;

/// The strongest tilt of a gain, over the one that brings the mean of the steps to 0. It must take that
/// mean far under 0: many frames fail on one short packet that speaks loudly for a wrong word.
const STRONGEST: f64 = 4.0;
/// The number of tilts, and the factor between one and the next.
const TILTS: i32 = 30;
const SPACING: f64 = 1.25;
/// A packet's tilt is drawn from these. Each is about the standard deviations by which it moves
/// the sum of the steps. The zeros keep the likelihood ratio under 8/3.
const SHIFTS: [f64; 8] = [0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0];

#[derive(Debug)]
pub(crate) struct BoostedChannel {
    pub(crate) code: Code,
    pub(crate) boost: Boost,
    /// By rising gain.
    at_gains: Vec<AtGain>,
}

#[derive(Debug)]
pub(crate) struct AtGain {
    gain: f64,
    /// From no tilt to the strongest.
    tilts: Vec<Tilted>,
}

#[derive(Debug)]
struct Tilted {
    sampler: Sampler,
    tilt: f64,
    /// ln E[e^(-tm)] on the real channel.
    log_total: f64,
    /// The divergence from the real channel, in nats for each symbol.
    divergence: f64,
}

impl BoostedChannel {
    pub(crate) fn new(code: &Code, channel: &Quantized, peak: Snr) -> Result<Self, Error> {
        let boost = Boost::new(code, channel.channel(), peak)?;
        let at_gain = |gain| AtGain::new(channel, gain).expect("a boost has checked its channel");
        Ok(Self { code: code.clone(), at_gains: boost.gains().map(at_gain).collect(), boost })
    }

    /// The channel at one of the boost's gains.
    pub(crate) fn at(&self, gain: f64) -> &AtGain {
        &self.at_gains[self.at_gains.partition_point(|other| other.gain < gain)]
    }
}

impl AtGain {
    fn new(channel: &Quantized, gain: f64) -> Option<Self> {
        let mut outputs = channel.outputs_at(gain)?;
        outputs.retain(|&(_, probability)| probability > 0.0);
        let strongest = STRONGEST * neutral_tilt(&outputs);
        let rising = (1 - TILTS..=0).map(|power| strongest * pow(SPACING, power.into()));
        let tilts = [0.0].into_iter().chain(rising).map(|tilt| Tilted::new(&outputs, tilt));
        Some(Self { gain, tilts: tilts.collect::<Option<_>>()? })
    }

    /// Fills `steps` with what the real channel makes of zeros.
    pub(crate) fn draw(&self, steps: &mut [i16], generator: &mut Pcg64Mcg) {
        steps.fill_with(|| self.tilts[0].sampler.draw(generator.next_u64()));
    }

    /// The same under one of the tilts that suit a packet of this length. Returns the probability of
    /// the `steps` on the real channel, over that under the mixture of those tilts.
    pub(crate) fn draw_tilted(&self, steps: &mut [i16], generator: &mut Pcg64Mcg) -> f64 {
        let length = steps.len() as f64;
        let mixture = SHIFTS.map(|shift| self.nearest(0.5 * shift * shift / length));
        let drawn = mixture[generator.random_range(0..mixture.len())];
        steps.fill_with(|| drawn.sampler.draw(generator.next_u64()));
        let sum: f64 = steps.iter().copied().map(f64::from).sum();
        let ratios = mixture.map(|tilted| exp(-tilted.tilt * sum - length * tilted.log_total));
        mixture.len() as f64 / ratios.iter().sum::<f64>()
    }

    /// The tilt whose divergence is nearest to this one. A divergence goes as the square of its tilt.
    fn nearest(&self, divergence: f64) -> &Tilted {
        let weaker = self.tilts.partition_point(|tilted| SPACING * tilted.divergence < divergence);
        &self.tilts[weaker.min(self.tilts.len() - 1)]
    }
}

impl Tilted {
    fn new(outputs: &[(i16, f64)], tilt: f64) -> Option<Self> {
        let (weights, log_total) = tilted_weights(outputs, tilt);
        let divergence = if tilt > 0.0 { -tilt * mean(&weights) - log_total } else { 0.0 };
        Some(Self { sampler: Sampler::new(weights)?, tilt, log_total, divergence })
    }
}

/// The probabilities under `tilt`, and ln of the sum that they were divided by.
fn tilted_weights(outputs: &[(i16, f64)], tilt: f64) -> (Vec<(i16, f64)>, f64) {
    let log_weight =
        |&(steps, probability): &(i16, f64)| log(probability) - tilt * f64::from(steps);
    let logs: Vec<f64> = outputs.iter().map(log_weight).collect();
    let log_total = crate::late::log_sum(&logs);
    let weights = outputs.iter().zip(logs).map(|(output, log)| (output.0, exp(log - log_total)));
    (weights.collect(), log_total)
}

fn mean(outputs: &[(i16, f64)]) -> f64 {
    outputs.iter().map(|&(steps, probability)| f64::from(steps) * probability).sum()
}

/// The tilt under which the steps have a mean of 0, to within 3%. It is 0 if no symbol ever flips.
fn neutral_tilt(outputs: &[(i16, f64)]) -> f64 {
    let (mut low, mut high) = (1e-4_f64, 1e3);
    for _ in 0..10 {
        let middle = (low * high).sqrt();
        if mean(&tilted_weights(outputs, middle).0) > 0.0 { low = middle } else { high = middle }
    }
    if outputs.iter().any(|&(steps, _)| steps < 0) { high } else { 0.0 }
}
