//! Two bounds of Polyanskiy, Poor and Verdú, "Feedback in the non-asymptotic regime" (2011).

use bsc_channel::{Bsc, ErrorTarget, binary_entropy};
use soft_channel::Channel;

use crate::Error;
use crate::message_size::{log_messages, log_rivals};
use crate::parts::log2_2q;

/// The closed form of the random-coding bound of Polyanskiy, Poor and Verdú. It needs a uniform
/// prior, and the only feedback is the signal to stop.
///
/// E\[τ\] ≤ (log2((M - 1)/ε) + log2(2q))/C.
///
/// # Errors
/// If `k` is out of range.
pub fn stop_feedback(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    stop_feedback_on(k, &Channel::Bsc(*channel), target)
}

pub(crate) fn stop_feedback_on(
    k: u64,
    channel: &Channel,
    target: ErrorTarget,
) -> Result<f64, Error> {
    // The most information that one symbol can bring.
    let overshoot = if let Channel::Bsc(bsc) = channel { log2_2q(bsc) } else { 1.0 };
    Ok((log_rivals(k)? - target.probability().log2() + overshoot) / channel.capacity())
}

/// The converse of Polyanskiy, Poor and Verdú: a *lower* bound for any code with feedback, a
/// uniform prior and an error probability of at most ε.
///
/// E\[τ\] ≥ ((1 - ε) K - h(ε))/C. Where that is negative, this gives 0.
///
/// # Errors
/// If `k` is out of range.
pub fn converse(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    converse_on(k, &Channel::Bsc(*channel), target)
}

pub(crate) fn converse_on(k: u64, channel: &Channel, target: ErrorTarget) -> Result<f64, Error> {
    let epsilon = target.probability();
    let bits = (1.0 - epsilon) * log_messages(k)? - binary_entropy(epsilon);
    Ok(bits.max(0.0) / channel.capacity())
}
