//! Joins shards into the rows of an unsharded run.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};

use sim::{Shard, Tally};

use super::record::Record;
use super::shortfall::Shortfall;
use super::state::Packed;
use crate::error::{Error, Result};
use crate::fault::Conflict;
use crate::options::Point;

/// A shard, with what decides whether it is needed. Its sums stay packed until they are added.
struct Share<'a> {
    row: &'a Packed,
    done: u64,
    planned: u64,
}

/// The shards of one split of a point, by their index.
type Split<'a> = BTreeMap<u64, Share<'a>>;

/// The whole record of `point` from its rows, or else what they lack goes to `shortfalls`.
/// `promised` has the trials that other rows say its shards were to run.
pub(crate) fn combine(
    point: &Point,
    rows: &[Packed],
    promised: &HashMap<&str, u64>,
    shortfalls: &mut Vec<Shortfall>,
) -> Result<Option<Record>> {
    let mut splits: BTreeMap<u64, Split> = BTreeMap::new();
    for row in rows {
        let record = row.unpack()?;
        let split = splits.entry(record.shard.count()).or_default();
        let twin = split.get(&record.shard.index()).map(|twin| twin.row.unpack()).transpose()?;
        if twin.map_or(Ok(true), |twin| replaces(&record, &twin))? {
            let done = record.tally.trials();
            let planned = record.planned.unwrap_or(done);
            split.insert(record.shard.index(), Share { row, done, planned });
        }
    }
    let name = point.to_string();
    let promised = promised.get(name.as_str()).copied().unwrap_or(0);
    let joined = splits.iter().map(|(&shards, split)| {
        let least = if shards > 1 { promised } else { 0 };
        let planned = split.values().map(|share| share.planned).fold(least, u64::max);
        let done = split.iter().map(|(&index, share)| (index, share.done)).collect();
        let shortfall = Shortfall::of(name.clone(), shards, planned, &done);
        (planned, if shortfall.is_empty() { Ok(join(split)) } else { Err(shortfall) })
    });
    // Splits of one point all start from its first trial, so the largest holds the others.
    let largest = joined.max_by_key(|(planned, joined)| (*planned, matches!(joined, Ok(Ok(_)))));
    largest.map_or(Ok(None), |(_, joined)| {
        joined.unwrap_or_else(|shortfall| {
            shortfalls.push(shortfall);
            Ok(None)
        })
    })
}

/// Of two records of one point and shard, whether `new` contains `old`.
pub(super) fn replaces(new: &Record, old: &Record) -> Result<bool> {
    // A later release measures more of the same trials, and a later format may weigh them anew.
    let sums = |tally: &Tally| {
        (tally.errors(), tally.posterior_length(), tally.fer(), tally.counted_length())
    };
    match (new.tally.trials(), new.origin).cmp(&(old.tally.trials(), old.origin)) {
        Ordering::Equal if new.tally != old.tally && sums(&new.tally) != sums(&old.tally) => {
            Err(Error::Conflict(new.point.to_string(), Conflict::Sums(new.shard)))
        }
        order => Ok(order.is_ge()),
    }
}

fn join(split: &Split) -> Result<Option<Record>> {
    let mut records = split.values().map(|share| share.row.unpack());
    let Some(mut whole) = records.next().transpose()? else { return Ok(None) };
    for record in records {
        let record = record?;
        if !record.is_tuned_as(&whole) {
            let conflict = Conflict::Thresholds(record.shard);
            return Err(Error::Conflict(whole.point.to_string(), conflict));
        }
        whole.absorb(&record);
    }
    Ok(Some(Record { shard: Shard::WHOLE, planned: None, ..whole }))
}
