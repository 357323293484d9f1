//! One row of results.

use std::collections::BTreeMap;

use sim::{Doubt, Estimate, Fit, Shard, Tally, Thresholds};

use crate::options::{Engine, Point, Stop};
use crate::report::Concern;

/// The first trials of a point, or of one shard of it, or of several seeds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub(crate) point: Point,
    pub(crate) shard: Shard,
    /// For a shard, the trials that all shards together are to run.
    pub(crate) planned: Option<u64>,
    /// For a pooled row, the trials of each seed. The point then has the least of them.
    pub(crate) pool: BTreeMap<u64, u64>,
    /// The format version under which its first trials were run. It never changes.
    pub(crate) origin: u64,
    /// The trust that a pilot run has chosen.
    pub(crate) trust: Option<f64>,
    pub(crate) thresholds: Thresholds,
    pub(crate) fit: Fit,
    pub(crate) tally: Tally,
    pub(crate) seconds: f64,
    /// Its [`pending`](super::pending) cell, which like the time is no part of its state.
    pub(crate) pending: String,
}

impl Record {
    /// Adds the trials of `other`, which are not among its own.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.tally.merge(&other.tally);
        self.seconds += other.seconds;
        self.origin = self.origin.min(other.origin);
    }

    /// Whether the pilot runs of the two made one code.
    pub(crate) fn is_tuned_as(&self, other: &Self) -> bool {
        (self.trust, self.thresholds) == (other.trust, other.thresholds)
    }

    /// The mean length that the row shows. A tally of a few trials, or of format version 1, knows
    /// too little of its code to keep to the lengths that frames can have.
    pub(super) fn length(&self) -> Estimate {
        let estimate = self.tally.length();
        if self.point.possible_lengths().contains(&estimate.mean) {
            return estimate;
        }
        let mut counted = self.tally.counted_length();
        if counted.standard_error < estimate.standard_error {
            counted.standard_error = estimate.standard_error;
        }
        counted
    }

    /// Whether a deadline keeps it from ε, with an engine that does not plan for one. For a single
    /// bit there is no better plan than to repeat it.
    pub(crate) fn is_late_without_a_plan(&self) -> bool {
        let (point, fer) = (&self.point, self.tally.fer());
        let could_be_soft = point.prior.is_none() && point.bits > 1.0;
        let least_fer = fer.mean - 3.0 * fer.standard_error.unwrap_or(0.0);
        let is_over = match point.variant.stop {
            Stop::Standard => least_fer > point.target.probability(),
            _ => self.fit == Fit::OverTarget,
        };
        point.variant.engine != Engine::Soft
            && could_be_soft
            && point.variant.has_weights()
            && is_over
    }

    /// What a reader of the row should be told.
    pub(crate) fn concerns(&self) -> Vec<Concern> {
        let tally = &self.tally;
        let (trials, errors, timeouts) = (tally.trials(), tally.errors(), tally.timeouts());
        let concerns = [
            (self.fit == Fit::UnderTarget).then_some(Concern::UnderTarget),
            (self.fit == Fit::OverTarget).then_some(Concern::OverTarget),
            tally.errors_contradict_fer().then(|| Concern::Contradiction {
                errors,
                trials,
                fer: tally.fer().mean,
            }),
            tally.undetected().filter(|_| tally.undetected_exceed(self.thresholds.loose())).map(
                |undetected| Concern::Undetected {
                    undetected,
                    trials,
                    check_bits: self.point.variant.check_bits,
                },
            ),
            (tally.echo_fer().zip(self.point.variant.echo_levels))
                .filter(|(lost, _)| lost.mean > 0.5 * self.point.target.probability())
                .map(|(lost, levels)| Concern::NoisyEcho {
                    echo_fer: lost.mean,
                    levels: levels.get(),
                }),
            (timeouts > 0 && self.point.variant.max_length.is_none())
                .then_some(Concern::DefaultLimit { timeouts, trials }),
            (!tally.has_details() && self.point.variant.has_weights())
                .then_some(Concern::UnweightedDeadline),
        ];
        let unsupported = move |doubt| Concern::Unsupported { doubt, trials };
        concerns.into_iter().flatten().chain(self.doubts().into_iter().map(unsupported)).collect()
    }

    fn doubts(&self) -> Vec<Doubt> {
        let Self { point, tally, .. } = self;
        if tally.has_details() {
            return tally.doubts_at(self.thresholds.loose());
        }
        let systematic_bits = if point.variant.systematic { point.bits as u64 } else { 0 };
        point
            .flips()
            .and_then(|flips| tally.doubt_of_flips(flips, systematic_bits))
            .into_iter()
            .collect()
    }
}
