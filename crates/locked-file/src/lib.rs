#![doc = include_str!("../README.md")]

mod whole;

use std::ffi::OsString;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use same_file::Handle;

pub use self::whole::write_whole;

/// An open file, which no other process can lock until this is dropped.
#[derive(Debug)]
pub struct LockedFile {
    /// The path that it was opened by, which may be a symbolic link to `path`.
    name: PathBuf,
    path: PathBuf,
    /// `None` only after a save has failed.
    handle: Option<File>,
    /// That of the file when it was opened or last saved.
    stamp: Stamp,
    lock_failure: Option<io::Error>,
}

/// What changes when a file is written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(file: &File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        Ok(Self { bytes: metadata.len(), modified: metadata.modified().ok() })
    }
}

type Lock = fn(&File) -> Result<(), TryLockError>;

impl LockedFile {
    /// Opens and locks the file, which is created if need be.
    ///
    /// # Errors
    /// `WouldBlock` if another process holds it, or else why it cannot be opened.
    pub fn open(path: &Path) -> Result<Self, TryLockError> {
        Self::open_with(path, File::try_lock)
    }

    fn open_with(path: &Path, lock: Lock) -> Result<Self, TryLockError> {
        let handle = open(path).map_err(TryLockError::Error)?;
        let lock_failure = match lock(&handle) {
            Ok(()) if has_name(&handle, path).map_err(TryLockError::Error)? => None,
            Ok(()) | Err(TryLockError::WouldBlock) => return Err(TryLockError::WouldBlock),
            Err(TryLockError::Error(cause)) => Some(cause),
        };
        let name = std::path::absolute(path).map_err(TryLockError::Error)?;
        // Saving must replace the target of a symbolic link, not the link.
        let path = fs::canonicalize(path).map_err(TryLockError::Error)?;
        let stamp = Stamp::of(&handle).map_err(TryLockError::Error)?;
        Ok(Self { name, path, handle: Some(handle), stamp, lock_failure })
    }

    /// The same file under the same lock, to be read from its start and replaced as it is now.
    ///
    /// # Errors
    /// If the system fails, or a save that failed has closed it.
    pub fn reopen(&self) -> io::Result<Self> {
        let mut handle = self.handle()?.try_clone()?;
        handle.rewind()?;
        Ok(Self {
            name: self.name.clone(),
            path: self.path.clone(),
            stamp: Stamp::of(&handle)?,
            handle: Some(handle),
            lock_failure: self
                .lock_failure()
                .map(|cause| io::Error::new(cause.kind(), cause.to_string())),
        })
    }

    /// The handle to read it through.
    ///
    /// # Errors
    /// If a save that failed has closed it.
    pub fn handle(&self) -> io::Result<&File> {
        self.handle.as_ref().ok_or_else(|| io::Error::other("the lock was lost"))
    }

    /// What the system said, if it has no locks. Another process is then not kept out.
    pub fn lock_failure(&self) -> Option<&io::Error> {
        self.lock_failure.as_ref()
    }

    /// Whether its path still leads to this file. A lock does not keep an editor from putting
    /// another file there, and does not pass to that file.
    pub fn has_its_name(&self) -> bool {
        let is_ours = |file| has_name(file, &self.name).unwrap_or(false);
        self.name.is_file() && self.handle.as_ref().is_some_and(is_ours)
    }

    /// Whether it [has its name](Self::has_its_name), and the size and the time that it had when it
    /// was opened or last saved. A lock does not keep `cp` or `>>` from writing to it.
    pub fn is_as_left(&self) -> bool {
        self.has_its_name() && !self.was_rewritten()
    }

    fn was_rewritten(&self) -> bool {
        self.handle().and_then(Stamp::of).is_ok_and(|stamp| stamp != self.stamp)
    }

    /// Finds out, before there is anything to lose, whether the folder takes the new file of a save.
    ///
    /// # Errors
    /// If it does not.
    pub fn check_folder(&self) -> io::Result<()> {
        let draft = self.draft_path();
        create(&draft)?;
        fs::remove_file(&draft)
    }

    /// Makes `lines` the whole of the file.
    ///
    /// # Errors
    /// If the system fails, another file has taken the name, or another program has written to the
    /// file. What that name held is then intact.
    pub fn replace<'a>(&mut self, lines: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        let draft = self.draft_path();
        let new = self.write(&draft, lines.into_iter());
        let saved = new.and_then(|new| self.install(&draft, new, rename));
        saved.inspect_err(|_| _ = fs::remove_file(&draft))
    }

    fn write<'a>(
        &self,
        draft: &Path,
        mut lines: impl Iterator<Item = &'a str>,
    ) -> io::Result<File> {
        let old = self.handle()?;
        let file = create(draft)?;
        if self.lock_failure.is_none() {
            file.try_lock()?;
        }
        inherit(&file, &old.metadata()?)?;
        let mut writer = BufWriter::with_capacity(1 << 16, file);
        lines.try_for_each(|line| writer.write_all(line.as_bytes()))?;
        let file = writer.into_inner()?;
        file.sync_all()?;
        Ok(file)
    }

    /// Some file systems of Windows cannot replace a file that is open, so the second try closes
    /// ours. A run that takes the old file in that moment keeps it open, and then this one fails.
    fn install(
        &mut self,
        draft: &Path,
        new: File,
        rename: impl Fn(&Path, &Path) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.name.exists() && !self.has_its_name() {
            return Err(io::Error::other("another file has taken its name"));
        }
        if self.name.exists() && self.was_rewritten() {
            return Err(io::Error::other("another program has written to it"));
        }
        let stamp = Stamp::of(&new)?;
        if let Err(error) = rename(draft, &self.path) {
            if error.kind() != io::ErrorKind::PermissionDenied {
                return Err(error);
            }
            self.handle = None;
            if let Err(error) = rename(draft, &self.path) {
                self.handle = Self::open(&self.path).ok().and_then(|old| old.handle);
                let cause = format!(
                    "this user may not replace it ({error}), as when it is another user's in a \
                     sticky folder"
                );
                return Err(io::Error::new(error.kind(), cause));
            }
        }
        self.handle = Some(new);
        self.stamp = stamp;
        Ok(())
    }

    /// The lock makes this name ours, so the next run clears a draft that a kill has left. Without
    /// one, two runs must at least not write into the same draft.
    fn draft_path(&self) -> PathBuf {
        let mut name = OsString::from(".");
        name.extend([self.path.file_name().unwrap_or_default(), ".spmtop-draft".as_ref()]);
        if self.lock_failure.is_some() {
            name.push(format!("-{}", std::process::id()));
        }
        self.path.with_file_name(name)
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
        let mut file = LockedFile::open_with(&path, refuse).unwrap();
        assert_eq!(file.lock_failure().unwrap().to_string(), "not implemented");
        for text in ["first", "second"] {
            file.replace([text]).unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    #[cfg(unix)]
    fn a_file_that_takes_the_name_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let [path, link, other] = ["run.csv", "link.csv", "other"].map(|it| folder.path().join(it));
        std::os::unix::fs::symlink(&path, &link).unwrap();
        for name in [link, path] {
            let mut file = LockedFile::open(&name).unwrap();
            file.replace(["ours"]).unwrap();
            assert!(file.has_its_name());
            fs::write(&other, "theirs").and_then(|()| fs::rename(&other, &name)).unwrap();
            assert!(!file.has_its_name() && file.replace(["ours"]).is_err());
            assert_eq!(fs::read_to_string(&name).unwrap(), "theirs");
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    #[cfg(unix)]
    fn what_another_program_writes_in_place_is_not_overwritten_until_it_is_reopened() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        let mut file = LockedFile::open(&path).unwrap();
        file.replace(["ours"]).unwrap();
        assert!(file.is_as_left());

        // This is what `cp -p` leaves of an older file of the same size.
        fs::write(&path, "mine").unwrap();
        File::open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        assert!(file.has_its_name() && !file.is_as_left() && file.replace(["ours"]).is_err());

        file = file.reopen().unwrap();
        assert!(matches!(LockedFile::open(&path), Err(TryLockError::WouldBlock)));
        assert_eq!(io::read_to_string(file.handle().unwrap()).unwrap(), "mine");
        file.replace(["both"]).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "both");
    }

    #[test]
    fn a_refused_rename_gives_its_cause_and_leaves_the_file_held() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        let mut file = LockedFile::open(&path).unwrap();
        let refuse = |_: &Path, _: &Path| Err(io::ErrorKind::PermissionDenied.into());
        let draft = file.draft_path();
        let new = file.write(&draft, ["saved"].into_iter()).unwrap();
        let error = file.install(&draft, new, refuse).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::PermissionDenied);
        assert!(error.to_string().contains("may not replace") && file.is_as_left());
        assert!(matches!(LockedFile::open(&path), Err(TryLockError::WouldBlock)));
    }

    #[test]
    fn a_system_that_cannot_replace_an_open_file_still_saves_and_keeps_the_lock() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        let mut file = LockedFile::open(&path).unwrap();
        let strict = |from: &Path, to: &Path| match File::open(to)?.try_lock() {
            Ok(()) => fs::rename(from, to),
            Err(_) => Err(io::ErrorKind::PermissionDenied.into()),
        };
        let draft = file.draft_path();
        let new = file.write(&draft, ["saved"].into_iter()).unwrap();
        file.install(&draft, new, strict).unwrap();
        assert!(matches!(LockedFile::open(&path), Err(TryLockError::WouldBlock)));
        drop(file);
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved");
    }
}
