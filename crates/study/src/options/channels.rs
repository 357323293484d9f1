//! The channels of a sweep, from their kinds and one list of values.

use bsc_channel::Bsc;
use soft_channel::{Erasure, Snr};

use super::choice::{Channel, Choice};
use super::sweep::{Sweep, checked, each_once};
use crate::error::{Error, Result};
use crate::parameter::Parameter;

impl Sweep {
    /// Each kind of channel at each value.
    pub(super) fn channels(&self) -> Result<Vec<soft_channel::Channel>> {
        let kinds = self.channel.as_ref().map(|kinds| each_once(Parameter::Channel, kinds));
        let kinds = kinds.transpose()?;
        let (parameter, values) = match self.channel_lists()[..] {
            [list] => list,
            [(one, _), (other, _), ..] => return Err(Error::OneOf(one, other)),
            [] => {
                let own = kinds.map_or(Parameter::P, |kinds| kinds[0].parameter());
                return Err(Error::OneOf(own, Parameter::Capacity));
            }
        };
        let implied = Channel::ALL.iter().find(|kind| kind.parameter() == parameter);
        let kinds = kinds.unwrap_or_else(|| vec![*implied.unwrap_or(&Channel::Bsc)]);

        let mut channels = Vec::new();
        for kind in kinds {
            channels.extend(match parameter {
                Parameter::Capacity => checked(parameter, values, |c| kind.of_capacity(c))?,
                _ if parameter == kind.parameter() => checked(parameter, values, |v| kind.at(v))?,
                _ => return Err(Error::Clash(parameter, Parameter::Channel, Some(kind.name()))),
            });
        }
        Ok(channels)
    }

    /// Whether any option speaks of a channel.
    pub(super) fn has_channel(&self) -> bool {
        self.channel.is_some() || !self.channel_lists().is_empty()
    }

    /// The lists of values that are given, of which there should be one.
    fn channel_lists(&self) -> Vec<(Parameter, &[f64])> {
        let lists = [
            (Parameter::P, &self.p),
            (Parameter::Snr, &self.snr),
            (Parameter::Erasure, &self.erasure),
            (Parameter::Capacity, &self.capacity),
        ];
        lists
            .into_iter()
            .filter_map(|(parameter, list)| Some((parameter, list.as_deref()?)))
            .collect()
    }

    /// The option that asks for another channel than the BSC, if one does.
    pub(crate) fn soft_option(&self) -> Option<Parameter> {
        if self.snr.is_some() {
            Some(Parameter::Snr)
        } else if self.erasure.is_some() {
            Some(Parameter::Erasure)
        } else {
            let is_soft = self.channel.iter().flatten().any(|&kind| kind != Channel::Bsc);
            is_soft.then_some(Parameter::Channel)
        }
    }
}

type Made = std::result::Result<soft_channel::Channel, Box<dyn std::error::Error>>;

impl Channel {
    /// The option that says how good a channel of this kind is.
    pub(crate) fn parameter(self) -> Parameter {
        match self {
            Self::Bsc => Parameter::P,
            Self::Awgn | Self::Rayleigh => Parameter::Snr,
            Self::Bec => Parameter::Erasure,
        }
    }

    /// The channel at which that option has this value.
    pub(crate) fn at(self, value: f64) -> Made {
        // The sum makes one point of -0 dB and 0 dB.
        let value = value + 0.0;
        Ok(match self {
            Self::Bsc => Bsc::new(value)?.into(),
            Self::Awgn => soft_channel::Channel::Awgn(Snr::from_db(value)?),
            Self::Rayleigh => soft_channel::Channel::Rayleigh(Snr::from_db(value)?),
            Self::Bec => soft_channel::Channel::Bec(Erasure::new(value)?),
        })
    }

    /// The inverse of [`Self::at`].
    pub(crate) fn of(channel: &soft_channel::Channel) -> (Self, f64) {
        match channel {
            soft_channel::Channel::Bsc(bsc) => (Self::Bsc, bsc.crossover()),
            soft_channel::Channel::Awgn(snr) => (Self::Awgn, snr.db()),
            soft_channel::Channel::Rayleigh(snr) => (Self::Rayleigh, snr.db()),
            soft_channel::Channel::Bec(erasure) => (Self::Bec, erasure.probability()),
            other => unreachable!("no option gives {other}"),
        }
    }

    /// The value of `parameter` on `channel`, if it has one.
    pub(crate) fn value(channel: &soft_channel::Channel, parameter: Parameter) -> Option<f64> {
        let (kind, value) = Self::of(channel);
        (kind.parameter() == parameter).then_some(value)
    }

    fn of_capacity(self, capacity: f64) -> Made {
        Ok(match self {
            Self::Bsc => Bsc::from_capacity(capacity)?.into(),
            Self::Awgn => soft_channel::Channel::awgn_of_capacity(capacity)?,
            Self::Rayleigh => soft_channel::Channel::rayleigh_of_capacity(capacity)?,
            Self::Bec => soft_channel::Channel::bec_of_capacity(capacity)?,
        })
    }
}
