//! The output file of a task: at most one row for each point and shard.

use std::fs::TryLockError;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indexmap::IndexMap;
use locked_file::LockedFile;
use sim::Shard;

use super::columns::{COLUMNS, STATE, cells, columns};
use super::combine::replaces;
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
    name: String,
    path: PathBuf,
    file: LockedFile,
    lines: Lines,
    saved_at: Instant,
    changed: bool,
    /// The row of a whole run that names the points to come, which only its latest does.
    latest: Option<Record>,
}

/// Each line of CSV and its seconds, by its point and shard, in the order of the file.
type Lines = IndexMap<(Box<str>, Shard), (Box<str>, f64)>;

impl Store {
    /// Locks the file, which is created if need be, and reads what it holds.
    pub(crate) fn open(path: &Path, observer: &mut Observer) -> Result<Self> {
        let name = path.display().to_string();
        let file = LockedFile::open(path).map_err(|error| match error {
            TryLockError::WouldBlock => Error::Busy(name.clone()),
            TryLockError::Error(cause) => Error::Open(name.clone(), cause),
        })?;
        Self::of(path, file, observer)
    }

    fn of(path: &Path, file: LockedFile, observer: &mut Observer) -> Result<Self> {
        let name = path.display().to_string();
        let lines = load(&name, &file, observer)?;
        file.check_folder().map_err(|cause| Error::Save(name.clone(), cause))?;
        if let Some(cause) = file.lock_failure().map(ToString::to_string) {
            observer.tell(Event::Warning(Warning::Unlocked { file: name.clone(), cause }));
        }
        let path = std::path::absolute(path).map_err(|cause| Error::Open(name.clone(), cause))?;
        Ok(Self { name, path, file, lines, saved_at: Instant::now(), changed: false, latest: None })
    }

    pub(crate) fn get(&self, point: &Point, shard: Shard) -> Result<Option<Record>> {
        self.lines.get(&(key(point, &[].into()), shard)).map(record).transpose()
    }

    pub(crate) fn has(&self, point: &Point, shard: Shard) -> bool {
        self.lines.contains_key(&(key(point, &[].into()), shard))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Takes a record, unless it holds more trials of the same point and shard already.
    pub(crate) fn put(&mut self, record: Record) -> Result<()> {
        if let Some(earlier) = self.latest.take() {
            self.changed |= put(&mut self.lines, &Record { pending: String::new(), ..earlier })?;
        }
        self.changed |= put(&mut self.lines, &record)?;
        self.latest =
            Some(record).filter(|new| new.shard == Shard::WHOLE && !new.pending.is_empty());
        Ok(())
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= SAVE_INTERVAL
    }

    /// If another program has replaced the file or written to it, the rows join those that it left.
    pub(crate) fn save(&mut self) -> Result<()> {
        let written = if self.changed { self.write() } else { Ok(()) };
        if !self.file.is_as_left() {
            if let Err(obstacle) = self.move_to(&self.path.clone()) {
                let cause = format!("it was replaced or rewritten during the run ({obstacle})");
                return Err(self.rescue(io::Error::other(cause)));
            }
        } else if let Err(error) = written {
            // A folder that keeps this file from being replaced may still take a new one.
            return Err(match error {
                Error::Save(_, cause) if cause.kind() == io::ErrorKind::PermissionDenied => {
                    self.rescue(cause)
                }
                other => other,
            });
        }
        self.saved_at = Instant::now();
        self.changed = false;
        Ok(())
    }

    fn write(&mut self) -> Result<()> {
        let header = Column::csv_header(&columns(&[]));
        let rows = self.lines.values().map(|(line, _)| &**line);
        let saved = self.file.replace([header.as_str()].into_iter().chain(rows));
        saved.map_err(|cause| Error::Save(self.name.clone(), cause))
    }

    /// Adds the rows to the file at `path`, and goes on with that file. A failure changes nothing.
    fn move_to(&mut self, path: &Path) -> Result<()> {
        let mut unheard = |_: Event<'_>| ControlFlow::Continue(());
        let observer = &mut Observer::new(&mut unheard);
        let mut new = if path == self.path && self.file.has_its_name() {
            // This run holds the lock, which would bar it from opening the file again.
            let file = self.file.reopen().map_err(|cause| Error::Open(self.name.clone(), cause))?;
            Self::of(path, file, observer)?
        } else {
            Self::open(path, observer)?
        };
        for (key, ours) in &self.lines {
            let theirs = new.lines.entry(key.clone()).or_insert_with(|| ours.clone());
            if theirs != ours && replaces(&record(ours)?, &record(theirs)?)? {
                theirs.clone_from(ours);
            }
        }
        new.write()?;
        *self = Self { latest: self.latest.take(), ..new };
        Ok(())
    }

    /// Saves the rows beside a file that cannot take them, and gives the error that says where.
    fn rescue(&mut self, cause: io::Error) -> Error {
        let name = self.name.clone();
        let beside = self.path.with_extension(format!("rescued-{}.csv", std::process::id()));
        if self.move_to(&beside).is_err() {
            return Error::Save(name, cause);
        }
        let words = format!("{cause}, so this run's rows are in {}, for merge to join", self.name);
        Error::Save(name, io::Error::new(cause.kind(), words))
    }
}

/// Fails if writing the rows back would drop something that a person has added.
fn load(name: &str, file: &LockedFile, observer: &mut Observer) -> Result<Lines> {
    let fault = |line, fault| Error::Content { file: name.to_owned(), line, fault };
    let handle = file.handle().map_err(|cause| Error::Open(name.to_owned(), cause))?;
    let (text, mut lines) = (Text::new(handle, MAX_BYTES), Lines::new());
    let sheet = read_sheet(name, text, observer, |row, record| {
        match row.filled().find(|&(column, cell)| is_users_own(column, cell)) {
            Some((column, _)) => Err(fault(None, Fault::OwnColumn(column.to_owned()))),
            None => put(&mut lines, &record).map(drop),
        }
    })?;
    match sheet.remark {
        _ if sheet.is_json => Err(fault(None, Fault::JsonOutput)),
        None => Ok(lines),
        line => Err(fault(line, Fault::Remark)),
    }
}

/// Whether that changed a line.
fn put(lines: &mut Lines, new: &Record) -> Result<bool> {
    let line = Row::new(&[], &cells(new)).csv_line();
    let held = lines.entry((key(&new.point, &new.pool), new.shard)).or_default();
    let changes = held.0.is_empty() || *held.0 != line && replaces(new, &record(held)?)?;
    if changes {
        *held = (line.as_str().into(), new.seconds);
    }
    Ok(changes)
}

fn record((line, seconds): &(Box<str>, f64)) -> Result<Record> {
    let mut cells = COLUMNS.iter().zip(line.split(','));
    let state = cells.find(|(spec, _)| spec.name == STATE).map_or("", |(_, cell)| cell);
    Packed { state: state.into(), seconds: *seconds }.unpack()
}

/// Whether a save would lose this cell. The row numbers that pandas and R write are no loss.
fn is_users_own(column: &str, cell: &str) -> bool {
    let is_unnamed = column.is_empty() || column.starts_with("unnamed: ");
    !(COLUMNS.iter().any(|spec| spec.name == column) || is_unnamed && cell.parse::<u64>().is_ok())
}
