//! Where a file comes from.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::error::Error;
use super::text::Text;

/// A file or the standard input. It displays as the name that messages give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    path: Option<PathBuf>,
}

impl Source {
    /// The file at `path`. A path of `-` is a file like any other.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()) }
    }

    /// The standard input, which can be read only once.
    pub fn stdin() -> Self {
        Self { path: None }
    }

    /// The path, unless this is the standard input.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Opens the text, which may have `max_bytes` before decoding.
    ///
    /// # Errors
    /// If the system cannot open the file.
    pub fn open(&self, max_bytes: u64) -> Result<Text<Box<dyn Read>>, Error> {
        let bytes: Box<dyn Read> = match &self.path {
            Some(path) => Box::new(File::open(path).map_err(|cause| Error::reading(self, cause))?),
            None => Box::new(io::stdin()),
        };
        Ok(Text::new(bytes, max_bytes))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => path.display().fmt(formatter),
            None => formatter.write_str("stdin"),
        }
    }
}
