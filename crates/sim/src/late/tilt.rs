//! A channel that makes frames late, and the likelihood of its noise.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use crate::Error;
use crate::link::{Link, Noise, Pace, Situation};

/// Three numbers that describe an output, such that its log weight is linear in them.
pub(super) type Features = [f64; 3];
/// Features or their factors, for each situation.
pub(super) type BySituation = [Features; Situation::COUNT];

/// For each situation, a member of the [`Family`](super::family::Family).
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Tilt(pub(super) [[f64; 2]; Situation::COUNT]);

/// The tables of a tilt.
pub(super) struct Tilted {
    /// The signed steps of each output, and its features.
    pub(super) outputs: Vec<(i16, Features)>,
    /// In each situation, the random words at which the outputs after the first begin.
    pub(super) starts: [Vec<u64>; Situation::COUNT],
    /// The factors of the features in ln(P/Q), where P is the probability of an output on the real
    /// channel and Q that on this one.
    pub(super) log_weights: BySituation,
}

/// A frame on a tilted channel.
pub(super) struct Frame {
    /// The sums of the features of its symbols.
    pub(super) symbols: BySituation,
    pub(super) is_late: bool,
    pub(super) error_probability: f64,
}

struct TiltedNoise<'a> {
    channel: &'a Tilted,
    generator: Pcg64Mcg,
    situation: usize,
    symbols: BySituation,
}

impl Tilted {
    pub(super) fn run(&self, link: &mut Link, number: u64) -> Result<Frame, Error> {
        let (generator, symbols) = (link.begin(number)?.generator, BySituation::default());
        let mut noise = TiltedNoise { channel: self, generator, situation: 0, symbols };
        let ending = link.send(Pace::Packet, &mut noise, |ends, noise| {
            noise.situation = ends.situation() as usize;
        })?;
        Ok(Frame {
            symbols: noise.symbols,
            is_late: ending.timed_out,
            error_probability: ending.error_probability,
        })
    }
}

impl Frame {
    /// ln(P/Q) for the whole frame, from [`Tilted::log_weights`].
    pub(super) fn log_weight(&self, log_weights: &BySituation) -> f64 {
        let pairs = self.symbols.as_flattened().iter().zip(log_weights.as_flattened());
        pairs.map(|(sum, factor)| sum * factor).sum()
    }
}

impl TiltedNoise<'_> {
    fn draw(&mut self) -> i16 {
        let word = self.generator.next_u64();
        let output = self.channel.starts[self.situation].partition_point(|&start| start <= word);
        let (steps, features) = self.channel.outputs[output];
        self.symbols[self.situation].iter_mut().zip(features).for_each(|(sum, x)| *sum += x);
        steps
    }
}

impl Noise for TiltedNoise<'_> {
    fn flips(&mut self, count: usize) -> u64 {
        (0..count).map(|position| u64::from(self.draw() < 0) << position).sum()
    }

    fn steps(&mut self, steps: &mut [i16]) {
        steps.fill_with(|| self.draw());
    }
}
