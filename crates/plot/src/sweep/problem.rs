//! What a bound depends on.

use bounds::{Bound, Channel, Erasure, Snr};
use bsc_channel::{Bsc, ErrorTarget, binary_entropy};

use super::Setting;
use crate::Error;
use crate::table::Row;

#[derive(Clone, Copy)]
pub(super) struct Problem {
    pub(super) k: f64,
    pub(super) medium: Medium,
    pub(super) target: ErrorTarget,
    pub(super) deadline: Option<f64>,
}

/// The channel that frames go through.
#[derive(Clone, Copy)]
pub(super) struct Medium {
    /// `None` for a BSC that is perfect or useless, which has no bounds.
    pub(super) channel: Option<Channel>,
    pub(super) capacity: f64,
}

impl Problem {
    /// This problem with `setting` at `value`, if that is in its range.
    pub(super) fn with(mut self, setting: Setting, value: f64) -> Option<Self> {
        match setting {
            Setting::K => self.k = value,
            Setting::EPSILON => self.target = ErrorTarget::new(value).ok()?,
            Setting::MAX_LENGTH => self.deadline = Some(value),
            Setting::ACTUAL_P => self.medium = Medium::flipping(value)?,
            Setting::CAPACITY => self.medium = of_capacity(self.medium.channel?, value)?.into(),
            Setting::P | Setting::SNR | Setting::ERASURE => {
                self.medium = channel(self.medium.channel?.name(), value)?.ok()?.into();
            }
            _ => {}
        }
        Some(self)
    }

    fn bits(&self) -> Option<u64> {
        (self.k.fract() == 0.0).then_some(self.k as u64)
    }

    pub(super) fn length(&self, bound: Bound) -> Option<f64> {
        bound.expected_length_on(self.bits()?, &self.medium.channel?, self.target).ok()
    }

    /// The FER that `bound` gives a block as long as the deadline.
    pub(super) fn block_error(&self, bound: Bound) -> Option<f64> {
        let error = match bound {
            Bound::NoFeedback => bounds::no_feedback_error_on,
            _ => bounds::no_feedback_converse_error_on,
        };
        error(self.bits()?, self.deadline? as u64, &self.medium.channel?).ok()
    }
}

impl Medium {
    /// The BSC of any crossover probability from 0 to 1.
    pub(super) fn flipping(p: f64) -> Option<Self> {
        (0.0..=1.0).contains(&p).then(|| match Bsc::new(p.min(1.0 - p)) {
            Ok(bsc) => Channel::Bsc(bsc).into(),
            Err(_) => Self { channel: None, capacity: 1.0 - binary_entropy(p) },
        })
    }

    /// The channel that the code of `row` is made for. A row that names none of ours has a BSC.
    pub(super) fn designed_for(row: &Row) -> Result<Option<Self>, Error> {
        let name = row.get("channel").text().unwrap_or_default().to_lowercase();
        let (name, quality) = quality(&name).map_or(("bsc", Setting::P), |it| (&name, it));
        let value = row.numeric(quality.column())?;
        let channel = value.and_then(|value| channel(name, value)).transpose();
        Ok(channel.map_err(|cause| row.fault(cause))?.map(Self::from))
    }

    /// The greatest lower bound on the length that holds here.
    pub(super) fn best_converse(&self) -> Bound {
        match self.channel {
            Some(channel) if !Bound::TightConverse.holds_on(&channel) => Bound::Converse,
            _ => Bound::TightConverse,
        }
    }
}

impl From<Channel> for Medium {
    fn from(channel: Channel) -> Self {
        Self { channel: Some(channel), capacity: channel.capacity() }
    }
}

/// The option that says how good a channel of this name is.
pub(super) fn quality(name: &str) -> Option<Setting> {
    match name {
        "bsc" => Some(Setting::P),
        "awgn" | "rayleigh" => Some(Setting::SNR),
        "bec" => Some(Setting::ERASURE),
        _ => None,
    }
}

/// The channel of this name and [`quality`], or why `value` is out of range.
fn channel(name: &str, value: f64) -> Option<Result<Channel, String>> {
    let made = match name {
        "bsc" => return Some(Bsc::new(value).map(Channel::Bsc).map_err(|it| it.to_string())),
        "awgn" => Snr::from_db(value).map(Channel::Awgn),
        "rayleigh" => Snr::from_db(value).map(Channel::Rayleigh),
        "bec" => Erasure::new(value).map(Channel::Bec),
        _ => return None,
    };
    Some(made.map_err(|it| it.to_string()))
}

fn of_capacity(like: Channel, capacity: f64) -> Option<Channel> {
    match like {
        Channel::Bsc(_) => Bsc::from_capacity(capacity).map(Channel::Bsc).ok(),
        Channel::Awgn(_) => Channel::awgn_of_capacity(capacity).ok(),
        Channel::Rayleigh(_) => Channel::rayleigh_of_capacity(capacity).ok(),
        Channel::Bec(_) => Channel::bec_of_capacity(capacity).ok(),
        _ => None,
    }
}
