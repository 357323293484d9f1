//! The histogram that a frame starts from.

use bsc_channel::Bsc;

use super::count::scale_for;
use super::histogram::{Histogram, Pivot};
use super::stack::{Level, Scaled};
use crate::ranking::Ranking;
use crate::wide::Wide;

/// One level of 2^K messages.
pub(super) fn uniform(k: usize, channel: &Bsc) -> Histogram {
    let pivot = pivot(0, Wide::new(1.0, k as i64), Wide::ZERO, Wide::ZERO);
    Histogram::new(channel.ratio(), Vec::new(), pivot, Vec::new())
}

/// T(K, d) error patterns in level d, with the pivot first put at the mean, floor(K p).
pub(super) fn binomial(k: usize, channel: &Bsc, ranking: &Ranking) -> Histogram {
    let mean = (k as f64 * channel.crossover()) as usize;
    let count = |level| ranking.count(k, level);
    let (above, mass_above) = side((0..mean).map(count), 1.0 / channel.ratio());
    let (below, mass_below) = side((mean + 1..k + 1).rev().map(count), channel.ratio());
    let pivot = pivot(mean as i32, count(mean), mass_above, mass_below);
    Histogram::new(channel.ratio(), above, pivot, below)
}

/// Stacks `counts` from the far end, and sums their mass by Horner's rule. A message weighs `step`
/// times as much as one in the next level towards the pivot.
fn side(counts: impl Iterator<Item = Wide>, step: f64) -> (Vec<Scaled>, Wide) {
    let mut beyond = Wide::ZERO;
    let levels = counts.map(|count| {
        let scale = scale_for(count + beyond);
        let [count_units, beyond_units] = [count, beyond].map(|x| x.in_units(scale.into()));
        beyond = (count + beyond) * Wide::from(step);
        Scaled { level: Level { count: count_units, beyond: beyond_units }, scale }
    });
    (levels.collect(), beyond)
}

fn pivot(level: i32, count: Wide, above: Wide, below: Wide) -> Pivot {
    let scale = scale_for(above + (count + below));
    let [count, above, below] = [count, above, below].map(|x| x.in_units(scale.into()));
    Pivot { level, count, above, below, scale }
}
