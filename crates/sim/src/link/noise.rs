//! What the simulator asks of a channel, and the real one.

use rand::Rng;
use rand_pcg::Pcg64Mcg;
use soft_channel::Quantized;

use crate::Experiment;
use crate::boost::BoostedChannel;
use crate::design::Parts;
use crate::experiment::Draw;

pub(crate) type Flips = bsc_channel::Noise<Pcg64Mcg>;

/// What a channel does to a 0. It treats a 1 alike.
pub(crate) trait Noise {
    /// Whether each of the next `count` symbols is flipped, for up to 64, the first in the lowest
    /// bit.
    fn flips(&mut self, count: usize) -> u64;

    /// Fills `steps` with the signed LLR steps of the next symbols.
    fn steps(&mut self, steps: &mut [i16]);

    /// Makes the next symbols this much louder. Only the real noise of a run with a boost is asked to.
    fn set_gain(&mut self, _gain: f64) {}

    /// The source of [`Self::flips`], if an engine's own loop may draw from it.
    fn as_stream(&mut self) -> Option<&mut Flips> {
        None
    }
}

/// The noise of one trial on the real channel.
#[derive(Debug)]
pub(crate) struct RealNoise<'a> {
    flips: Flips,
    outputs: Option<(&'a Quantized, Pcg64Mcg)>,
    /// Whether the signs are those of `flips`. So every engine meets the same noise on a BSC.
    signs_from_flips: bool,
    boost: Option<&'a BoostedChannel>,
    gain: f64,
}

impl<'a> RealNoise<'a> {
    pub(super) fn new(experiment: &'a Experiment, draw: Draw) -> Self {
        let outputs = match &experiment.design.parts {
            Parts::Hard(_) => None,
            Parts::Soft(_, channel) => Some((channel, draw.second_generator())),
        };
        let signs_from_flips = experiment.actual.is_some() || !experiment.design.is_graded;
        Self {
            flips: Flips::new(experiment.flips(), draw.generator),
            outputs,
            signs_from_flips,
            boost: experiment.boost.as_deref(),
            gain: 1.0,
        }
    }
}

impl Noise for RealNoise<'_> {
    fn flips(&mut self, count: usize) -> u64 {
        self.flips.flips(count)
    }

    fn steps(&mut self, steps: &mut [i16]) {
        if let (Some(boost), Some((_, generator))) = (self.boost, &mut self.outputs) {
            return boost.at(self.gain).draw(steps, generator);
        }
        match &mut self.outputs {
            Some((channel, generator)) => steps.fill_with(|| channel.draw(generator.next_u64())),
            None => steps.fill(1),
        }
        if self.signs_from_flips {
            for steps in steps {
                *steps = steps.abs() * (1 - 2 * i16::from(self.flips.transmit(false)));
            }
        }
    }

    fn set_gain(&mut self, gain: f64) {
        self.gain = gain;
    }

    fn as_stream(&mut self) -> Option<&mut Flips> {
        Some(&mut self.flips)
    }
}
