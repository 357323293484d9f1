//! Joins rows that differ only in their seeds.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sim::Plan;

use super::record::Record;
use super::state::Packed;
use crate::error::{Error, Result};
use crate::fault::Conflict;

/// One record with every trial of `rows`, each once. They are whole rows, and may be pooled ones.
pub(crate) fn pool<'a>(rows: impl Iterator<Item = &'a Packed>) -> Result<Option<Record>> {
    // A row can only be contained in one of more trials, so those come first.
    let sized = rows.map(|row| Ok((row.unpack()?.tally.trials(), row)));
    let mut rows = sized.collect::<Result<Vec<_>>>()?;
    rows.sort_by_key(|&(trials, _)| Reverse(trials));
    let mut records = rows.into_iter().map(|(_, row)| row.unpack());
    let Some(mut whole) = records.next().transpose()? else { return Ok(None) };

    let mut held = seeds(&whole);
    for record in records {
        let record = record?;
        let conflict = |conflict| Err(Error::Conflict(record.point.to_string(), conflict));
        let own = seeds(&record);
        if own.iter().all(|(seed, trials)| held.get(seed) >= Some(trials)) {
            continue;
        } else if let Some(&seed) = own.keys().find(|seed| held.contains_key(seed)) {
            return conflict(Conflict::Overlap(seed));
        } else if !record.is_tuned_as(&whole) || record.fit != whole.fit {
            return conflict(Conflict::SeedThresholds);
        } else if whole.tally.trials() + record.tally.trials() > Plan::MAX_TRIALS {
            return conflict(Conflict::TooManyTrials);
        }
        whole.absorb(&record);
        whole.point.variant.seed = whole.point.variant.seed.min(record.point.variant.seed);
        held.extend(own);
    }
    if held.len() > 1 {
        whole.pool = held;
    }
    Ok(Some(whole))
}

/// The trials of each seed of `record`.
fn seeds(record: &Record) -> BTreeMap<u64, u64> {
    match record.pool.is_empty() {
        true => [(record.point.variant.seed, record.tally.trials())].into(),
        false => record.pool.clone(),
    }
}
