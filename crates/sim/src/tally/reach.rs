//! How far from its mean a frame that the run has not met can put each term. [`super::doubt`] turns
//! that into a number of trials.
//!
//! | term | reach | why |
//! |---|---|---|
//! | a counted error | max(mean, 1 - mean) | It is 0 or 1. This alone is a strict bound. |
//! | 1 - ρ of a frame in time | the farther of c and r c | The frame stops under the threshold c. It was over c one symbol before, and a symbol of the BSC divides the odds by at most 1/r = q/p. |
//! | the same, if it lands on a few values | at most 2 E\[x²\]/E\[x\] | E\[x²\]/E\[x\] = mean + spread²/mean is the size of the terms that make the mean. Twice that allows for the next value. |
//! | the length | 2 symbols | The estimate moves only with the symbols that fall short of capacity. Those are the confirmation, which a flip makes longer by the flip and its repair. |
//! | a weighted late term | 5 × spread × v | For a log-normal term of relative variance v, the values that make the variance lie near mean × (1 + v)^1.5, which is about spread × v. |
//!
//! The factors 2 and 5 are fitted to the grid in `docs/estimators.md`. A term that cannot vary has no
//! reach.

use super::Tally;
use super::details::{Details, Weighted};
use super::range::Range;
use crate::Estimate;

const LENGTH_REACH: f64 = 2.0;
const WEIGHT_REACH: f64 = 5.0;
/// The rounding of an engine's counts may spread a constant by this part of it.
const CONSTANT: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Reach {
    pub(super) length: f64,
    /// Of the FER's term from the real channel, and of that from the tilted one.
    pub(super) fer: f64,
    pub(super) late: f64,
}

impl Reach {
    pub(super) fn of(tally: &Tally, details: &Details, range: Range) -> Self {
        let Details { exposure, lengths, weighted, .. } = details;
        let (length, flips) = (tally.posterior_length(), exposure.flips.get());
        let fer = weighted.as_ref().map_or(&tally.fer, |sums| &sums.timely).estimate(tally.trials);
        if flips == 0.0 || flips == 1.0 {
            return Self::default();
        }
        // A term that the noise has not moved is a constant, if the noise did move the lengths, or
        // if every frame was a systematic packet on the BSC, whose posterior has one shape.
        let has_one_shape = lengths.longest() <= exposure.systematic_bits && !range.is_graded;
        let is_tried = has_one_shape || lengths.shortest() < lengths.longest();
        let varies = |term: Estimate| !is_tried || tally.spread(term) > CONSTANT * term.mean;
        // Late frames are known to move the length, though the run may have met none.
        let may_be_late = weighted.as_ref().is_some_and(|sums| sums.sampler.expected > CONSTANT);

        let shortfall =
            if exposure.is_counted { length.mean - lengths.shortest() as f64 } else { 0.0 };
        let of_fer = if !(exposure.is_counted || varies(fer)) {
            0.0
        } else if exposure.is_counted || tally.timeouts > 0 && weighted.is_none() {
            fer.mean.max(1.0 - fer.mean)
        } else {
            let forward = fer.mean - tally.echo_fer().map_or(0.0, |lost| lost.mean);
            in_time(forward.max(0.0), tally.spread(fer), range, flips / (1.0 - flips))
        };
        Self {
            length: if varies(length) || may_be_late { LENGTH_REACH.max(shortfall) } else { 0.0 },
            fer: of_fer,
            late: weighted.as_ref().map_or(0.0, |sums| late(tally, sums)),
        }
    }
}

/// The error probability of a frame in time is at most the ceiling, and one symbol takes it lower
/// by this `ratio`.
fn in_time(mean: f64, spread: f64, range: Range, ratio: f64) -> f64 {
    let Range { ceiling, is_graded } = range;
    let full = (ceiling - mean).max(mean.min(ceiling) - ratio * ceiling);
    // Frames on a BSC that stop without a symbol to spare land on a few values, however many flips
    // they had. Those that make the mean then show how large the others are.
    let is_tight = !is_graded && mean > ratio * ceiling;
    if is_tight { full.min(2.0 * (mean + spread * (spread / mean))) } else { full }
}

fn late(tally: &Tally, sums: &Weighted) -> f64 {
    let late = sums.late.estimate(tally.trials);
    let spread = tally.spread(late);
    let variance = sums.sampler.unevenness.max((spread / late.mean).powi(2));
    // What the pilot saw and the run has not is spread too.
    WEIGHT_REACH * spread.max(sums.sampler.expected - late.mean) * variance.max(1.0)
}
