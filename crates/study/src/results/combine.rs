//! Joins shards into the rows of an unsharded run.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use sim::Shard;

use super::record::Record;
use super::state::Packed;
use crate::error::{Error, Result};
use crate::fault::Conflict;

/// The most missing shards that an error lists.
const NAMED_SHARDS: usize = 50;

/// A shard, with what decides whether it is needed. Its sums stay packed until they are added.
struct Share<'a> {
    row: &'a Packed,
    planned: u64,
}

/// The shards of one split of a point, by their index.
type Split<'a> = BTreeMap<u64, Share<'a>>;

/// The whole record of one point, from its rows.
pub(crate) fn combine(rows: &[Packed]) -> Result<Option<Record>> {
    let mut splits: BTreeMap<u64, Split> = BTreeMap::new();
    for row in rows {
        let record = row.unpack()?;
        let split = splits.entry(record.shard.count()).or_default();
        let twin = split.get(&record.shard.index()).map(|twin| twin.row.unpack()).transpose()?;
        if twin.map_or(Ok(true), |twin| replaces(&record, &twin))? {
            let planned = record.planned.unwrap_or(record.tally.trials());
            split.insert(record.shard.index(), Share { row, planned });
        }
    }
    // Splits of one point all start from its first trial, so the largest holds the others.
    let joined = splits.values().map(|split| (planned(split), join(split)));
    let largest = joined.max_by_key(|(planned, joined)| (*planned, joined.is_ok()));
    largest.map_or(Ok(None), |(_, joined)| joined)
}

/// Of two records of one point and shard, whether `new` contains `old`.
pub(super) fn replaces(new: &Record, old: &Record) -> Result<bool> {
    // A later format measures more of the same trials, so its sums need not be the same.
    match (new.tally.trials(), new.origin).cmp(&(old.tally.trials(), old.origin)) {
        Ordering::Equal if new.tally != old.tally => {
            Err(Error::Conflict(new.point.to_string(), Conflict::Sums(new.shard)))
        }
        order => Ok(order.is_ge()),
    }
}

/// The number of trials that the shards were to run together.
fn planned(split: &Split) -> u64 {
    split.values().map(|share| share.planned).max().unwrap_or(0)
}

fn join(split: &Split) -> Result<Option<Record>> {
    let mut records = split.values().map(|share| share.row.unpack());
    let Some(mut whole) = records.next().transpose()? else { return Ok(None) };
    let (point, shards, planned) = (whole.point, whole.shard.count(), planned(split));
    let conflict = |conflict| Error::Conflict(point.to_string(), conflict);

    let missing = shards - split.len() as u64;
    if missing > 0 {
        let absent = (1..=shards).filter(|index| !split.contains_key(index)).take(NAMED_SHARDS);
        let named: Vec<_> = absent.filter_map(|index| Shard::new(index, shards).ok()).collect();
        let more = missing - named.len() as u64;
        return Err(conflict(Conflict::Missing(named, more)));
    }
    let thresholds = whole.thresholds;
    let check = |record: &Record| {
        let (shard, done) = (record.shard, record.tally.trials());
        if done != shard.share_of(planned) {
            Err(conflict(Conflict::Unfinished { shard, done, planned }))
        } else if record.thresholds != thresholds {
            Err(conflict(Conflict::Thresholds(shard)))
        } else {
            Ok(())
        }
    };
    check(&whole)?;
    for record in records {
        let record = record?;
        check(&record)?;
        whole.absorb(&record);
    }
    Ok(Some(Record { shard: Shard::WHOLE, planned: None, ..whole }))
}
