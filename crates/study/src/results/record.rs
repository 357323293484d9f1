//! One row of results.

use std::collections::BTreeMap;

use sim::{Doubt, Estimate, Fit, Shard, Tally, Thresholds};
use soft_channel::EchoLevels;

use crate::options::{Engine, Failures, Point, Stop, better_levels};
use crate::report::Concern;

/// Without slots, a FER under a deadline is within this factor of the union bound.
const WELL_OVER: f64 = 3.0;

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
        let could_be_soft = self.point.prior.is_none() && self.point.bits > 1.0;
        self.point.variant.engine != Engine::Soft && could_be_soft && self.is_late()
    }

    /// Whether a deadline keeps it from ε, and its slots take it well over the union bound, which the
    /// `soft` engine is near without them.
    pub(crate) fn is_late_for_its_slots(&self) -> bool {
        let point = &self.point;
        let (Some(_), Some(deadline)) = (point.variant.slot, point.variant.max_length) else {
            return false;
        };
        if !self.is_late() {
            return false;
        }
        let bound =
            bounds::no_feedback_error_on(point.word_bits() as u64, deadline, &point.channel);
        bound.is_ok_and(|bound| self.failures().forward > WELL_OVER * bound)
    }

    /// What a reader of the row should be told.
    pub(crate) fn concerns(&self) -> Vec<Concern> {
        let (tally, variant) = (&self.tally, &self.point.variant);
        let (trials, errors, timeouts) = (tally.trials(), tally.errors(), tally.timeouts());
        let mut concerns = Vec::new();
        match self.fit {
            Fit::UnderTarget => concerns.push(Concern::UnderTarget),
            Fit::OverTarget => concerns.push(Concern::OverTarget),
            _ => {}
        }
        if tally.errors_contradict_fer() {
            concerns.push(Concern::Contradiction { errors, trials, fer: tally.fer().mean });
        }
        if tally.undetected_exceed(self.thresholds.loose()) {
            let undetected = tally.undetected().unwrap_or(0);
            concerns.push(Concern::Undetected {
                undetected,
                trials,
                check_bits: variant.check_bits,
            });
        }
        concerns.extend(self.concern_of_echo());
        if timeouts > 0 && variant.max_length.is_none() {
            concerns.push(Concern::DefaultLimit { timeouts, trials });
        }
        if !tally.has_details() && variant.has_weights() {
            concerns.push(Concern::UnweightedDeadline);
        }
        for doubt in self.doubts() {
            concerns.push(Concern::Unsupported { doubt, trials });
        }
        concerns
    }

    /// What is wrong with its echo levels, if it has a noisy return link.
    fn concern_of_echo(&self) -> Option<Concern> {
        let variant = &self.point.variant;
        let (echo_fer, levels) = (self.tally.echo_fer()?.mean, variant.echo_levels?.get());
        let is_noisy = echo_fer > 0.5 * self.point.target.probability();
        if !is_noisy && !self.is_late() {
            return None;
        }
        match better_levels(&self.point, self.failures()).map(EchoLevels::get) {
            Some(better) if better > levels => Some(Concern::FewLevels { levels, better }),
            better if is_noisy => {
                let fewer_are_late = variant.has_weights() && better.is_none();
                Some(Concern::NoisyEcho { echo_fer, levels, better, fewer_are_late })
            }
            _ => None,
        }
    }

    fn failures(&self) -> Failures {
        let lost = self.tally.echo_fer().map_or(0.0, |lost| lost.mean);
        Failures { lost, forward: (self.tally.fer().mean - lost).max(0.0) }
    }

    /// Whether a deadline takes the FER clearly over ε, even without a noisy return link.
    fn is_late(&self) -> bool {
        let error = self.tally.fer().standard_error.unwrap_or(0.0);
        let is_over = match self.point.variant.stop {
            Stop::Standard => {
                self.failures().forward - 3.0 * error > self.point.target.probability()
            }
            _ => self.fit == Fit::OverTarget,
        };
        self.point.variant.has_weights() && is_over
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
