//! The ways in which a command ends early, and their exit codes.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// A flag or a file that the user gave is wrong.
    #[error("{0}")]
    Input(String),
    /// The system failed, as with a full disk.
    #[error("{0}")]
    System(String),
    /// The reader of stdout has gone, as `head` does.
    #[error("stdout is closed")]
    ClosedPipe,
    /// The signal of this number asked the run to end.
    #[error("interrupted")]
    Signal(u8),
}

impl Failure {
    pub(crate) fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// Blames a flag.
    pub(crate) fn flag<E: Display>(name: &str) -> impl Fn(E) -> Self {
        move |cause| Self::Input(format!("{name}: {cause}"))
    }

    /// Blames a file.
    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        Self::Input(format!("{}: {cause}", path.display()))
    }

    /// Blames a line of a file.
    pub(crate) fn line(path: &Path, line: usize, cause: impl Display) -> Self {
        Self::Input(format!("{}, line {line}: {cause}", path.display()))
    }

    pub(crate) fn report(self) -> ExitCode {
        let code = match self {
            Self::ClosedPipe => return ExitCode::SUCCESS,
            Self::Signal(number) => return ExitCode::from(128 + number),
            Self::System(_) => 1,
            Self::Input(_) => 2,
        };
        tell("error", self);
        ExitCode::from(code)
    }
}

/// Writes one line to stderr. A closed stderr is no reason to stop.
pub(crate) fn tell(kind: &str, message: impl Display) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Puts clap's message on one line, without its usage text.
impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        let text = error.to_string();
        let lines = text
            .trim_start_matches("error: ")
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty());
        let message =
            lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        Self::Input(message.collect::<Vec<_>>().join(" "))
    }
}

impl From<sim::Error> for Failure {
    fn from(error: sim::Error) -> Self {
        Self::System(error.to_string())
    }
}
