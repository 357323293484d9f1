//! Joins shards into the rows of an unsharded run.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};

use sim::Shard;

use super::Record;
use super::state::point_key;
use crate::failure::{Failure, Result};

/// The shards of one split of a point, by their index.
type Split = BTreeMap<u64, Record>;

/// One whole record for each point, in the order in which the points first appear.
pub(crate) fn combine(records: Vec<Record>) -> Result<Vec<Record>> {
    let mut positions = HashMap::new();
    let mut points: Vec<BTreeMap<u64, Split>> = Vec::new();
    for mut record in records {
        let position = *positions.entry(point_key(&record.point)).or_insert(points.len());
        points.resize_with(positions.len(), BTreeMap::new);
        let split = points[position].entry(record.shard.count()).or_default();
        if let Some(twin) = split.remove(&record.shard.index()) {
            record = longer(twin, record)?;
        }
        split.insert(record.shard.index(), record);
    }
    // Splits of one point all start from its first trial, so the largest holds the others.
    let largest = |splits: BTreeMap<u64, Split>| {
        splits
            .into_values()
            .map(|split| (planned(&split), join(&split)))
            .max_by_key(|(planned, joined)| (*planned, joined.is_ok()))
    };
    points.into_iter().filter_map(largest).map(|(_, joined)| joined).collect()
}

/// Of two records of one point and shard, the one that contains the other.
pub(super) fn longer(first: Record, second: Record) -> Result<Record> {
    match first.tally.trials().cmp(&second.tally.trials()) {
        Ordering::Greater => Ok(first),
        Ordering::Equal if first.tally != second.tally => Err(Failure::input(format!(
            "{}: two rows of shard {} have different sums for the same trials",
            first.point, first.shard
        ))),
        _ => Ok(second),
    }
}

/// The number of trials that the shards were to run together.
fn planned(split: &Split) -> u64 {
    split.values().map(|record| record.planned.unwrap_or(record.tally.trials())).max().unwrap_or(0)
}

fn join(split: &Split) -> Result<Record> {
    let mut records = split.values();
    let mut whole = records.next().cloned().ok_or_else(|| Failure::input("there are no shards"))?;
    let (point, shards, trials) = (whole.point, whole.shard.count(), planned(split));
    let fault = |cause: String| Err(Failure::input(format!("{point}: {cause}")));

    let missing = shards - split.len() as u64;
    if missing > 0 {
        let names = (1..=shards)
            .filter(|index| !split.contains_key(index))
            .map(|index| format!("{index}/{shards}"));
        let more = if missing > 50 { format!(" and {} more", missing - 50) } else { String::new() };
        let plural = if missing > 1 { "s" } else { "" };
        return fault(format!(
            "missing shard{plural} {}{more}",
            names.take(50).collect::<Vec<_>>().join(", ")
        ));
    }
    for Record { shard, tally, thresholds, .. } in split.values() {
        let (done, share) = (tally.trials(), shard.share_of(trials));
        if done != share {
            return fault(format!(
                "shard {shard} has {done} of its {share} trials; run it again with --trials {trials}"
            ));
        } else if *thresholds != whole.thresholds {
            return fault(format!(
                "shard {shard} stopped at other thresholds than shard 1/{shards}"
            ));
        }
    }
    for record in records {
        whole.tally.merge(&record.tally);
        whole.seconds += record.seconds;
    }
    Ok(Record { shard: Shard::WHOLE, planned: None, ..whole })
}
