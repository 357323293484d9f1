//! A file that one run holds, and replaces in one step.
//!
//! A save writes a whole new file beside the old one, flushes it to the disk and renames it into
//! place. A kill or a full disk therefore leaves either the old file or the new one. The file is
//! locked for the whole run, and each new file is locked before it takes the name.
//!
//! On Windows a lock bars every other handle, even one of this process. So each file is read and
//! written only through the handle that locked it.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::error::{Error, Result};

pub(super) struct LockedFile {
    path: PathBuf,
    /// `None` only after a save has failed.
    handle: Option<File>,
}

impl LockedFile {
    /// Locks the file, which is created if need be, and passes it to `read`.
    pub(super) fn open(path: &Path, read: impl FnOnce(&File) -> Result<()>) -> Result<Self> {
        let name = || path.display().to_string();
        let handle = lock(path).map_err(|error| match error {
            TryLockError::WouldBlock => Error::Busy(name()),
            TryLockError::Error(cause) => Error::Open(name(), cause),
        })?;
        read(&handle)?;
        // Saving must replace the target of a symbolic link, not the link.
        let path = fs::canonicalize(path).map_err(|cause| Error::Open(name(), cause))?;
        let file = Self { path, handle: Some(handle) };
        // A folder that takes no new file should fail now, and not after the first results.
        let draft = file.draft_path();
        let trial = create(&draft).map(drop).and_then(|()| fs::remove_file(&draft));
        trial.map_err(|cause| file.failure(cause)).map(|()| file)
    }

    pub(super) fn replace<'a>(&mut self, lines: impl Iterator<Item = &'a str>) -> Result<()> {
        let draft = self.draft_path();
        let saved = self.write(&draft, lines).and_then(|new| self.install(&draft, new, rename));
        saved.map_err(|cause| {
            _ = fs::remove_file(&draft);
            self.failure(cause)
        })
    }

    fn write<'a>(
        &self,
        draft: &Path,
        mut lines: impl Iterator<Item = &'a str>,
    ) -> io::Result<File> {
        let old = self.handle.as_ref().ok_or_else(|| io::Error::other("the lock was lost"))?;
        let file = create(draft)?;
        file.try_lock()?;
        file.set_permissions(old.metadata()?.permissions())?;
        let mut writer = BufWriter::with_capacity(1 << 16, file);
        lines.try_for_each(|line| writer.write_all(line.as_bytes()))?;
        let file = writer.into_inner()?;
        file.sync_all().map(|()| file)
    }

    /// Some file systems of Windows cannot replace a file that is open, so the second try closes
    /// ours. A run that takes the old file in that moment keeps it open, and then this one fails.
    fn install(
        &mut self,
        draft: &Path,
        new: File,
        rename: impl Fn(&Path, &Path) -> io::Result<()>,
    ) -> io::Result<()> {
        rename(draft, &self.path).or_else(|error| {
            if error.kind() != io::ErrorKind::PermissionDenied {
                return Err(error);
            }
            self.handle = None;
            rename(draft, &self.path)
        })?;
        self.handle = Some(new);
        Ok(())
    }

    /// The lock makes this name ours, so the next run clears a draft that a kill has left.
    fn draft_path(&self) -> PathBuf {
        let mut name = OsString::from(".");
        name.extend([self.path.file_name().unwrap_or_default(), ".spmtop-draft".as_ref()]);
        self.path.with_file_name(name)
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::Save(self.path.display().to_string(), cause)
    }
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

fn create(draft: &Path) -> io::Result<File> {
    _ = fs::remove_file(draft);
    File::create_new(draft)
}

fn lock(path: &Path) -> std::result::Result<File, TryLockError> {
    let refusal = |cause: String| TryLockError::Error(io::Error::other(cause));
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(refusal("the output must be a regular file".to_owned()));
    }
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let file = file.map_err(TryLockError::Error)?;
    file.try_lock().map_err(|error| match error {
        TryLockError::Error(cause) => refusal(format!("the file cannot be locked: {cause}")),
        busy => busy,
    })?;
    // Another run may have renamed a new file into place between the opening and the locking.
    // The comparison reads no bytes, so no lock bars it.
    let same = || Ok(Handle::from_file(file.try_clone()?)? == Handle::from_path(path)?);
    if same().map_err(TryLockError::Error)? { Ok(file) } else { Err(TryLockError::WouldBlock) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_that_cannot_replace_an_open_file_still_saves_and_keeps_the_lock() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        let mut file = LockedFile::open(&path, |_| Ok(())).unwrap();
        let strict = |from: &Path, to: &Path| match File::open(to)?.try_lock() {
            Ok(()) => fs::rename(from, to),
            Err(_) => Err(io::ErrorKind::PermissionDenied.into()),
        };
        let draft = file.draft_path();
        let new = file.write(&draft, ["saved"].into_iter()).unwrap();
        file.install(&draft, new, strict).unwrap();
        assert!(matches!(LockedFile::open(&path, |_| Ok(())), Err(Error::Busy(_))));
        drop(file);
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved");
    }
}
