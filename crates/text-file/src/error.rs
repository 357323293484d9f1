//! Why a file that a user supplied was not read.

use std::fmt::Display;
use std::io;

use super::text::Unfit;

/// A file that cannot be read, or whose content is wrong. Each variant names the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system could not open or read the file. Every other variant blames the content.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Unreadable {
        /// The name of the file.
        file: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The file is binary, as a workbook is.
    #[error("{file}: this is not a text file but {form}; save it as CSV")]
    #[non_exhaustive]
    NotText {
        /// The name of the file.
        file: String,
        /// What its first bytes show it to be.
        form: &'static str,
    },
    /// The file has too many bytes.
    #[error("{file}: a file may have at most {} MB", limit >> 20)]
    #[non_exhaustive]
    TooLarge {
        /// The name of the file.
        file: String,
        /// The most bytes that it may have.
        limit: u64,
    },
}

impl Error {
    /// Sorts an error that came from opening `file`, or from reading its [`Text`](super::Text).
    pub fn reading(file: impl Display, cause: io::Error) -> Self {
        let file = file.to_string();
        match cause.downcast() {
            Ok(Unfit::NotText(form)) => Self::NotText { file, form },
            Ok(Unfit::TooLarge(limit)) => Self::TooLarge { file, limit },
            Err(cause) => Self::Unreadable { file, cause },
        }
    }
}
