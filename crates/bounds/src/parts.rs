//! The terms that the paper's achievability bounds are made of.

use std::f64::consts::{LN_2, LOG2_E};

use bsc_channel::{Bsc, ErrorTarget};

use crate::Error;
use crate::message_size::log_rivals;

/// N = ⌈log2((1 - ε)/ε) / C2⌉: the net agreeing symbols that take a message from a posterior of
/// 1/2 to 1 - ε (section IV).
pub fn confirmation_steps(channel: &Bsc, target: ErrorTarget) -> u64 {
    (target.log_likelihood_ratio() / channel.c2()).ceil() as u64
}

/// Lemma 4: p_f = r (1 - r^N) / (1 - r^(N+1)), the probability that the true message drops under
/// 1/2 again after its confirmation has begun.
pub fn fall_back_probability(channel: &Bsc, target: ErrorTarget) -> f64 {
    let fall_backs = expected_fall_backs(channel, target);
    fall_backs / (1.0 + fall_backs)
}

/// Theorem 2 with the B of Theorem 3: a bound on E\[T\], the symbols that the true message spends
/// under a posterior of 1/2. It needs a uniform prior and SEAD with the singleton rule.
///
/// E\[T\] ≤ (log2(M - 1) + B (1 + r (1 - r^N)/(1 - r))) / C.
///
/// # Errors
/// If `k` is out of range.
pub fn communication_time(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    let entries = 1.0 + expected_fall_backs(channel, target);
    Ok((log_rivals(k)? + surrogate_overshoot(channel) * entries) / channel.capacity())
}

/// A bound on E\[τ - T\], the symbols that the true message spends at 1/2 or more (the proof of
/// Theorem 1, section IV-B). It needs the singleton rule.
///
/// E\[τ - T\] ≤ (N - r (1 - r^N)/(1 - r)) C2/C1.
pub fn confirmation_time(channel: &Bsc, target: ErrorTarget) -> f64 {
    let steps = confirmation_steps(channel, target) as f64;
    (steps - expected_fall_backs(channel, target)) * step_time(channel)
}

/// B = log2(2q)/q: how far the surrogate process can overshoot 0 (Theorem 3).
pub(crate) fn surrogate_overshoot(channel: &Bsc) -> f64 {
    log2_2q(channel) / channel.fidelity()
}

pub(crate) fn log2_2q(channel: &Bsc) -> f64 {
    (1.0 - 2.0 * channel.crossover()).ln_1p() * LOG2_E
}

/// The form that all the achievability bounds share: `climb` bits at rate C up to a posterior of
/// 1/2, then N confirmation steps, and `recovery` bits at rate C after each fall-back.
///
/// As in the paper, r^N is replaced by its lower bound r ε/(1 - ε).
pub(crate) fn two_phase(climb: f64, recovery: f64, channel: &Bsc, target: ErrorTarget) -> f64 {
    let fall_backs = geometric_sum(target.log_likelihood_ratio() + channel.c2(), channel);
    climb / channel.capacity()
        + confirmation_steps(channel, target) as f64 * step_time(channel)
        + fall_backs * (recovery / channel.capacity() - step_time(channel))
}

/// C2/C1 = 1/(q - p), the expected symbols for one net step of confirmation.
fn step_time(channel: &Bsc) -> f64 {
    channel.c2() / channel.c1()
}

/// p_f/(1 - p_f) = r (1 - r^N)/(1 - r).
fn expected_fall_backs(channel: &Bsc, target: ErrorTarget) -> f64 {
    geometric_sum(confirmation_steps(channel, target) as f64 * channel.c2(), channel)
}

/// r (1 - 2^-bits)/(1 - r), in a form that keeps its digits as r nears 1.
fn geometric_sum(bits: f64, channel: &Bsc) -> f64 {
    -(-bits * LN_2).exp_m1() * channel.crossover() * step_time(channel)
}
