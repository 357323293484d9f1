//! The shards that have work left, over all the points of a merge.

use std::collections::BTreeMap;

use sim::Shard;

use super::pending::Cut;
use crate::error::{Error, Result};
use crate::fault::Conflict;

/// The most missing shards of a point that are named, which is the usual limit of a job array.
const NAMED_SHARDS: usize = 1000;

/// The shards of one point that have not run their share.
pub(crate) struct Shortfall {
    point: String,
    planned: u64,
    /// Each with the trials that it has.
    behind: Vec<(Shard, u64)>,
    unnamed: u64,
}

impl Shortfall {
    /// `done` has the trials of some of the `shards`, by index. They were to run `planned` together.
    pub(super) fn of(point: String, shards: u64, planned: u64, done: &BTreeMap<u64, u64>) -> Self {
        let absent = (1..=shards).filter(|index| !done.contains_key(index)).take(NAMED_SHARDS);
        let absent: Vec<_> = absent.map(|index| (index, 0)).collect();
        let unnamed = shards - (done.len() + absent.len()) as u64;
        let behind = absent.into_iter().chain(done.clone()).filter_map(|(index, done)| {
            let shard = Shard::new(index, shards).ok()?;
            (done != shard.share_of(planned)).then_some((shard, done))
        });
        Self { point, planned, behind: behind.collect(), unnamed }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.behind.is_empty()
    }

    /// Fails with the first shortfall, and names every shard that has one or was `cut` short.
    pub(crate) fn refuse(mut all: Vec<Self>, cuts: &[Cut]) -> Result<()> {
        all.extend(cuts.iter().map(|Cut { points, shard, planned }| {
            Self::of(points[0].clone(), shard.count(), *planned, &BTreeMap::new())
        }));
        let Some(first) = all.iter().find(|point| !point.is_empty()) else { return Ok(()) };
        let behind = all.iter().flat_map(|point| &point.behind);
        let shards: BTreeMap<_, _> =
            behind.map(|&(shard, _)| ((shard.count(), shard.index()), shard)).collect();
        let shards: Vec<_> = shards.into_values().collect();
        let absent: Vec<_> = cuts.iter().flat_map(|cut| cut.points.clone()).collect();

        let missing = first.behind.iter().filter(|(_, done)| *done == 0).count();
        let (shard, done) = first.behind[0];
        let conflict = match missing == shards.len() && absent.is_empty() {
            true => Conflict::Missing(shards, first.unnamed),
            false => Conflict::Unfinished { shard, done, planned: first.planned, shards, absent },
        };
        Err(Error::Conflict(first.point.clone(), conflict))
    }
}
