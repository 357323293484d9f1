//! A return link that carries each level of the echo as one PAM symbol through Gaussian noise.

use codec::soft::Code;
use libm::log1p;
use soft_channel::{Quantized, Snr};

#[derive(Clone, Copy, Debug)]
pub(crate) struct NoisyEcho {
    largest_size: u16,
    /// ln of the probability that a level arrives as sent: an inner one, and one at either end.
    log_right: [f64; 2],
}

impl NoisyEcho {
    /// `None` if `code` has no echo levels.
    pub(crate) fn new(code: &Code, channel: &Quantized, snr: Snr) -> Option<Self> {
        let largest = code.echo_levels()?.largest_size();
        let log_right = |steps| Some(log1p(-channel.echo_error(steps, snr)?));
        Some(Self { largest_size: largest as u16, log_right: [log_right(0)?, log_right(largest)?] })
    }

    /// ln of the probability that all of these `steps` arrive as sent.
    pub(crate) fn log_right(&self, steps: &[i16]) -> f64 {
        steps
            .iter()
            .map(|steps| self.log_right[usize::from(steps.unsigned_abs() == self.largest_size)])
            .sum()
    }
}
