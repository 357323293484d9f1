//! Codes of a fixed length n, without feedback: two bounds of Polyanskiy, Poor and Verdú, "Channel
//! coding rate in the finite blocklength regime" (2010), on the average error probability.
//!
//! An error probability costs O(√n), and a least length about six of those.

mod binomial;
mod block;
mod search;

use std::f64::consts::LN_2;

use bsc_channel::{Bsc, ErrorTarget};

use self::block::Block;
use crate::Error;
use crate::message_size::{log_messages, log_rivals};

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
    let rivals = log_rivals(k)? * LN_2;
    least_length(k, channel, target, |block| block.log_union(rivals))
}

/// The least block length at which [`no_feedback_converse_error`] is at most ε. No shorter code
/// meets the target without feedback.
///
/// # Errors
/// If `k` is out of range, and [`Error::OutOfReach`] past [`MAX_BLOCK_K`] or [`MAX_BLOCK_LENGTH`].
pub fn no_feedback_converse(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<u64, Error> {
    let messages = log_messages(k)? * LN_2;
    least_length(k, channel, target, |block| block.log_sphere_packing(messages))
}

/// The random-coding union bound: some code of n = `length` symbols errs no more often than this.
/// A value too small for `f64` is 0.
///
/// It is Σ_t C(n, t) p^t q^(n-t) min(1, (M - 1) 2^-n Σ_{i ≤ t} C(n, i)).
///
/// # Errors
/// If `k` or `length` is out of range.
pub fn no_feedback_error(k: u64, length: u64, channel: &Bsc) -> Result<f64, Error> {
    Ok(block(length, channel)?.log_union(log_rivals(k)? * LN_2).exp().min(1.0))
}

/// The meta-converse: every code of n = `length` symbols without feedback errs at least this often.
/// A value too small for `f64` is 0.
///
/// It is the probability that the noise is not among the 2^n/M likeliest patterns.
///
/// # Errors
/// If `k` or `length` is out of range.
pub fn no_feedback_converse_error(k: u64, length: u64, channel: &Bsc) -> Result<f64, Error> {
    Ok(block(length, channel)?.log_sphere_packing(log_messages(k)? * LN_2).exp().min(1.0))
}

fn block(length: u64, channel: &Bsc) -> Result<Block, Error> {
    let in_range = (1..=MAX_BLOCK_LENGTH).contains(&length);
    in_range.then(|| Block::new(length, channel)).ok_or(Error::BlockLength(length))
}

fn least_length(
    k: u64,
    channel: &Bsc,
    target: ErrorTarget,
    log_error: impl Fn(Block) -> f64,
) -> Result<u64, Error> {
    if k > MAX_BLOCK_K || crate::converse(k, channel, target)? > MAX_BLOCK_LENGTH as f64 {
        return Err(Error::OutOfReach(k));
    }
    let (guess, log_target) = (normal_approximation(k, channel, target), target.probability().ln());
    // Fewer than K symbols fail half the time at least.
    search::least_length(k - 1, guess, log_target, |n| log_error(Block::new(n, channel)))
        .ok_or(Error::OutOfReach(k))
}

/// The n at which n C - z √(n V) = K, with a rough quantile z.
fn normal_approximation(k: u64, channel: &Bsc, target: ErrorTarget) -> f64 {
    let quantile = (-2.0 * (2.0 * target.probability()).ln()).sqrt();
    let spread = quantile * channel.c2() * (channel.crossover() * channel.fidelity()).sqrt();
    let capacity = channel.capacity();
    ((spread + (spread * spread + 4.0 * capacity * k as f64).sqrt()) / (2.0 * capacity)).powi(2)
}
