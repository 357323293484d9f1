//! What a pilot settles for the tilted frames of a run.

use std::fmt;

use libm::exp;

use super::tilt::Tilt;
use crate::Error;
use crate::link::{Link, Trial};

/// The most tilted frames in a trial.
pub(super) const MAX_FRAMES: u32 = 8;
/// Tilted frames are numbered past all trials, in steps of this.
const STRIDE: u64 = 1 << 48;

/// A tally keeps its sampler, so that a run goes on with the one that it began with.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Sampler {
    pub(super) tilt: Tilt,
    /// The tilted frames in each trial.
    pub(crate) frames: u32,
    /// c, the usual error probability of a frame that ends in time.
    pub(super) usual: f64,
    /// The pilot's estimate of the late term.
    pub(crate) expected: f64,
    /// Its estimate of the variance of that term in one trial, over the square of the mean.
    pub(crate) unevenness: f64,
}

/// No field is NaN.
impl Eq for Sampler {}

impl Sampler {
    /// The term of a frame on the real channel.
    pub(crate) fn timely_term(&self, trial: &Trial) -> f64 {
        if trial.timed_out { self.usual } else { trial.error_estimate }
    }

    /// The late term of the trial of this number, from its tilted frames.
    pub(crate) fn late_term(&self, link: &mut Link, number: u64) -> Result<f64, Error> {
        let log_weights = self.tilt.log_weights(link.experiment.code.channel());
        let mut sum = 0.0;
        for index in 1..=u64::from(self.frames) {
            let frame = self.tilt.run(link, number + index * STRIDE)?;
            if frame.is_late {
                sum += exp(frame.log_weight(&log_weights)) * (frame.error_probability - self.usual);
            }
        }
        Ok(sum / f64::from(self.frames))
    }

    /// Reads what [`fmt::Display`] wrote.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut fields = text.split(':');
        let mut count = || fields.next()?.parse().ok().filter(|&count: &u32| count > 0);
        let tilt = Tilt([count()?, count()?, count()?, count()?]);
        let frames = count().filter(|&frames| frames <= MAX_FRAMES)?;
        let mut number = |most| fields.next()?.parse().ok().filter(|x| (0.0..=most).contains(x));
        let (usual, expected, unevenness) = (number(1.0)?, number(1.0)?, number(f64::MAX)?);
        fields.next().is_none().then_some(Self { tilt, frames, usual, expected, unevenness })
    }
}

/// The fields in order, joined by `:`.
impl fmt::Display for Sampler {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tilt, frames, usual, expected, unevenness } = self;
        tilt.0.iter().try_for_each(|units| write!(formatter, "{units}:"))?;
        write!(formatter, "{frames}:{usual:e}:{expected:e}:{unevenness:e}")
    }
}
