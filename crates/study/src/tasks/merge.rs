//! Joining results files.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use sim::Shard;

use super::task::Task;
use crate::error::{BadValue, Error, Result};
use crate::fault::Fault;
use crate::input::Source;
use crate::options::Point;
use crate::parallel::{self, BATCH};
use crate::parameter::Parameter;
use crate::report::{Concern, Digest, Event, Observer, Row, Warning};
use crate::results::pending::Promises;
use crate::results::{self, Packed, Shortfall, Store};

/// Joins the shards of a run into exactly the rows of the unsharded run.
///
/// A row that is given twice counts once. Points keep the order in which they first appear. Shards
/// with trials or points left to run are refused, and all of them are named.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Merge {
    /// Results of [`Simulate`](crate::Simulate), as CSV or JSON, in files or in memory.
    pub files: Vec<Source>,
    /// Whether rows that differ only in their seed become one row with all their trials. Those
    /// that cannot stay apart, with a warning.
    pub pool: bool,
    /// A results file that keeps the rows, beside those that it has.
    pub output: Option<PathBuf>,
}

/// Whole rows, with their points.
type Rows = Vec<(Point, Packed)>;

impl Task for Merge {
    fn run(&self, mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut observer = Observer::new(&mut observe);
        let (mut rows, mut digest) = (self.joined(&mut observer)?, Digest::default());
        if self.pool {
            rows = pooled(rows, &mut digest)?;
        }
        let (points, rows): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let columns = results::columns(&points);
        drop(points);
        if let Some(path) = &self.output {
            save(path, &rows, &mut observer)?;
        }
        observer.ask(Event::Columns(&columns))?;
        let show = |row: &Packed| {
            row.unpack().map(|record| (results::cells(&record), record.point, record.concerns()))
        };
        let mut shown = rows.chunks(BATCH).flat_map(|batch| parallel::map(batch, show));
        let result = shown.try_for_each(|shown| {
            let (cells, point, concerns) = shown?;
            concerns.into_iter().for_each(|concern| digest.add(point.to_string(), concern));
            observer.ask(Event::Row(Row::new(&columns, &cells)))
        });
        digest.tell(&mut observer);
        result.and(observer.check())
    }
}

impl Merge {
    fn joined(&self, observer: &mut Observer) -> Result<Rows> {
        let none =
            || BadValue::new("[]", "at least one file is needed, not 0").of(Parameter::Files);
        let file = self.files.first().ok_or_else(none)?.to_string();
        let (mut points, mut promises) = (IndexMap::new(), Promises::default());
        for source in &self.files {
            results::read_records(source, observer, |record, row| {
                let key = results::key(&record.point, &record.pool);
                let (.., rows) = points.entry(key).or_insert((record.point, record.shard, vec![]));
                rows.push(row);
                promises.add(record);
            })?;
        }
        let cuts = promises.broken(points.values().map(|(point, ..)| point));
        let (whole, sharded): (Vec<_>, Vec<_>) =
            cuts.into_iter().partition(|cut| cut.shard == Shard::WHOLE);

        let (mut rows, mut lacks, promised) = (Vec::new(), Vec::new(), promises.trials());
        for (point, shard, mut group) in points.into_values() {
            let joined = match (shard, group.len()) {
                (Shard::WHOLE, 1) => group.pop(),
                _ => results::combine(&point, &group, &promised, &mut lacks)?
                    .as_ref()
                    .map(Packed::new),
            };
            rows.extend(joined.map(|row| (point, row)));
        }
        Shortfall::refuse(lacks, &sharded)?;
        for cut in whole {
            observer.ask(Event::Warning(Warning::Point(cut.points.join("; "), Concern::NotRun)))?;
        }
        match rows.is_empty() {
            true => Err(Error::Content { file, line: None, fault: Fault::NoRows }),
            false => Ok(rows),
        }
    }
}

fn pooled(rows: Rows, digest: &mut Digest) -> Result<Rows> {
    let mut points = IndexMap::<Box<str>, Rows>::new();
    for row in rows {
        points.entry(results::key_without_seed(&row.0).as_str().into()).or_default().push(row);
    }
    let mut rows = Vec::new();
    for group in points.into_values() {
        match (group.len() > 1).then(|| results::pool(group.iter().map(|(_, row)| row))) {
            None => rows.extend(group),
            Some(Ok(pool)) => rows.extend(pool.map(|pool| (pool.point, Packed::new(&pool)))),
            Some(Err(Error::Conflict(point, conflict))) => {
                digest.add(point, Concern::NotPooled(conflict));
                rows.extend(group);
            }
            Some(Err(error)) => return Err(error),
        }
    }
    Ok(rows)
}

fn save(path: &Path, rows: &[Packed], observer: &mut Observer) -> Result<()> {
    let mut store = Store::open(path, observer)?;
    for batch in rows.chunks(BATCH) {
        observer.tick(&path.display().to_string())?;
        batch.iter().try_for_each(|row| store.put(row.unpack()?))?;
    }
    store.save()
}
