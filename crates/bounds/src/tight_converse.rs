//! A converse that charges a code for confirming its decision. `docs/converse.md` has the proof.

use std::f64::consts::LOG2_E;

use bsc_channel::{Bsc, ErrorTarget};

use crate::Error;
use crate::message_size::{log_messages, log_rivals};

/// A *lower* bound for any code with feedback, a uniform prior and an error probability of at most
/// ε, whose receiver decides when to stop. It is never under [`converse`](crate::converse).
///
/// E\[τ\] ≥ (K - h(ε) - ε log2(M - 1) + Ψ(ε))/C, where Ψ(ε) is 0 for ε ≥ p, and otherwise
///
/// ```text
/// Ψ(ε) = (C/C1) (1 - 2ε) log2((1 - ε)/ε) + h(ε) - 1 - s (p - ε)
/// s    = (C/C1) (2 C2 + (q - p)/(p q ln 2)) - C2
/// ```
///
/// # Errors
/// If `k` is out of range.
pub fn tight_converse(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    // The first bit is taken out of K and put with -h(ε) + Ψ(ε), where it cancels on paper.
    let other_bits = log_messages(k)? - 1.0 - target.probability() * log_rivals(k)?;
    Ok((other_bits + first_bit(channel, target)) / channel.capacity())
}

/// 1 - h(ε) + Ψ(ε).
fn first_bit(channel: &Bsc, target: ErrorTarget) -> f64 {
    let (p, epsilon) = (channel.crossover(), target.probability());
    if epsilon >= p {
        return Bsc::new(epsilon).map_or(0.0, |test_channel| test_channel.capacity());
    }
    let ratio = channel.capacity() / channel.c1();
    let steepness = 2.0 * channel.c2() + (1.0 - 2.0 * p) / (p * channel.fidelity()) * LOG2_E;
    let slope = ratio * steepness - channel.c2();
    ratio * (1.0 - 2.0 * epsilon) * target.log_likelihood_ratio() - slope * (p - epsilon)
}
