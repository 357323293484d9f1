//! A distribution over messages.

use std::sync::Arc;

use crate::Error;

/// The probabilities of messages 0, 1, 2, ... before any symbol is sent.
///
/// ```
/// let prior = bsc_channel::Prior::new(&[2.0, 1.0, 0.0, 1.0])?;
/// assert_eq!(prior.probabilities(), [0.5, 0.25, 0.0, 0.25]);
/// assert_eq!(prior.entropy(), 1.5);
/// # Ok::<(), bsc_channel::Error>(())
/// ```
///
/// Clones share their storage.
#[derive(Clone, Debug, PartialEq)]
pub struct Prior {
    probabilities: Arc<[f64]>,
    entropy: f64,
}

impl Prior {
    /// Normalises counts or probabilities. A message of weight 0 is never sent.
    ///
    /// # Errors
    /// If a weight is negative or not finite, or fewer than two are positive.
    pub fn new(weights: &[f64]) -> Result<Self, Error> {
        if let Some(message) = weights.iter().position(|w| !(w.is_finite() && *w >= 0.0)) {
            return Err(Error::Weight { message, weight: weights[message] });
        }
        // Scaling by a power of two is exact, and keeps the sum from overflowing.
        let (_, exponent) = libm::frexp(weights.iter().copied().fold(0.0, f64::max));
        let scaled = weights.iter().map(|weight| libm::scalbn(weight.abs(), -exponent));
        let total: f64 = scaled.clone().sum();
        let probabilities: Arc<[f64]> = scaled.map(|weight| weight / total).collect();
        let possible = probabilities.iter().filter(|&&p| p > 0.0);
        match possible.clone().count() {
            few @ 0..2 => Err(Error::TooFewMessages(few)),
            _ => Ok(Self { entropy: possible.map(|&p| -p * libm::log2(p)).sum(), probabilities }),
        }
    }

    /// One probability a message, in the order of the weights.
    pub fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// The number and probability of each message that can be sent.
    pub fn support(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.probabilities.iter().copied().enumerate().filter(|&(_, p)| p > 0.0)
    }

    /// The bits that it takes to number the messages, those of weight 0 included.
    pub fn message_bits(&self) -> usize {
        self.probabilities.len().next_power_of_two().ilog2() as usize
    }

    /// The entropy in bits.
    pub fn entropy(&self) -> f64 {
        self.entropy
    }
}
