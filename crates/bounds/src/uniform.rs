//! Achievability bounds for M = 2^K equally likely messages, with no systematic phase assumed.

use bsc_channel::{Bsc, ErrorTarget};

use crate::Error;
use crate::message_size::log_rivals;
use crate::parts::{surrogate_overshoot, two_phase};

/// Yang et al. before the surrogate step (section II-B). It needs a uniform prior and SED.
///
/// E\[τ\] ≤ (log2(M - 1) + C2)/C + N C2/C1 + F (2 C2/C - C2/C1), with F as in [`sead`].
///
/// # Errors
/// If `k` is out of range.
pub fn yang_basic(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    Ok(two_phase(log_rivals(k)? + channel.c2(), 2.0 * channel.c2(), channel, target))
}

/// Yang et al. after the surrogate step (section II-B). It needs a uniform prior and SED.
///
/// E\[τ\] ≤ (log2(M - 1) + B)/C + N C2/C1 + F ((C2 + B)/C - C2/C1), with F as in [`sead`].
///
/// # Errors
/// If `k` is out of range.
pub fn yang(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    let overshoot = surrogate_overshoot(channel);
    Ok(two_phase(log_rivals(k)? + overshoot, channel.c2() + overshoot, channel, target))
}

/// Theorem 1. It needs a uniform prior and the theorem's drift conditions at every step.
///
/// E\[τ\] ≤ (log2(M - 1) + C2)/C + N C2/C1 + F (C2/C - C2/C1), with F as in [`sead`].
///
/// # Errors
/// If `k` is out of range.
pub fn sead_basic(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    Ok(two_phase(log_rivals(k)? + channel.c2(), channel.c2(), channel, target))
}

/// Theorem 3. It needs a uniform prior, and SEAD with the singleton rule, which TOP and SED meet.
///
/// E\[τ\] ≤ (log2(M - 1) + B)/C + N C2/C1 + F (B/C - C2/C1), where N is
/// [`confirmation_steps`](crate::confirmation_steps) and F = r (1 - r ε/(1 - ε))/(1 - r).
///
/// # Errors
/// If `k` is out of range.
pub fn sead(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    let overshoot = surrogate_overshoot(channel);
    Ok(two_phase(log_rivals(k)? + overshoot, overshoot, channel, target))
}
