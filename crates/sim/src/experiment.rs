//! What is simulated, and the randomness of each trial.
//!
//! Saved results are resumed and merged, so the way that a trial follows from its seed is part of
//! the file format. It uses only the raw output of `Pcg64Mcg`, which is fixed.

use std::sync::Arc;

use bsc_channel::FlipProbability;
use codec::{Bits, Code, ErrorTarget, soft};
use rand::Rng;
use rand_pcg::Pcg64Mcg;
use soft_channel::{Channel, Quantized, Snr};

use crate::boost::BoostedChannel;
use crate::design::{Design, Parts, quantize};
use crate::link::NoisyEcho;
use crate::{Error, Thresholds};

/// A code, the channel that it runs over, its stopping thresholds and a seed: all that the
/// trials of a run depend on.
///
/// ```
/// # use codec::{Bsc, Code, ErrorTarget, soft};
/// let code = Code::builder(32, Bsc::new(0.1)?, ErrorTarget::new(1e-3)?).build()?;
/// let mismatched = sim::Experiment::new(code, 7).over(bsc_channel::FlipProbability::new(0.15)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Experiments that differ only in the settings of the code, the thresholds or the real BSC draw
/// the same random numbers, which sharpens a comparison between them.
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(crate) design: Design,
    pub(crate) actual: Option<FlipProbability>,
    pub(crate) echo: Option<NoisyEcho>,
    pub(crate) boost: Option<Arc<BoostedChannel>>,
    pub(crate) thresholds: Thresholds,
    key: u64,
    /// Under a prior: each possible message, after the mass of those before it.
    cumulative: Arc<[(f64, u64)]>,
}

/// The random part of a trial, apart from its message.
#[derive(Debug)]
pub(crate) struct Draw {
    pub(crate) target: ErrorTarget,
    /// The key of its check.
    pub(crate) key: u64,
    /// The source of the noise.
    pub(crate) generator: Pcg64Mcg,
}

impl Draw {
    /// A source of noise that has nothing in common with the first.
    pub(crate) fn second_generator(&self) -> Pcg64Mcg {
        Pcg64Mcg::new(u128::from(mix(self.key, 1)) << 64 | u128::from(mix(self.key, 2)))
    }

    /// A uniform number for the return link, which has nothing in common with either.
    pub(crate) fn echo_luck(&self) -> f64 {
        uniform(mix(self.key, 3))
    }
}

impl Experiment {
    /// `code` over the channel that it is designed for, stopping at its own error target.
    pub fn new(code: Code, seed: u64) -> Self {
        let support = code.prior().into_iter().flat_map(|prior| prior.support());
        let cumulative: Arc<[_]> = support
            .scan(0.0, |mass, (message, p)| {
                Some((std::mem::replace(mass, *mass + p), message as u64))
            })
            .collect();
        let size = if code.prior().is_some() { cumulative.len() } else { code.message_bits() };
        let key = key(seed, size, code.channel().crossover(), code.target());
        Self { cumulative, ..Self::of(Design::hard(code), key) }
    }

    /// A soft `code` over `channel`, whose outputs are quantised so that each is a whole number of
    /// the code's steps and its LLR is exact. The crate's README has an example.
    ///
    /// The code's own default length limit suits a capacity down to 1/50 bit per symbol, and
    /// [`default_max_length`](crate::default_max_length) gives one for any channel.
    ///
    /// # Errors
    /// If the step does not suit the channel, or a frame would be over
    /// [`Code::MAX_EXPECTED_LENGTH`] symbols long.
    pub fn soft(code: soft::Code, channel: Channel, seed: u64) -> Result<Self, Error> {
        let channel = quantize(channel, &code)?;
        Self::quantized(code, channel, seed)
    }

    pub(crate) fn quantized(
        code: soft::Code,
        channel: Quantized,
        seed: u64,
    ) -> Result<Self, Error> {
        let (quality, kind) = match channel.channel() {
            Channel::Bsc(bsc) => (bsc.crossover(), ""),
            Channel::Bec(erasure) => (erasure.probability(), "bec"),
            other => (other.snr().map_or(0.0, Snr::db), other.name()),
        };
        let key = key(seed, code.message_bits(), quality, code.target());
        Ok(Self::of(Design::soft(code, channel)?, kind.bytes().map(u64::from).fold(key, mix)))
    }

    fn of(design: Design, key: u64) -> Self {
        let thresholds = Thresholds::single(design.target);
        Self {
            design,
            actual: None,
            echo: None,
            boost: None,
            thresholds,
            key,
            cumulative: Arc::default(),
        }
    }

    /// Runs the code over a BSC of this flip probability. A soft code is still told the sizes of LLR
    /// that its own channel gives. The posterior is then no longer true, so the tally's `length`
    /// and `fer` are the counted ones. A BSC has no amplitude, so this ends any boost.
    #[must_use]
    pub fn over(self, actual: FlipProbability) -> Self {
        Self { actual: Some(actual), boost: None, ..self }
    }

    /// Sends each level of the echo back as one PAM symbol through Gaussian noise at this `snr`, as
    /// [`Quantized::echo_error`] describes. A frame with a wrong level is lost. It counts in the FER,
    /// and with the length that it would have had.
    ///
    /// # Errors
    /// If the code has no echo levels.
    pub fn with_feedback_snr(self, snr: Snr) -> Result<Self, Error> {
        let echo = match &self.design.parts {
            Parts::Soft(code, channel) => NoisyEcho::new(code, channel, snr),
            Parts::Hard(_) => None,
        };
        Ok(Self { echo: Some(echo.ok_or(Error::NoEchoLevels)?), ..self })
    }

    /// Lets the sender raise a packet's SNR up to `peak`, by the rule of [`soft::Boost`]. The tally then
    /// has the [energy](crate::Tally::energy), a counted length, and a FER that is counted or comes
    /// from [ensembles](crate::Tally::ensemble_fer). A peak at the channel's own SNR is no boost.
    ///
    /// # Errors
    /// As [`soft::Boost::new`], which a code for the BSC and a run [over](Self::over) one never pass.
    pub fn with_peak_snr(self, peak: Snr) -> Result<Self, Error> {
        let (Parts::Soft(code, channel), None) = (&self.design.parts, self.actual) else {
            return Err(Error::BoostOnBsc);
        };
        let boost = BoostedChannel::new(code, channel, peak)?;
        let is_louder = channel.channel().snr() != Some(peak);
        Ok(Self { boost: is_louder.then(|| Arc::new(boost)), ..self })
    }

    /// Stops at these thresholds, such as those of [`Simulator::tune`](crate::Simulator::tune).
    #[must_use]
    pub fn stopping_at(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    /// The same code on its own channel and target, with a true echo, no boost, and trials that no
    /// other run has.
    pub(crate) fn pilot(&self) -> Self {
        let thresholds = Thresholds::single(self.design.target);
        Self {
            key: mix(self.key, u64::MAX),
            actual: None,
            echo: None,
            boost: None,
            thresholds,
            ..self.clone()
        }
    }

    /// The same in all but its trials, which are neither these nor those of [`Self::pilot`].
    pub(crate) fn tilt_pilot(&self) -> Self {
        Self { key: mix(self.key, u64::MAX - 1), ..self.clone() }
    }

    /// Draws the trial of this number, and writes its message over the K bits of `message`.
    pub(crate) fn draw(&self, trial: u64, message: &mut Bits) -> Draw {
        let high = mix(self.key, trial);
        let mut generator = Pcg64Mcg::new(u128::from(high) << 64 | u128::from(mix(high, self.key)));
        let target = self.thresholds.pick(uniform(generator.next_u64()));
        let k = self.design.message_bits;
        if self.cumulative.is_empty() {
            message.fill(k, |_| generator.next_u64());
        } else {
            let drawn = uniform(generator.next_u64());
            let passed = self.cumulative.partition_point(|&(before, _)| before <= drawn);
            message.fill(k, |_| self.cumulative[passed - 1].1);
        }
        Draw { target, key: high, generator }
    }

    /// Whether the decoder's belief is the true distribution of the message.
    pub(crate) fn has_true_posterior(&self) -> bool {
        self.actual.is_none() && self.boost.is_none()
    }

    /// How often a hard decision is wrong on the real channel.
    pub(crate) fn flips(&self) -> FlipProbability {
        self.actual.unwrap_or(self.design.flips)
    }
}

/// What all the trials of a run follow from. `quality` is the number that names the channel.
fn key(seed: u64, size: usize, quality: f64, target: ErrorTarget) -> u64 {
    [seed, size as u64, quality.to_bits(), target.probability().to_bits()].into_iter().fold(0, mix)
}

/// Hashes `value` into `state`, with the increment and the output function of SplitMix64.
fn mix(state: u64, value: u64) -> u64 {
    let sum = state.wrapping_add(value.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let rounds = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB), (31, 1)];
    rounds.into_iter().fold(sum, |x, (shift, factor)| (x ^ x >> shift).wrapping_mul(factor))
}

fn uniform(word: u64) -> f64 {
    (word >> 11) as f64 / (1_u64 << 53) as f64
}
