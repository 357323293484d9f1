//! The `pending` cell, which names the points of a sweep that come after a row.
//!
//! A run that ends between two points leaves only finished rows. This cell is how a merge can tell.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use sim::Shard;

use super::record::Record;
use crate::options::Point;

/// The cell names this many points that come next, and the last.
const NEXT: usize = 3;
const JOINT: &str = " + ";
const GAP: &str = "...";

/// The cell of a row that these points follow.
pub(crate) fn cell<'a>(mut later: impl DoubleEndedIterator<Item = &'a Point>) -> String {
    let mut names: Vec<_> = later.by_ref().take(NEXT).map(Point::to_string).collect();
    let last = later.next_back().map(Point::to_string);
    names.extend(later.next().map(|_| GAP.to_owned()).into_iter().chain(last));
    names.join(JOINT)
}

/// The end of a sweep, of which there are no rows.
pub(crate) struct Cut {
    pub(crate) points: Vec<String>,
    /// One of the shards that were to run them.
    pub(crate) shard: Shard,
    pub(crate) planned: u64,
}

/// What the rows of a merge say is to come: each cell, with its shard and the most trials planned.
#[derive(Default)]
pub(crate) struct Promises(IndexMap<Box<str>, (Shard, u64)>);

impl Promises {
    pub(crate) fn add(&mut self, record: &Record) {
        if !record.pending.is_empty() {
            let promise = (record.shard, record.planned.unwrap_or(0));
            let held = self.0.entry(record.pending.as_str().into()).or_insert(promise);
            *held = std::cmp::max_by_key(*held, promise, |&(_, planned)| planned);
        }
    }

    /// The trials that shards were to give each point, by its name. Its own rows may still be those
    /// of a smaller run, which was being extended.
    pub(crate) fn trials(&self) -> HashMap<&str, u64> {
        let mut trials = HashMap::new();
        for (cell, &(_, planned)) in &self.0 {
            for name in cell.split(JOINT) {
                trials.entry(name).and_modify(|most| *most = planned.max(*most)).or_insert(planned);
            }
        }
        trials
    }

    /// One cut for each sweep that has points which are not `present`.
    pub(crate) fn broken<'a>(&self, present: impl Iterator<Item = &'a Point>) -> Vec<Cut> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let present: HashSet<_> = present.map(Point::to_string).collect();
        let mut cuts = IndexMap::<_, Cut>::new();
        for (cell, &(shard, planned)) in &self.0 {
            let absent = cell.split(JOINT).filter(|name| !present.contains(*name));
            let points: Vec<_> = absent.skip_while(|name| *name == GAP).map(String::from).collect();
            // A sweep goes by its last point, and the latest of its rows names the most.
            let sweep = cell.rsplit(JOINT).next();
            if points.len() > cuts.get(&sweep).map_or(0, |cut| cut.points.len()) {
                cuts.insert(sweep, Cut { points, shard, planned });
            }
        }
        cuts.into_values().collect()
    }
}
