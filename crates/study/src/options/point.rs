//! What a row is the result of.

use std::fmt;
use std::ops::RangeInclusive;

use bsc_channel::{Bsc, ErrorTarget, FlipProbability, Prior};
use codec::RoundTrip;
use soft_channel::{EchoLevels, LlrStep, Quantized, Snr};

use super::choice::{Channel, Choice, Engine, Partition, Stop, Trust};
use crate::hash::hash;
use crate::parameter::Parameter;
use crate::report::short;

/// Everything that the trials depend on. Two rows of one point can be resumed or merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// K, or the prior's entropy.
    pub(crate) bits: f64,
    /// The prior's [`fingerprint`].
    pub(crate) prior: Option<u64>,
    pub(crate) channel: soft_channel::Channel,
    pub(crate) target: ErrorTarget,
    pub(crate) engine: Engine,
    pub(crate) partition: Partition,
    pub(crate) systematic: bool,
    pub(crate) stop: Stop,
    pub(crate) max_length: Option<u64>,
    pub(crate) round_trip: RoundTrip,
    pub(crate) seed: u64,
    pub(crate) actual: Option<FlipProbability>,
    pub(crate) check_bits: u32,
    /// This and the trust are there just if the engine is `soft`.
    pub(crate) step: Option<LlrStep>,
    pub(crate) trust: Option<Trust>,
    /// These need `soft`. A noisy return link has its levels, and a slot is over 1.
    pub(crate) echo_levels: Option<EchoLevels>,
    pub(crate) feedback_snr: Option<Snr>,
    pub(crate) slot: Option<u64>,
}

impl Point {
    /// The channel of the design, if that is a BSC.
    pub(crate) fn bsc(&self) -> Option<Bsc> {
        if let soft_channel::Channel::Bsc(bsc) = self.channel { Some(bsc) } else { None }
    }

    /// The flip probability of the simulated channel, if that is a BSC.
    pub(crate) fn flips(&self) -> Option<FlipProbability> {
        self.actual.or(self.bsc().map(Into::into))
    }

    /// The value of `p`, `snr` or `erasure`, if the channel has it.
    pub(crate) fn quality(&self, parameter: Parameter) -> Option<f64> {
        Channel::value(&self.channel, parameter)
    }

    /// Whether a pilot run chooses how to weigh the frames that reach its deadline.
    pub(crate) fn has_weights(&self) -> bool {
        self.max_length.is_some() && self.actual.is_none()
    }

    /// Whether a pilot run chooses its trust or its thresholds.
    pub(crate) fn has_pilot(&self) -> bool {
        self.stop != Stop::Standard || self.trust == Some(Trust::Auto)
    }

    /// From the systematic phase, in whole slots, to the deadline.
    pub(crate) fn possible_lengths(&self) -> RangeInclusive<f64> {
        let deadline = self.max_length.map_or(f64::INFINITY, |limit| limit as f64);
        let systematic_bits = if self.systematic { self.word_bits() as f64 } else { 0.0 };
        let slot = self.slot.unwrap_or(1) as f64;
        let first_packet = (systematic_bits / slot).ceil() * slot;
        first_packet.min(deadline)..=deadline
    }

    /// The step that suits its channel and its echo.
    pub(super) fn default_step(&self) -> Result<LlrStep, soft_channel::Error> {
        self.echo_levels
            .map_or_else(|| self.channel.default_step(), |levels| self.channel.best_step(levels))
    }

    /// Its channel as `soft` sees it at this `step`.
    pub(super) fn quantize(&self, step: LlrStep) -> Result<Quantized, soft_channel::Error> {
        match self.echo_levels {
            Some(levels) => self.channel.quantize_to(step, levels),
            None => self.channel.quantize(step),
        }
    }

    /// K and the check bits.
    pub(super) fn word_bits(&self) -> usize {
        (self.bits as usize).saturating_add(self.check_bits as usize)
    }
}

/// Tells priors apart by their probabilities, whatever file they came from.
pub(super) fn fingerprint(prior: &Prior) -> u64 {
    hash(prior.support().flat_map(|(_, probability)| probability.to_le_bytes()))
}

/// The values that tell it from the other points of a sweep, without those that go unsaid.
impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = if self.prior.is_some() { short(self.bits) } else { self.bits.to_string() };
        let ((kind, quality), trip) = (Channel::of(&self.channel), self.round_trip.get());
        let implied = Engine::implied(kind != Channel::Bsc, trip > 0.0, self.prior.is_some());
        let own_step = self.step.filter(|&step| self.default_step() != Ok(step));
        let values = [
            ("channel", (kind == Channel::Rayleigh).then(|| kind.name().into())),
            (&kind.parameter().name(), Some(short(quality))),
            ("epsilon", Some(short(self.target.probability()))),
            ("actual_p", self.actual.map(|actual| short(actual.get()))),
            ("round_trip", (trip > 0.0).then(|| short(trip))),
            ("max_length", self.max_length.map(|limit| limit.to_string())),
            ("check_bits", (self.check_bits > 0).then(|| self.check_bits.to_string())),
            ("feedback_snr", self.feedback_snr.map(|snr| short(snr.db()))),
            ("echo_levels", self.echo_levels.map(|levels| levels.get().to_string())),
            ("slot", self.slot.map(|slot| slot.to_string())),
            ("llr_step", own_step.map(|step| short(step.bits()))),
            (
                "trust",
                self.trust
                    .and_then(Trust::fixed)
                    .filter(|&trust| trust != 1.0 || self.max_length.is_some())
                    .map(short),
            ),
            ("engine", (self.engine != implied).then(|| self.engine.name().into())),
            ("stop", (self.stop != Stop::Standard).then(|| self.stop.name().into())),
            ("seed", (self.seed != 1).then(|| self.seed.to_string())),
        ];
        write!(formatter, "k={k}")?;
        let mut given = values.iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
        given.try_for_each(|(name, value)| write!(formatter, " {name}={value}"))
    }
}
