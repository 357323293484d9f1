//! Codes of a fixed length n, without feedback: two bounds of Polyanskiy, Poor and Verdú, "Channel
//! coding rate in the finite blocklength regime" (2010), on the average error probability.
//!
//! An error probability costs O(√n) where it is exact, and 30 quadratures where it is a saddlepoint
//! approximation. A least length takes about six of those.

mod binomial;
mod block;
mod erasures;
mod errors;
mod saddlepoint;
mod search;

use bsc_channel::{Bsc, ErrorTarget};
use soft_channel::Channel;

use self::errors::{BlockErrors, LogError};
use crate::Error;
use crate::polyanskiy::converse_on;

/// The largest K for which [`no_feedback`] and [`no_feedback_converse`] seek a block length.
pub const MAX_BLOCK_K: u64 = 10_000_000;

/// The longest block that the bounds without feedback take or give. Past it, `f64` no longer tells
/// the error probabilities of neighbouring lengths apart.
pub const MAX_BLOCK_LENGTH: u64 = 1_000_000_000_000;

/// The least block length at which [`no_feedback_error`] is at most ε. Some code of this length
/// meets the target without feedback.
///
/// ```
/// # use bounds::{Bsc, ErrorTarget};
/// let (channel, target) = (Bsc::from_capacity(0.5)?, ErrorTarget::new(1e-3)?);
/// assert_eq!(bounds::no_feedback(99, &channel, target)?, 286);
/// assert_eq!(bounds::no_feedback_converse(99, &channel, target)?, 280);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `k` is out of range, and [`Error::OutOfReach`] past [`MAX_BLOCK_K`] or [`MAX_BLOCK_LENGTH`].
pub fn no_feedback(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<u64, Error> {
    no_feedback_on(k, &Channel::Bsc(*channel), target)
}

/// The least block length at which [`no_feedback_converse_error`] is at most ε. No shorter code
/// meets the target without feedback.
///
/// # Errors
/// If `k` is out of range, and [`Error::OutOfReach`] past [`MAX_BLOCK_K`] or [`MAX_BLOCK_LENGTH`].
pub fn no_feedback_converse(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<u64, Error> {
    no_feedback_converse_on(k, &Channel::Bsc(*channel), target)
}

/// The random-coding union bound: some code of n = `length` symbols errs no more often than this.
/// A value too small for `f64` is 0.
///
/// It is Σ_t C(n, t) p^t q^(n-t) min(1, (M - 1) 2^-n Σ_{i ≤ t} C(n, i)).
///
/// # Errors
/// If `k` or `length` is out of range.
pub fn no_feedback_error(k: u64, length: u64, channel: &Bsc) -> Result<f64, Error> {
    no_feedback_error_on(k, length, &Channel::Bsc(*channel))
}

/// The meta-converse: every code of n = `length` symbols without feedback errs at least this often.
/// A value too small for `f64` is 0.
///
/// It is the probability that the noise is not among the 2^n/M likeliest patterns.
///
/// # Errors
/// If `k` or `length` is out of range.
pub fn no_feedback_converse_error(k: u64, length: u64, channel: &Bsc) -> Result<f64, Error> {
    no_feedback_converse_error_on(k, length, &Channel::Bsc(*channel))
}

/// [`no_feedback_error`] on any channel. With Gaussian noise it is a saddlepoint approximation.
///
/// ```
/// let channel = bounds::Channel::Awgn(bounds::Snr::from_db(3.0)?);
/// assert!((bounds::no_feedback_error_on(64, 128, &channel)? - 8.7e-5).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `k` or `length` is out of range.
pub fn no_feedback_error_on(k: u64, length: u64, channel: &Channel) -> Result<f64, Error> {
    error(k, length, channel, BlockErrors::log_union)
}

/// [`no_feedback_converse_error`] on any channel. With Gaussian noise it is a saddlepoint
/// approximation.
///
/// The channels are symmetric, so it also binds every code with feedback whose frames end by
/// `length` symbols.
///
/// # Errors
/// If `k` or `length` is out of range.
pub fn no_feedback_converse_error_on(k: u64, length: u64, channel: &Channel) -> Result<f64, Error> {
    error(k, length, channel, BlockErrors::log_converse)
}

pub(crate) fn no_feedback_on(k: u64, channel: &Channel, target: ErrorTarget) -> Result<u64, Error> {
    least_length(k, channel, target, BlockErrors::log_union)
}

pub(crate) fn no_feedback_converse_on(
    k: u64,
    channel: &Channel,
    target: ErrorTarget,
) -> Result<u64, Error> {
    least_length(k, channel, target, BlockErrors::log_converse)
}

fn error(k: u64, length: u64, channel: &Channel, log_error: LogError) -> Result<f64, Error> {
    if !(1..=MAX_BLOCK_LENGTH).contains(&length) {
        return Err(Error::BlockLength(length));
    }
    Ok(log_error(&BlockErrors::new(k, channel)?, length).exp().min(1.0))
}

fn least_length(
    k: u64,
    channel: &Channel,
    target: ErrorTarget,
    log_error: LogError,
) -> Result<u64, Error> {
    let errors = BlockErrors::new(k, channel)?;
    if k > MAX_BLOCK_K || converse_on(k, channel, target)? > MAX_BLOCK_LENGTH as f64 {
        return Err(Error::OutOfReach(k));
    }
    let guess = normal_approximation(k, channel.capacity(), errors.deviation(), target);
    // Fewer than K symbols fail half the time at least.
    search::least_length(k - 1, guess, target.probability().ln(), |n| log_error(&errors, n))
        .ok_or(Error::OutOfReach(k))
}

/// The n at which n C - z √(n V) = K, with a rough quantile z.
fn normal_approximation(k: u64, capacity: f64, deviation: f64, target: ErrorTarget) -> f64 {
    let spread = (-2.0 * (2.0 * target.probability()).ln()).sqrt() * deviation;
    ((spread + (spread * spread + 4.0 * capacity * k as f64).sqrt()) / (2.0 * capacity)).powi(2)
}
