//! The file behind `--output`.
//!
//! A save writes a whole new file beside the old one, flushes it to the disk and renames it into
//! place. A kill or a full disk therefore leaves either the old file or the new one. The file is
//! locked for the whole run, and each new file is locked before it takes the name.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use same_file::Handle;
use sim::Shard;

use super::state::point_key;
use super::{Point, Record, Sheet, combine};
use crate::failure::{Failure, Result};
use crate::output::{csv_header, csv_line};

const SAVE_INTERVAL: Duration = Duration::from_secs(2);

pub(crate) struct Store {
    path: PathBuf,
    locked: File,
    /// Each record with its line of CSV, in the order of the file.
    rows: Vec<(Record, String)>,
    positions: HashMap<(String, Shard), usize>,
    saved_at: Instant,
    changed: bool,
}

impl Store {
    /// Locks the file, which is created if need be, and reads what it holds.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let locked = lock(path).map_err(|error| Failure::file(path, error))?;
        let untouched = |failure| Failure::input(format!("{failure}; the file is left as it is"));
        let sheet = Sheet::read(path).map_err(untouched)?;
        let records = sheet.records().map_err(untouched)?;
        sheet.check_nothing_added(&records)?;

        // Saving must replace the target of a symbolic link, not the link.
        let path = fs::canonicalize(path).map_err(|error| Failure::file(path, error))?;
        let (rows, positions) = Default::default();
        let mut store =
            Self { path, locked, rows, positions, saved_at: Instant::now(), changed: false };
        records.into_iter().try_for_each(|record| store.put(record))?;
        store.changed = false;
        // A folder that takes no new file should fail now, and not after the first results.
        let draft = store.draft_path();
        create(&draft)
            .and_then(|_| fs::remove_file(&draft))
            .map_err(|error| store.failure(&error))?;
        Ok(store)
    }

    pub(crate) fn get(&self, point: &Point, shard: Shard) -> Option<&Record> {
        self.positions.get(&(point_key(point), shard)).map(|&position| &self.rows[position].0)
    }

    /// Takes a record, unless it holds more trials of the same point and shard already.
    pub(crate) fn put(&mut self, mut record: Record) -> Result<()> {
        let position = *self
            .positions
            .entry((point_key(&record.point), record.shard))
            .or_insert(self.rows.len());
        if let Some((held, _)) = self.rows.get(position) {
            record = combine::longer(held.clone(), record)?;
        }
        let line = csv_line(&record.row());
        match self.rows.get_mut(position) {
            Some(row) => {
                self.changed |= row.1 != line;
                *row = (record, line);
            }
            None => {
                self.changed = true;
                self.rows.push((record, line));
            }
        }
        Ok(())
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= SAVE_INTERVAL
    }

    pub(crate) fn save(&mut self) -> Result<()> {
        if self.changed {
            let draft = self.draft_path();
            self.locked = self.replace_with(&draft).map_err(|error| {
                _ = fs::remove_file(&draft);
                self.failure(&error)
            })?;
        }
        (self.saved_at, self.changed) = (Instant::now(), false);
        Ok(())
    }

    fn replace_with(&self, draft: &Path) -> io::Result<File> {
        let mut text =
            self.rows.first().map(|(record, _)| csv_header(&record.row())).unwrap_or_default();
        text.extend(self.rows.iter().map(|(_, line)| line.as_str()));
        let mut file = create(draft)?;
        file.try_lock()?;
        file.set_permissions(self.locked.metadata()?.permissions())?;
        file.write_all(text.as_bytes())?;
        file.sync_all()?;
        fs::rename(draft, &self.path)?;
        Ok(file)
    }

    /// The lock makes this name ours, so the next run clears a draft that a kill has left.
    fn draft_path(&self) -> PathBuf {
        let mut name = OsString::from(".");
        name.extend([self.path.file_name().unwrap_or_default(), ".spmtop-draft".as_ref()]);
        self.path.with_file_name(name)
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::System(format!(
            "cannot save {}: {error}; what was saved before is intact",
            self.path.display()
        ))
    }
}

fn create(draft: &Path) -> io::Result<File> {
    _ = fs::remove_file(draft);
    File::create_new(draft)
}

fn lock(path: &Path) -> io::Result<File> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("--output must be a regular file"));
    }
    let busy =
        || io::Error::other("another run is writing this file; give each run its own --output");
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    file.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => busy(),
        TryLockError::Error(error) => {
            io::Error::other(format!("the file cannot be locked: {error}"))
        }
    })?;
    // Another run may have renamed a new file into place between the opening and the locking.
    if Handle::from_file(file.try_clone()?)? == Handle::from_path(path)? {
        Ok(file)
    } else {
        Err(busy())
    }
}
