//! Achievability bounds for any prior, and for the binomial one that the systematic phase leaves.

use bsc_channel::{Bsc, ErrorTarget, Prior, binary_entropy};

use crate::Error;
use crate::message_size::{log_messages, log2_complement};
use crate::parts::{surrogate_overshoot, two_phase};

/// Any prior (section VI-A). It needs SEAD with the singleton rule.
///
/// This is [`sead`](crate::sead) with log2(M - 1) + B replaced by the sum, over the messages with
/// ρ < 1/2, of ρ (log2((1 - ρ)/ρ) + B).
pub fn prior(prior: &Prior, channel: &Bsc, target: ErrorTarget) -> f64 {
    let overshoot = surrogate_overshoot(channel);
    let climb = prior
        .support()
        .filter(|&(_, rho)| rho < 0.5)
        .map(|(_, rho)| rho * (log2_complement(rho) - rho.log2() + overshoot))
        .sum();
    two_phase(climb, overshoot, channel, target)
}

/// The entropy form of [`prior`] (section VI-A): never below it, and close when every ρ is small.
///
/// This is [`sead`](crate::sead) with log2(M - 1) replaced by the prior's entropy.
pub fn prior_entropy(prior: &Prior, channel: &Bsc, target: ErrorTarget) -> f64 {
    let overshoot = surrogate_overshoot(channel);
    two_phase(prior.entropy() + overshoot, overshoot, channel, target)
}

/// The binomial bound of section VI-B, the paper's tightest. It needs a uniform prior, the
/// systematic phase, and then SEAD with the singleton rule.
///
/// It is K plus [`prior`] for C(K, i) messages of probability ρ_i = p^i q^(K-i), i = 0 to K.
///
/// # Errors
/// If `k` is out of range.
pub fn systematic(k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
    let bits = log_messages(k)?;
    let overshoot = surrogate_overshoot(channel);
    // Over all messages, ρ (B - log2 ρ) adds up to B plus the entropy. What remains is the sum of
    // ρ log2(1 - ρ), whose tail from i on is about ρ_i at most, and the removal of a ρ ≥ 1/2.
    let mut climb = bits * binary_entropy(channel.crossover()) + overshoot;
    let mut rho = (bits * log2_complement(channel.crossover())).exp2();
    let mut mass = rho;
    let mut distance = 0.0;
    while distance <= bits && rho > 1e-20 {
        climb += mass * if rho < 0.5 { log2_complement(rho) } else { rho.log2() - overshoot };
        rho *= channel.ratio();
        mass *= channel.ratio() * (bits - distance) / (distance + 1.0);
        distance += 1.0;
    }
    Ok(bits + two_phase(climb, overshoot, channel, target))
}
