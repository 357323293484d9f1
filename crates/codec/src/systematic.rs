//! The posterior part of the way through the systematic phase (Algorithm 1 and Theorem 4).
//!
//! It has a closed form, so no engine is involved: after t of the K bits, a message whose first t
//! bits differ from the received ones in d places has probability p^d q^(t-d) 2^(t-K).

use bsc_channel::binary_entropy;
use libm::{exp2, log2};
use partition::Group;

use crate::frame::Frame;

/// log2 ρ of a message that differs from the received bits in `differences` places.
pub(crate) fn log_probability(frame: &Frame, differences: usize) -> f64 {
    let channel = frame.code.channel();
    frame.received.len() as f64 * log2(channel.fidelity())
        - differences as f64 * channel.c2()
        - unsent(frame)
}

pub(crate) fn entropy(frame: &Frame) -> f64 {
    frame.received.len() as f64 * binary_entropy(frame.code.channel().crossover()) + unsent(frame)
}

/// The next message bit halves each class of equal d. Classes of negligible mass are left out.
pub(crate) fn groups(frame: &Frame) -> Vec<Group> {
    let (sent, channel) = (frame.received.len(), frame.code.channel());
    let mean = (sent as f64 * channel.crossover()) as usize;
    // The binomial mass at d over that at d - 1.
    let rise = |d: usize| channel.ratio() * (sent + 1 - d) as f64 / d as f64;
    let significant = |d: usize, mass: f64| (mass > 1e-18).then_some((d, mass));
    let fewer = std::iter::successors(Some((mean, 1.0)), |&(d, mass)| {
        significant(d.checked_sub(1)?, mass / rise(d))
    });
    let more = std::iter::successors(Some((mean, 1.0)), |&(d, mass)| {
        significant(d + 1, mass * rise(d + 1))
    });
    let classes: Vec<(usize, f64)> = fewer.chain(more.skip(1)).collect();
    let total: f64 = classes.iter().map(|&(_, mass)| mass).sum();
    let halves = |(d, mass): (usize, f64)| {
        [false, true]
            .map(|side| Group::with_mass(side, exp2(log_probability(frame, d)), 0.5 * mass / total))
    };
    classes.into_iter().flat_map(halves).collect()
}

fn unsent(frame: &Frame) -> f64 {
    (frame.code.word_bits() - frame.received.len()) as f64
}
