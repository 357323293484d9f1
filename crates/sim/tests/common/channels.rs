//! Shorthand for the tests of the soft engine.

use codec::{ErrorTarget, soft};
use sim::Channel;
use sim::soft_channel::{Erasure, Snr};

pub(crate) fn awgn(db: f64) -> Channel {
    Channel::Awgn(Snr::from_db(db).unwrap())
}

pub(crate) fn rayleigh(db: f64) -> Channel {
    Channel::Rayleigh(Snr::from_db(db).unwrap())
}

pub(crate) fn bec(erasure: f64) -> Channel {
    Channel::Bec(Erasure::new(erasure).unwrap())
}

/// With the step and the length limit that suit `channel`.
pub(crate) fn soft_builder(k: usize, channel: Channel, epsilon: f64) -> soft::CodeBuilder {
    let target = ErrorTarget::new(epsilon).unwrap();
    let limit = sim::default_max_length(k, target, &channel);
    soft::Code::builder(k, target).step(channel.default_step().unwrap()).max_length(limit)
}
