//! The expected step of a message's log-likelihood ratio.

use bsc_channel::Bsc;
use libm::log2;

/// E[U(t+1) - U(t)] in bits when the message is the true one: V in Lemma 2 of the paper.
///
/// The other messages have mass `companions` in its own set and `opponents` in the other. The drift
/// is the divergence between the channel's output for this message and for their mixture.
pub(crate) fn drift(companions: f64, opponents: f64, channel: &Bsc) -> f64 {
    if opponents <= 0.0 {
        return 0.0;
    }
    let (p, q) = (channel.crossover(), channel.fidelity());
    let others = companions.max(0.0) + opponents;
    let (with, against) = (companions.max(0.0) / others, opponents / others);
    q * (log2(q) - log2(with * q + against * p)) + p * (log2(p) - log2(with * p + against * q))
}
