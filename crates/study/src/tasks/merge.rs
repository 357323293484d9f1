//! Joining results files.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::task::Task;
use crate::error::{BadValue, Error, Result};
use crate::fault::Fault;
use crate::input::Source;
use crate::options::Point;
use crate::parameter::Parameter;
use crate::report::{Concern, Event, Observer, Row, Warning};
use crate::results::{self, Groups, Packed, Record, Store};

/// Joins the shards of a run into exactly the rows of the unsharded run.
///
/// A row that is given twice counts once. Points keep the order in which they first appear.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Merge {
    /// Results of [`Simulate`](crate::Simulate), as CSV or JSON.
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
        let mut rows = self.joined(&mut observer)?;
        if self.pool {
            rows = pooled(rows, &mut observer)?;
        }
        let (points, rows): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let columns = results::columns(&points);
        drop(points);
        if let Some(path) = &self.output {
            save(path, &rows, &mut observer)?;
        }
        observer.ask(Event::Columns(&columns))?;
        rows.into_iter().try_for_each(|row| {
            let record = row.unpack()?;
            observer.tell(Event::Row(Row::new(&columns, &results::cells(&record))));
            record.warnings().for_each(|warning| observer.tell(Event::Warning(warning)));
            observer.check()
        })
    }
}

impl Merge {
    fn joined(&self, observer: &mut Observer) -> Result<Rows> {
        let none =
            || BadValue::new("[]", "at least one file is needed, not 0").of(Parameter::Files);
        let file = self.files.first().ok_or_else(none)?.to_string();
        let mut points = Groups::default();
        for source in &self.files {
            results::read_records(source, observer, |record, row| {
                points.add(results::key(&record.point, &record.pool), row);
            })?;
        }
        let mut rows = Vec::new();
        for shards in points.finish() {
            rows.extend(results::combine(&shards)?.map(|record| repack(&record, shards)));
        }
        match rows.is_empty() {
            true => Err(Error::Content { file, line: None, fault: Fault::NoRows }),
            false => Ok(rows),
        }
    }
}

fn pooled(rows: Rows, observer: &mut Observer) -> Result<Rows> {
    let mut points = Groups::default();
    for (point, row) in rows {
        points.add(results::key_without_seed(&point).as_str().into(), row);
    }
    let mut rows = Vec::new();
    for seeds in points.finish() {
        match results::pool(&seeds) {
            Ok(record) => rows.extend(record.map(|record| repack(&record, seeds))),
            Err(Error::Conflict(point, conflict)) => {
                observer
                    .ask(Event::Warning(Warning::Point(point, Concern::NotPooled(conflict))))?;
                for row in seeds {
                    rows.push((row.unpack()?.point, row));
                }
            }
            Err(error) => return Err(error),
        }
    }
    Ok(rows)
}

/// Packs what was made of `parts`. A single part is that record already.
fn repack(record: &Record, parts: Vec<Packed>) -> (Point, Packed) {
    (record.point, <[_; 1]>::try_from(parts).map_or_else(|_| Packed::new(record), |[only]| only))
}

fn save(path: &Path, rows: &[Packed], observer: &mut Observer) -> Result<()> {
    let mut store = Store::open(path, observer)?;
    for batch in rows.chunks(1024) {
        observer.tick(&path.display().to_string())?;
        batch.iter().try_for_each(|row| store.put(&row.unpack()?))?;
    }
    store.save()
}
