//! The options that choose the messages, the channels and the error targets.

use std::fmt::Display;
use std::hash::Hash;

use bsc_channel::{ErrorTarget, Prior};

use super::choice::Channel;
use crate::error::{BadValue, Error, MAX_POINTS, Result};
use crate::input::{PriorReader, Source, WeightsColumn};
use crate::parameter::Parameter;
use crate::parse::{distinct, whole};
use crate::report::{Event, Note, Warning};

/// The messages, channels and error targets of a task. It runs every combination, with K changing
/// fastest and the channel slowest. A value that a list repeats counts once.
///
/// Exactly one of `k` and `prior` must be given, and one of `p`, `snr`, `erasure` and `capacity`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// Message sizes in bits, each a whole number.
    pub k: Option<Vec<f64>>,
    /// The weights of messages that are not equally likely.
    pub prior: Option<PriorInput>,
    /// The column of a prior's file that holds the weights. By default the reader finds it.
    pub weights: Option<WeightsColumn>,
    /// Crossover probabilities.
    pub p: Option<Vec<f64>>,
    /// Capacities in bits per symbol.
    pub capacity: Option<Vec<f64>>,
    /// Error targets. The default is 1e-3.
    pub epsilon: Vec<f64>,
    /// The kinds of channel. The default is `awgn` with `snr`, `bec` with `erasure`, and else `bsc`.
    pub channel: Option<Vec<Channel>>,
    /// Signal-to-noise ratios in dB, as 1/σ² for inputs of ±1.
    pub snr: Option<Vec<f64>>,
    /// Erasure probabilities.
    pub erasure: Option<Vec<f64>>,
}

/// Where a prior comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PriorInput {
    /// A count or a probability for each message.
    Weights(Vec<f64>),
    /// A file, which the task reads.
    File(Source),
}

impl Default for Sweep {
    fn default() -> Self {
        Self {
            k: None,
            prior: None,
            weights: None,
            p: None,
            capacity: None,
            epsilon: vec![1e-3],
            channel: None,
            snr: None,
            erasure: None,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Messages {
    /// 2^K equally likely ones.
    Uniform(u64),
    Prior(Prior),
}

impl Messages {
    /// K, or the prior's entropy.
    pub(crate) fn bits(&self) -> f64 {
        match self {
            Self::Uniform(k) => *k as f64,
            Self::Prior(prior) => prior.entropy(),
        }
    }
}

/// One combination of a sweep's values.
pub(crate) struct Setting {
    pub(crate) messages: Messages,
    pub(crate) channel: soft_channel::Channel,
    pub(crate) target: ErrorTarget,
}

impl Sweep {
    /// Every combination, of which the caller will make `repeats` points each, and what to say of
    /// the prior. Reading a prior ends early if it has over `max_messages` possible messages.
    pub(crate) fn settings(
        &self,
        repeats: usize,
        max_messages: Option<usize>,
    ) -> Result<(Vec<Setting>, Vec<Event<'static>>)> {
        let channels = self.channels()?;
        if let (Some(option), Some(_)) = (self.soft_option(), &self.prior) {
            return Err(Error::Clash(option, Parameter::Prior, None));
        }
        let targets = self.targets()?;
        let (sizes, remarks) = self.messages(max_messages)?;
        let lengths = [channels.len(), targets.len(), sizes.len()];
        let points = lengths.into_iter().fold(repeats, usize::saturating_mul);
        if points > MAX_POINTS {
            return Err(Error::TooManyPoints(points));
        }
        let mut settings = Vec::new();
        for &channel in &channels {
            for &target in &targets {
                let setting = |messages| Setting { messages, channel, target };
                settings.extend(sizes.iter().cloned().map(setting));
            }
        }
        Ok((settings, remarks))
    }

    pub(super) fn targets(&self) -> Result<Vec<ErrorTarget>> {
        checked(Parameter::Epsilon, &self.epsilon, ErrorTarget::new)
    }

    pub(super) fn messages(
        &self,
        most: Option<usize>,
    ) -> Result<(Vec<Messages>, Vec<Event<'static>>)> {
        match (&self.k, &self.prior) {
            (None, Some(PriorInput::File(source))) => {
                let reader = PriorReader::new().weights(self.weights.clone()).max_messages(most);
                let file = reader.read(source)?;
                let messages = vec![Messages::Prior(file.prior().clone())];
                let doubts = file.warnings().iter().cloned().map(Warning::Prior);
                let note = Event::Note(Note::Prior(file.clone()));
                Ok((messages, [note].into_iter().chain(doubts.map(Event::Warning)).collect()))
            }
            _ if self.weights.is_some() => Err(Error::Needs(Parameter::Weights, Parameter::Prior)),
            (None, Some(PriorInput::Weights(weights))) => {
                let prior = Prior::new(weights).map_err(|cause| {
                    let value = match cause {
                        bsc_channel::Error::Weight { weight, .. } => format!("{weight:?}"),
                        _ => format!("{} weights", weights.len()),
                    };
                    BadValue::new(value, cause).of(Parameter::Prior)
                })?;
                Ok((vec![Messages::Prior(prior)], Vec::new()))
            }
            (Some(sizes), None) => {
                let uniform = |k| {
                    let allowed = |_| format!("K must be a whole number from 1 to 1e15, not {k:?}");
                    whole(k).map(Messages::Uniform).map_err(allowed)
                };
                Ok((checked(Parameter::K, sizes, uniform)?, Vec::new()))
            }
            _ => Err(Error::OneOf(Parameter::K, Parameter::Prior)),
        }
    }
}

/// What `make` gives for each value of a list.
pub(crate) fn checked<T, E: Display>(
    parameter: Parameter,
    list: &[f64],
    make: impl Fn(f64) -> std::result::Result<T, E>,
) -> Result<Vec<T>> {
    let values = distinct_numbers(parameter, list)?.into_iter();
    values.map(|value| make(value).map_err(Error::blame(parameter, value))).collect()
}

/// [`each_once`] for numbers, of which -0 and 0 are one.
pub(super) fn distinct_numbers(parameter: Parameter, list: &[f64]) -> Result<Vec<f64>> {
    each_once_by(parameter, list, |value| (value + 0.0).to_bits())
}

/// The values of a list, which may not be empty, without its repeats.
pub(super) fn each_once<T: Copy + Eq + Hash>(parameter: Parameter, list: &[T]) -> Result<Vec<T>> {
    each_once_by(parameter, list, |value| value)
}

pub(super) fn each_once_by<T: Copy, K: Eq + Hash>(
    parameter: Parameter,
    list: &[T],
    key: impl Fn(T) -> K,
) -> Result<Vec<T>> {
    match list {
        [] => Err(BadValue::new("[]", "a list needs at least one value, not 0").of(parameter)),
        _ => Ok(distinct(list, key).collect()),
    }
}
