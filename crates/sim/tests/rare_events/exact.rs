//! Every received sequence of a small code, followed with its probability.

use std::collections::BTreeMap;

use codec::Bsc;
use partition::{Rule, Top};

pub(crate) struct Exact {
    pub(crate) fer: f64,
    /// The probability of each length, from 0.
    pub(crate) lengths: Vec<f64>,
}

/// A state is the sorted numbers of disagreements of the messages, less the least of them.
pub(crate) fn exact(k: usize, p: f64, epsilon: f64, deadline: usize) -> Exact {
    let (channel, r) = (Bsc::new(p).unwrap(), p / (1.0 - p));
    let mut start: Vec<i32> = (0..1_u32 << k).map(|word| word.count_ones() as i32).collect();
    start.sort_unstable();
    let mut states = BTreeMap::from([(start, 1.0)]);
    let mut exact = Exact { fer: 0.0, lengths: vec![0.0; deadline + 1] };
    for length in k..=deadline {
        for (state, mass) in std::mem::take(&mut states) {
            let odds: f64 = state[1..].iter().map(|&level| r.powi(level)).sum();
            if odds <= epsilon / (1.0 - epsilon) || length == deadline {
                exact.fer += mass * odds / (1.0 + odds);
                exact.lengths[length] += mass;
                continue;
            }
            let posterior: Vec<f64> = state.iter().map(|&d| r.powi(d) / (1.0 + odds)).collect();
            let mut sides = vec![false; state.len()];
            Top.split(&posterior, &channel, &mut sides);
            for received in [false, true] {
                let likelihood = |side| if side == received { 1.0 - p } else { p };
                let chance: f64 =
                    posterior.iter().zip(&sides).map(|(rho, &side)| rho * likelihood(side)).sum();
                let mut next: Vec<i32> = state
                    .iter()
                    .zip(&sides)
                    .map(|(d, &side)| d + i32::from(side != received))
                    .collect();
                next.sort_unstable();
                let next = next.iter().map(|level| level - next[0]).collect();
                *states.entry(next).or_default() += mass * chance;
            }
        }
    }
    exact
}
