//! One row of results.

use std::collections::BTreeMap;

use sim::{Doubt, Fit, Shard, Tally, Thresholds};

use crate::options::Point;
use crate::report::{Concern, Warning};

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
    pub(crate) thresholds: Thresholds,
    pub(crate) fit: Fit,
    pub(crate) tally: Tally,
    pub(crate) seconds: f64,
}

impl Record {
    /// Adds the trials of `other`, which are not among its own.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.tally.merge(&other.tally);
        self.seconds += other.seconds;
        self.origin = self.origin.min(other.origin);
    }

    /// What a reader of the row should be told.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = Warning> {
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
            (timeouts > 0 && self.point.max_length.is_none())
                .then_some(Concern::DefaultLimit { timeouts, trials }),
            (!tally.has_details()
                && self.point.max_length.is_some()
                && self.point.actual.is_none())
            .then_some(Concern::UnweightedDeadline),
        ];
        let unsupported = move |doubt| Concern::Unsupported { doubt, trials };
        concerns
            .into_iter()
            .flatten()
            .chain(self.doubts().into_iter().map(unsupported))
            .map(|concern| Warning::Point(self.point.to_string(), concern))
    }

    fn doubts(&self) -> Vec<Doubt> {
        let Self { point, tally, .. } = self;
        if tally.has_details() {
            return tally.doubts();
        }
        let flips = point.actual.unwrap_or(point.channel.into());
        let systematic_bits = if point.systematic { point.bits as u64 } else { 0 };
        tally.doubt_of_flips(flips, systematic_bits).into_iter().collect()
    }
}
