//! Independent flips, drawn 64 at a time.
//!
//! A symbol flips when a uniform number is below p. The binary digits of 64 such numbers are
//! compared with those of p side by side, and each digit settles half of the open comparisons.
//! So 64 flips take about 7 draws, and their probability is exactly p, however small p is.

use rand::Rng;

use crate::{Bsc, Error};

/// The flip probability of a real channel, from 0 to 1. A code is designed for a [`Bsc`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FlipProbability(f64);

impl FlipProbability {
    /// The flip probability `p`.
    ///
    /// # Errors
    /// If `p` is not in [0, 1].
    pub fn new(p: f64) -> Result<Self, Error> {
        if (0.0..=1.0).contains(&p) { Ok(Self(p.abs())) } else { Err(Error::FlipProbability(p)) }
    }

    /// The probability.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl From<Bsc> for FlipProbability {
    fn from(channel: Bsc) -> Self {
        Self(channel.crossover())
    }
}

/// A stream of independent flips. It is the same stream whether it is read by symbols or by words.
///
/// ```
/// use bsc_channel::{FlipProbability, Noise};
///
/// let mut inverter = Noise::new(FlipProbability::new(1.0)?, rand_pcg::Pcg64Mcg::new(1));
/// assert!(inverter.transmit(false));
/// assert_eq!(inverter.flips(3), 0b111);
/// # Ok::<(), bsc_channel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Noise<R> {
    probability: f64,
    generator: R,
    /// Flips drawn and not yet used, the next one in the lowest bit.
    spare: u64,
    spare_count: u32,
}

impl<R: Rng> Noise<R> {
    /// Noise of this probability, drawn from `generator`.
    pub fn new(probability: FlipProbability, generator: R) -> Self {
        Self { probability: probability.get(), generator, spare: 0, spare_count: 0 }
    }

    /// Sends one symbol through the channel.
    #[inline]
    pub fn transmit(&mut self, sent: bool) -> bool {
        if self.spare_count == 0 {
            std::hint::cold_path();
            (self.spare, self.spare_count) = (self.draw(), 64);
        }
        let flip = self.spare & 1 == 1;
        self.spare >>= 1;
        self.spare_count -= 1;
        sent ^ flip
    }

    /// The next `count` flips, or 64 if `count` is more, with the first in the lowest bit.
    pub fn flips(&mut self, count: usize) -> u64 {
        let count = count.min(64) as u32;
        let mut stream = u128::from(self.spare);
        if self.spare_count < count {
            stream |= u128::from(self.draw()) << self.spare_count;
            self.spare_count += 64;
        }
        self.spare = (stream >> count) as u64;
        self.spare_count -= count;
        (stream & ((1 << count) - 1)) as u64
    }

    #[inline(never)]
    fn draw(&mut self) -> u64 {
        let (mut flips, mut open) = (0, u64::MAX);
        let mut digits = self.probability;
        while open != 0 && digits > 0.0 {
            let settled = open & self.generator.next_u64();
            open ^= settled;
            digits *= 2.0;
            if digits >= 1.0 {
                digits -= 1.0;
                flips |= settled;
            }
        }
        flips
    }
}
