//! A sender that raises its amplitude, and the estimate of its FER.
//!
//! The receiver takes a loud symbol for a usual one, so its belief is no longer the true posterior,
//! and the estimates that rest on it do not hold. Lengths and energies are counted. The FER is mostly
//! too small for that, and comes from an [`ensemble`] that some of the trials run.

mod channel;
mod ensemble;

pub(crate) use channel::BoostedChannel;

use crate::Error;
use crate::link::Link;

/// One trial in this many runs an ensemble, beginning with the first. It is a prime, so that shards
/// get equal shares of them.
pub(crate) const TRIALS_PER_ENSEMBLE: u64 = 251;

/// The estimate of the FER, apart from wrong echoes, if the trial of this `number` has an ensemble.
pub(crate) fn ensemble_of(link: &mut Link, number: u64) -> Result<Option<f64>, Error> {
    match &link.experiment.boost {
        Some(channel) if number % TRIALS_PER_ENSEMBLE == 1 => {
            ensemble::run(link, channel, number / TRIALS_PER_ENSEMBLE).map(Some)
        }
        _ => Ok(None),
    }
}
