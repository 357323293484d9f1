//! Joining results files.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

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
use crate::results::{self, Packed, Record, Shortfall, Store};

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
        let (mut points, mut promises) = (Groups::default(), Promises::default());
        for source in &self.files {
            results::read_records(source, observer, |record, row| {
                let key = results::key(&record.point, &record.pool);
                points.add(key, record.point, record.shard, row);
                promises.add(record);
            })?;
        }
        let cuts = promises.broken(points.groups.iter().map(|group| &group.point));
        let (whole, sharded): (Vec<_>, Vec<_>) =
            cuts.into_iter().partition(|cut| cut.shard == Shard::WHOLE);

        let (mut rows, mut shortfalls) = (Vec::new(), Vec::new());
        for mut group in points.groups {
            rows.extend(group.join(|point, rows| results::combine(point, rows, &mut shortfalls))?);
        }
        Shortfall::refuse(shortfalls, &sharded)?;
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
    let mut points = Groups::default();
    for (point, row) in rows {
        points.add(results::key_without_seed(&point).as_str().into(), point, Shard::WHOLE, row);
    }
    let mut rows = Vec::new();
    for mut group in points.groups {
        match group.join(|_, rows| results::pool(rows)) {
            Ok(row) => rows.extend(row),
            Err(Error::Conflict(point, conflict)) => {
                digest.add(point, Concern::NotPooled(conflict));
                for row in group.rows {
                    rows.push((row.unpack()?.point, row));
                }
            }
            Err(error) => return Err(error),
        }
    }
    Ok(rows)
}

fn save(path: &Path, rows: &[Packed], observer: &mut Observer) -> Result<()> {
    let mut store = Store::open(path, observer)?;
    for batch in rows.chunks(BATCH) {
        observer.tick(&path.display().to_string())?;
        batch.iter().try_for_each(|row| store.put(&row.unpack()?))?;
    }
    store.save()
}

/// Rows by a key, in the order in which the keys first appear.
#[derive(Default)]
struct Groups {
    positions: HashMap<Box<str>, usize>,
    groups: Vec<Group>,
}

/// Rows to be joined, with the point and the shard of the first.
struct Group {
    point: Point,
    shard: Shard,
    rows: Vec<Packed>,
}

impl Groups {
    fn add(&mut self, key: Box<str>, point: Point, shard: Shard, row: Packed) {
        let position = *self.positions.entry(key).or_insert(self.groups.len());
        match self.groups.get_mut(position) {
            Some(group) => group.rows.push(row),
            None => self.groups.push(Group { point, shard, rows: vec![row] }),
        }
    }
}

impl Group {
    /// The one row that `join` makes. A whole row that is alone is that row already.
    fn join(
        &mut self,
        join: impl FnOnce(&Point, &[Packed]) -> Result<Option<Record>>,
    ) -> Result<Option<(Point, Packed)>> {
        if self.rows.len() == 1 && self.shard == Shard::WHOLE {
            return Ok(self.rows.pop().map(|row| (self.point, row)));
        }
        Ok(join(&self.point, &self.rows)?.map(|record| (record.point, Packed::new(&record))))
    }
}
