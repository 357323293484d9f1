//! Where a file comes from.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::Error;
use super::text::Text;

/// A file, the standard input, or text in memory. It displays as the name that messages give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Place {
    File(PathBuf),
    Stdin,
    Memory { name: String, content: Arc<[u8]> },
}

impl Source {
    /// The file at `path`. A path of `-` is a file like any other.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { place: Place::File(path.into()) }
    }

    /// The standard input, which can be read only once.
    pub fn stdin() -> Self {
        Self { place: Place::Stdin }
    }

    /// The `content` of a file, which messages will call `name`.
    ///
    /// ```
    /// let source = text_file::Source::text("table 1", "k,p\r\n");
    /// assert_eq!((source.to_string().as_str(), source.path()), ("table 1", None));
    /// assert_eq!(std::io::read_to_string(source.open(100)?)?, "k,p\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self { place: Place::Memory { name: name.into(), content: content.into().into() } }
    }

    /// The path, if this is a file.
    pub fn path(&self) -> Option<&Path> {
        if let Place::File(path) = &self.place { Some(path) } else { None }
    }

    /// Opens the text, which may have `max_bytes` before decoding.
    ///
    /// # Errors
    /// If the system cannot open the file.
    pub fn open(&self, max_bytes: u64) -> Result<Text<Box<dyn Read>>, Error> {
        let bytes: Box<dyn Read> = match &self.place {
            Place::File(path) => {
                Box::new(File::open(path).map_err(|cause| Error::reading(self, cause))?)
            }
            Place::Stdin => Box::new(io::stdin()),
            Place::Memory { content, .. } => Box::new(Cursor::new(Arc::clone(content))),
        };
        Ok(Text::new(bytes, max_bytes))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Place::File(path) => path.display().fmt(formatter),
            Place::Stdin => formatter.write_str("stdin"),
            Place::Memory { name, .. } => formatter.write_str(name),
        }
    }
}
