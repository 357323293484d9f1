//! What a row is the result of.

use std::fmt;
use std::ops::RangeInclusive;

use bsc_channel::{Bsc, ErrorTarget, FlipProbability, Prior};
use soft_channel::{LlrStep, Quantized};

use super::choice::Channel;
use super::name::Name;
use super::sweep::{Messages, Setting};
use super::variant::Variant;
use crate::hash::hash;
use crate::parameter::Parameter;

/// Everything that the trials depend on. Two rows of one point can be resumed or merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// K, or the prior's entropy.
    pub(crate) bits: f64,
    /// The prior's [`fingerprint`].
    pub(crate) prior: Option<u64>,
    pub(crate) channel: soft_channel::Channel,
    pub(crate) target: ErrorTarget,
    pub(crate) variant: Variant,
}

impl Point {
    pub(super) fn new(setting: &Setting, variant: Variant) -> Self {
        let Setting { ref messages, channel, target } = *setting;
        let prior = match messages {
            Messages::Uniform(_) => None,
            Messages::Prior(prior) => Some(fingerprint(prior)),
        };
        Self { bits: messages.bits(), prior, channel, target, variant }
    }

    /// The channel of the design, if that is a BSC.
    pub(crate) fn bsc(&self) -> Option<Bsc> {
        if let soft_channel::Channel::Bsc(bsc) = self.channel { Some(bsc) } else { None }
    }

    /// The flip probability of the simulated channel, if that is a BSC.
    pub(crate) fn flips(&self) -> Option<FlipProbability> {
        self.variant.actual.or(self.bsc().map(Into::into))
    }

    /// The value of `p`, `snr` or `erasure`, if the channel has it.
    pub(crate) fn quality(&self, parameter: Parameter) -> Option<f64> {
        Channel::value(&self.channel, parameter)
    }

    /// From the systematic phase, in whole slots, to the deadline.
    pub(crate) fn possible_lengths(&self) -> RangeInclusive<f64> {
        let deadline = self.variant.max_length.map_or(f64::INFINITY, |limit| limit as f64);
        let systematic_bits = if self.variant.systematic { self.word_bits() as f64 } else { 0.0 };
        let slot = self.variant.slot.unwrap_or(1) as f64;
        let first_packet = (systematic_bits / slot).ceil() * slot;
        first_packet.min(deadline)..=deadline
    }

    /// Its channel as `soft` sees it at this `step`.
    pub(super) fn quantize(&self, step: LlrStep) -> Result<Quantized, soft_channel::Error> {
        match self.variant.echo_levels {
            Some(levels) => self.channel.quantize_to(step, levels),
            None => self.channel.quantize(step),
        }
    }

    /// K and the check bits.
    pub(crate) fn word_bits(&self) -> usize {
        (self.bits as usize).saturating_add(self.variant.check_bits as usize)
    }
}

/// Tells priors apart by their probabilities, whatever file they came from.
fn fingerprint(prior: &Prior) -> u64 {
    hash(prior.support().flat_map(|(_, probability)| probability.to_le_bytes()))
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = Name {
            bits: self.bits,
            has_prior: self.prior.is_some(),
            channel: Some(&self.channel),
            target: self.target,
            variant: &self.variant,
        };
        name.fmt(formatter)
    }
}
