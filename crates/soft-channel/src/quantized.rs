//! A channel as the table of what its receiver reports.

use std::sync::Arc;

use bsc_channel::binary_entropy;
use libm::{erfc, exp2, log2, pow};

use crate::density::Density;
use crate::{Channel, EchoLevels, Error, LlrStep, Sampler, Snr, thresholds};

/// A channel whose outputs are signed numbers of steps, and m steps have an LLR of exactly m Δ.
///
/// ```
/// use soft_channel::{Bsc, Channel};
///
/// let channel = Channel::from(Bsc::new(0.2)?);
/// let quantized = channel.quantize(channel.default_step()?)?;
/// let [cell] = quantized.cells() else { panic!() };
/// assert_eq!((cell.steps, cell.probability), (1, 1.0));
/// assert!((cell.flip - 0.2).abs() < 1e-15);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Building one takes a few microseconds for each cell. Clones share their storage.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantized {
    channel: Channel,
    step: LlrStep,
    levels: Option<EchoLevels>,
    capacity: f64,
    cells: Arc<[Cell]>,
    sampler: Sampler,
}

/// The outputs of one size, m and -m steps. Given its cell, a symbol has gone through a BSC.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// m: 0 for an erasure, and [`LlrStep::CERTAIN`] for an infinite LLR.
    pub steps: i16,
    /// P(m), which is above 0.
    pub probability: f64,
    /// P(flip | m) = 1/(1 + 2^(mΔ)). It is 1/2 for an erasure, and 0 only for an infinite LLR.
    pub flip: f64,
    /// With Gaussian noise, the least size of an LLR in the cell, in nats.
    pub(crate) low: f64,
}

impl Channel {
    /// The coarsest power of two, up to 2 bits, that loses under 0.25% of the capacity. On the BSC
    /// it is log2(q/p), which loses nothing, divided by a whole number if it is over
    /// [`LlrStep::MAX`].
    ///
    /// # Errors
    /// On a BSC whose LLR is under [`LlrStep::MIN`], as it is from p = 0.49933.
    pub fn default_step(&self) -> Result<LlrStep, Error> {
        if let Self::Bsc(bsc) = self {
            let bits = bsc.c2() / (bsc.c2() / LlrStep::MAX).ceil();
            return LlrStep::new(bits).map_err(|_| Error::TooNoisy(*self));
        }
        let enough = 0.9975 * self.capacity();
        let mut step = LlrStep::new(2.0)?;
        while step.bits() > LlrStep::MIN && capacity(&self.cells(step, None)) <= enough {
            step = LlrStep::new(0.5 * step.bits())?;
        }
        Ok(step)
    }

    /// The channel as seen by a receiver that reports whole steps, with its thresholds placed so
    /// that they are true.
    ///
    /// The BSC has no threshold to place. Its LLR is rounded down, and if that changes it, the
    /// flips become as frequent as the smaller LLR says.
    ///
    /// # Errors
    /// If the step is so coarse that under a tenth of the capacity would be left.
    pub fn quantize(&self, step: LlrStep) -> Result<Quantized, Error> {
        self.quantize_within(step, None)
    }

    /// [`Self::quantize`] for a receiver that reports no more than these `levels`.
    ///
    /// # Errors
    /// As [`Self::quantize`], if the step is so fine that the levels keep as little, and with two levels if the step is over the LLR of a sign.
    pub fn quantize_to(&self, step: LlrStep, levels: EchoLevels) -> Result<Quantized, Error> {
        if levels == EchoLevels::TWO && step.bits() > self.sign_bits() * (1.0 + 1e-9) {
            return Err(Error::SureSign {
                step: step.bits(),
                channel: *self,
                most: self.sign_bits(),
            });
        }
        self.quantize_within(step, Some(levels))
    }

    fn quantize_within(
        &self,
        step: LlrStep,
        levels: Option<EchoLevels>,
    ) -> Result<Quantized, Error> {
        let cells = self.cells(step, levels);
        let capacity = capacity(&cells);
        match Sampler::new(cells.iter().flat_map(Cell::outputs)) {
            Some(sampler) if capacity >= 0.1 * self.capacity() => Ok(Quantized {
                channel: *self,
                step,
                levels,
                capacity,
                cells: cells.into(),
                sampler,
            }),
            _ => {
                let advice =
                    levels.map_or_else(|| self.default_step(), |levels| self.best_step(levels));
                let (step, channel, advice) = (step.bits(), *self, advice?.bits());
                Err(match step > advice {
                    true => Error::CoarseStep { step, channel, advice },
                    false => Error::FineStep { step, channel, advice },
                })
            }
        }
    }

    pub(crate) fn cells(&self, step: LlrStep, levels: Option<EchoLevels>) -> Vec<Cell> {
        let largest = levels.map_or(LlrStep::MOST, EchoLevels::largest_size);
        let most = thresholds::most_steps(step).min(largest.into());
        let cell = |steps, probability| Cell::new(steps, step, probability);
        let mut cells = match *self {
            _ if levels == Some(EchoLevels::TWO) => vec![cell(1, 1.0)],
            Self::Bsc(bsc) => vec![cell((bsc.c2() / step.bits() + 1e-9).min(most) as i16, 1.0)],
            Self::Awgn(snr) => thresholds::cells(Density::awgn(snr), step, most),
            Self::Rayleigh(snr) => thresholds::cells(Density::rayleigh(snr), step, most),
            Self::Bec(erasure) => {
                let arrived = if levels.is_some() { most as i16 } else { LlrStep::CERTAIN };
                vec![cell(0, erasure.probability()), cell(arrived, 1.0 - erasure.probability())]
            }
        };
        cells.retain(|cell| cell.probability > 0.0);
        cells
    }
}

impl Cell {
    pub(crate) fn new(steps: i16, step: LlrStep, probability: f64) -> Self {
        let odds = exp2(-f64::from(steps) * step.bits());
        let flip = if steps == LlrStep::CERTAIN { 0.0 } else { odds / (1.0 + odds) };
        Self { steps, probability, flip, low: 0.0 }
    }

    /// The two outputs given that a 0 was sent, m and then -m, with their probabilities.
    pub fn outputs(&self) -> [(i16, f64); 2] {
        let flipped = self.probability * self.flip;
        [(self.steps, self.probability - flipped), (-self.steps, flipped)]
    }
}

impl Quantized {
    /// The channel before quantisation.
    pub fn channel(&self) -> Channel {
        self.channel
    }

    /// Δ.
    pub fn step(&self) -> LlrStep {
        self.step
    }

    /// The capacity after quantisation, in bits per symbol.
    pub fn capacity(&self) -> f64 {
        self.capacity
    }

    /// The cells that can occur, in rising order of their steps.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The signed steps received for a 0, given `random`, a uniform word. Negate them for a 1.
    #[inline]
    pub fn draw(&self, random: u64) -> i16 {
        self.sampler.draw(random)
    }

    /// The probability that the echo of these `steps` is taken for another level, if the channel was
    /// quantised [to levels](Channel::quantize_to).
    ///
    /// Each level goes back as one of L equally spaced amplitudes, whose mean power on this channel
    /// is `snr` times the variance of Gaussian noise. The sender takes the nearest.
    pub fn echo_error(&self, steps: i16, snr: Snr) -> Option<f64> {
        let levels = self.levels?;
        let power: f64 = self
            .cells
            .iter()
            .map(|cell| cell.probability * f64::from(cell.steps * cell.steps))
            .sum();
        let half_gap = if levels == EchoLevels::TWO { 1.0 } else { 0.5 };
        let neighbours = if steps.abs() < levels.largest_size() { 2.0 } else { 1.0 };
        Some(neighbours * 0.5 * erfc(half_gap * (0.5 * snr.ratio() / power).sqrt()))
    }

    /// Gallager's E0(ρ) in bits, for ρ ≥ 0. Its slope at 0 is the capacity.
    pub fn gallager(&self, rho: f64) -> f64 {
        let power = 1.0 / (1.0 + rho);
        let term = |cell: &Cell| {
            let mean = 0.5 * (pow(cell.flip, power) + pow(1.0 - cell.flip, power));
            2.0 * cell.probability * pow(mean, 1.0 + rho)
        };
        -log2(self.cells.iter().map(term).sum())
    }
}

fn capacity(cells: &[Cell]) -> f64 {
    let informative = cells.iter().filter(|cell| cell.steps > 0);
    informative
        .map(|cell| cell.probability * (1.0 - binary_entropy(cell.flip)))
        .sum::<f64>()
        .min(1.0)
}
