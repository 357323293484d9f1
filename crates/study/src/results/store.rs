//! The output file of a task: at most one row for each point and shard.

use std::collections::HashMap;
use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

use sim::Shard;

use super::columns::{COLUMNS, STATE, cells, columns};
use super::combine::replaces;
use super::locked::LockedFile;
use super::reader::read_sheet;
use super::record::Record;
use super::sheet::MAX_BYTES;
use super::state::{Packed, key};
use crate::error::{Error, Result};
use crate::fault::Fault;
use crate::input::Text;
use crate::options::Point;
use crate::report::{Column, Event, Observer, Row, Warning};

const SAVE_INTERVAL: Duration = Duration::from_secs(2);

pub(crate) struct Store {
    file: LockedFile,
    lines: Lines,
    saved_at: Instant,
    changed: bool,
}

impl Store {
    /// Locks the file, which is created if need be, and reads what it holds.
    pub(crate) fn open(path: &Path, observer: &mut Observer) -> Result<Self> {
        let mut lines = Lines::default();
        let name = path.display().to_string();
        let file = LockedFile::open(path, |handle| lines.load(&name, handle, observer))?;
        if let Some(cause) = file.unlocked() {
            observer.tell(Event::Warning(Warning::Unlocked { file: name, cause: cause.into() }));
        }
        Ok(Self { file, lines, saved_at: Instant::now(), changed: false })
    }

    pub(crate) fn get(&self, point: &Point, shard: Shard) -> Result<Option<Record>> {
        let position = self.lines.positions.get(&(key(point, &[].into()), shard));
        position.map(|&position| self.lines.record(position)).transpose()
    }

    /// Takes a record, unless it holds more trials of the same point and shard already.
    pub(crate) fn put(&mut self, record: &Record) -> Result<()> {
        self.changed |= self.lines.put(record)?;
        Ok(())
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= SAVE_INTERVAL
    }

    pub(crate) fn save(&mut self) -> Result<()> {
        if self.changed {
            let header = Column::csv_header(&columns(&[]));
            let rows = self.lines.rows.iter().map(|(line, _)| &**line);
            self.file.replace([header.as_str()].into_iter().chain(rows))?;
        }
        (self.saved_at, self.changed) = (Instant::now(), false);
        Ok(())
    }
}

#[derive(Default)]
struct Lines {
    /// Each line of CSV and its seconds, in the order of the file.
    rows: Vec<(Box<str>, f64)>,
    positions: HashMap<(Box<str>, Shard), usize>,
}

impl Lines {
    /// Fails if writing the rows back would drop something that a person has added.
    fn load(&mut self, file: &str, handle: &File, observer: &mut Observer) -> Result<()> {
        let fault = |line, fault| Err(Error::Content { file: file.to_owned(), line, fault });
        let sheet =
            read_sheet(file, Text::new(handle, MAX_BYTES), observer, |row, record| {
                match row.filled().find(|&(name, cell)| is_users_own(name, cell)) {
                    Some((name, _)) => fault(None, Fault::OwnColumn(name.to_owned())),
                    None => self.put(&record).map(drop),
                }
            })?;
        match sheet.remark {
            _ if sheet.is_json => fault(None, Fault::JsonOutput),
            None => Ok(()),
            line => fault(line, Fault::Remark),
        }
    }

    /// Whether that changed a line.
    fn put(&mut self, record: &Record) -> Result<bool> {
        let key = (key(&record.point, &record.pool), record.shard);
        let position = *self.positions.entry(key).or_insert(self.rows.len());
        let line = Row::new(&[], &cells(record)).csv_line();
        let row = (line.as_str().into(), record.seconds);
        if position == self.rows.len() {
            self.rows.push(row);
        } else if row.0 != self.rows[position].0 && replaces(record, &self.record(position)?)? {
            self.rows[position] = row;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn record(&self, position: usize) -> Result<Record> {
        let (line, seconds) = &self.rows[position];
        let mut cells = COLUMNS.iter().zip(line.split(','));
        let state = cells.find(|(spec, _)| spec.name == STATE).map_or("", |(_, cell)| cell);
        Packed { state: state.into(), seconds: *seconds }.unpack()
    }
}

/// Whether a save would lose this cell. The row numbers that pandas and R write are no loss.
fn is_users_own(column: &str, cell: &str) -> bool {
    let is_unnamed = column.is_empty() || column.starts_with("unnamed: ");
    !(COLUMNS.iter().any(|spec| spec.name == column) || is_unnamed && cell.parse::<u64>().is_ok())
}
