//! The search over all partitions, the second method in section II-A of the paper.

use bsc_channel::Bsc;

use crate::drift::drift;
use crate::{Probability, Rule, Top};

const MAX_MESSAGES: usize = 16;

/// The partition of the greatest weighted drift Σ ρ_j E[ΔU_j | θ = j], for up to 16 messages.
///
/// It costs O(M 2^M), and far less when messages tie, since only the number of equal messages on
/// each side matters. Drifts are computed in `f64`. No engine calls it with more than 16 messages;
/// called so directly, it gives the partition of [`Top`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Exhaustive;

/// Equally likely messages, and how many of them a candidate puts in S0 and in S1.
#[derive(Clone)]
struct Tie {
    probability: f64,
    counts: [usize; 2],
}

impl<T: Probability> Rule<T> for Exhaustive {
    fn split(&self, posterior: &[T], channel: &Bsc, sides: &mut [bool]) {
        if posterior.len() > MAX_MESSAGES {
            return Top.split(posterior, channel, sides);
        }
        let mut candidate: Vec<Tie> = posterior
            .chunk_by(PartialEq::eq)
            .map(|tie| Tie { probability: tie[0].approximate(), counts: [tie.len(), 0] })
            .collect();
        let (mut best, mut best_drift) = (candidate.clone(), f64::NEG_INFINITY);
        // The names of the sets do not change the drift, so a most likely message stays in S0.
        while advance(&mut candidate) && candidate[0].counts[0] > 0 {
            let drift = weighted_drift(&candidate, channel);
            if drift > best_drift {
                best.clone_from(&candidate);
                best_drift = drift;
            }
        }
        let chosen = best.iter().flat_map(|Tie { counts: [zeros, ones], .. }| {
            (0..zeros + ones).map(move |position| position >= *zeros)
        });
        sides.iter_mut().zip(chosen).for_each(|(slot, side)| *slot = side);
    }

    fn max_messages(&self) -> usize {
        MAX_MESSAGES
    }
}

/// Steps to the next candidate, like an odometer. Returns `false` after the last.
fn advance(candidate: &mut [Tie]) -> bool {
    for Tie { counts, .. } in candidate.iter_mut().rev() {
        if counts[0] > 0 {
            *counts = [counts[0] - 1, counts[1] + 1];
            return true;
        }
        counts.reverse();
    }
    false
}

fn weighted_drift(candidate: &[Tie], channel: &Bsc) -> f64 {
    let mass = |tie: &Tie, side: usize| tie.counts[side] as f64 * tie.probability;
    let totals: [f64; 2] = [0, 1].map(|side| candidate.iter().map(|tie| mass(tie, side)).sum());
    let mut sum = 0.0;
    for tie in candidate {
        for side in (0..2).filter(|&side| tie.counts[side] > 0) {
            sum +=
                mass(tie, side) * drift(totals[side] - tie.probability, totals[1 - side], channel);
        }
    }
    sum
}
