//! What messages and the `pending` cell call a point or a code, such as `k=8 p=0.1 epsilon=0.001`.

use std::fmt;

use bsc_channel::ErrorTarget;

use super::choice::{Channel, Choice, Engine, Needs, Stop, Trust};
use super::order::Order;
use super::variant::Variant;
use crate::parameter::Parameter;
use crate::report::short;

/// Displays the values that tell a point from the others of a sweep, without those that go unsaid.
pub(super) struct Name<'a> {
    /// K, or the prior's entropy.
    pub(super) bits: f64,
    pub(super) has_prior: bool,
    /// A soft code need not have one.
    pub(super) channel: Option<&'a soft_channel::Channel>,
    pub(super) target: ErrorTarget,
    pub(super) variant: &'a Variant,
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = if self.has_prior { short(self.bits) } else { self.bits.to_string() };
        write!(formatter, "k={k}")?;
        if let Some((kind, quality)) = self.channel.map(Channel::of) {
            if kind == Channel::Rayleigh {
                write!(formatter, " channel={}", kind.name())?;
            }
            write!(formatter, " {}={}", kind.parameter().name(), short(quality))?;
        }
        write!(formatter, " epsilon={}", short(self.target.probability()))?;
        for entry in self.variant.entries(Order::NAME) {
            if !self.goes_unsaid(entry.parameter) {
                write!(formatter, " {}={}", entry.parameter.name(), entry.value.rounded())?;
            }
        }
        let Variant { engine, stop, seed, .. } = *self.variant;
        if engine != self.implied_engine() {
            write!(formatter, " engine={}", engine.name())?;
        }
        if stop != Stop::Standard {
            write!(formatter, " stop={}", stop.name())?;
        }
        if seed != 1 {
            write!(formatter, " seed={seed}")?;
        }
        Ok(())
    }
}

impl Name<'_> {
    /// Whether the option has the value that a point gets without it.
    fn goes_unsaid(&self, parameter: Parameter) -> bool {
        let Variant { step, trust, max_length, .. } = *self.variant;
        match (parameter, self.channel) {
            (Parameter::LlrStep, Some(channel)) => self.variant.default_step(channel).ok() == step,
            (Parameter::Trust, _) => {
                trust == Some(Trust::Auto)
                    || trust == Some(Trust::Fixed(1.0)) && max_length.is_none()
            }
            _ => false,
        }
    }

    fn implied_engine(&self) -> Engine {
        let is_bsc = matches!(self.channel, Some(soft_channel::Channel::Bsc(_)));
        Engine::implied(Needs {
            llrs: !is_bsc,
            packets: self.variant.round_trip.get() > 0.0,
            prior: self.has_prior,
        })
    }
}
