//! A file that one run holds, and replaces in one step.
//!
//! A save writes a whole new file beside the old one, flushes it to the disk and renames it into
//! place. A kill or a full disk therefore leaves either the old file or the new one. The file is
//! locked for the whole run, and each new file is locked before it takes the name. A file system
//! without locks is used all the same, and the caller is told.
//!
//! On Windows a lock bars every other handle, even one of this process. So each file is read and
//! written only through the handle that locked it.

use std::ffi::OsString;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::error::{Error, Result};

pub(super) struct LockedFile {
    path: PathBuf,
    /// `None` only after a save has failed.
    handle: Option<File>,
    /// What the system said, if it has no locks.
    unlocked: Option<String>,
}

type Lock = fn(&File) -> std::result::Result<(), TryLockError>;

impl LockedFile {
    /// Locks the file, which is created if need be, and passes it to `read`.
    pub(super) fn open(path: &Path, read: impl FnOnce(&File) -> Result<()>) -> Result<Self> {
        Self::open_with(path, File::try_lock, read)
    }

    fn open_with(path: &Path, lock: Lock, read: impl FnOnce(&File) -> Result<()>) -> Result<Self> {
        let name = || path.display().to_string();
        let refusal = |cause| Error::Open(name(), cause);
        let handle = open(path).map_err(refusal)?;
        let unlocked = match lock(&handle) {
            Ok(()) if has_name(&handle, path).map_err(refusal)? => None,
            Ok(()) | Err(TryLockError::WouldBlock) => return Err(Error::Busy(name())),
            Err(TryLockError::Error(cause)) => Some(cause.to_string()),
        };
        read(&handle)?;
        // Saving must replace the target of a symbolic link, not the link.
        let path = fs::canonicalize(path).map_err(refusal)?;
        let file = Self { path, handle: Some(handle), unlocked };
        // A folder that takes no new file should fail now, and not after the first results.
        let draft = file.draft_path();
        let trial = create(&draft).map(drop).and_then(|()| fs::remove_file(&draft));
        trial.map_err(|cause| file.failure(cause)).map(|()| file)
    }

    pub(super) fn unlocked(&self) -> Option<&str> {
        self.unlocked.as_deref()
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
        if self.unlocked.is_none() {
            file.try_lock()?;
        }
        inherit(&file, &old.metadata()?)?;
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

    /// The lock makes this name ours, so the next run clears a draft that a kill has left. Without
    /// one, two runs must at least not write into the same draft.
    fn draft_path(&self) -> PathBuf {
        let mut name = OsString::from(".");
        name.extend([self.path.file_name().unwrap_or_default(), ".spmtop-draft".as_ref()]);
        if self.unlocked.is_some() {
            name.push(format!("-{}", std::process::id()));
        }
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

fn open(path: &Path) -> io::Result<File> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("the output must be a regular file"));
    }
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Another run may have renamed a new file into place between the opening and the locking. The
/// comparison reads no bytes, so no lock bars it.
fn has_name(file: &File, path: &Path) -> io::Result<bool> {
    Ok(Handle::from_file(file.try_clone()?)? == Handle::from_path(path)?)
}

/// Gives `new` the permissions of the old file, and its group and owner as far as this user may.
fn inherit(new: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(new, None, Some(old.gid()));
        _ = fchown(new, Some(old.uid()), None);
    }
    new.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_without_locks_saves_and_says_why_it_has_none() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        let refuse: Lock = |_| Err(TryLockError::Error(io::Error::other("not implemented")));
        let mut file = LockedFile::open_with(&path, refuse, |_| Ok(())).unwrap();
        assert_eq!(file.unlocked(), Some("not implemented"));
        for text in ["first", "second"] {
            file.replace([text].into_iter()).unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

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
