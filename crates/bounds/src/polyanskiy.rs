//! Two bounds of Polyanskiy, Poor and Verdú, "Feedback in the non-asymptotic regime" (2011).

use bsc_channel::{Bsc, ErrorTarget, binary_entropy};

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
    Ok((log_rivals(k)? - target.probability().log2() + log2_2q(channel)) / channel.capacity())
}

/// The converse of Polyanskiy, Poor and Verdú: a *lower* bound for any code with feedback, a
/// uniform prior and an error probability of at most ε.
///
/// E\[τ\] ≥ ((1 - ε) K - h(ε))/C. Where that is negative, this gives 0.
///
/// # Errors
/// If `k` is out of range.
pub fn converse(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    let epsilon = target.probability();
    let bits = (1.0 - epsilon) * log_messages(k)? - binary_entropy(epsilon);
    Ok(bits.max(0.0) / channel.capacity())
}
