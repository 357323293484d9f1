//! The ways in which a command ends early, and their exit codes.

use std::fmt::Display;
use std::io::{self, Write};

use study::{ErrorKind, Parameter};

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
    /// Gives the exit code.
    pub(crate) fn report(self) -> u8 {
        let code = match self {
            Self::ClosedPipe => return 0,
            Self::Signal(number) => return 128 + number,
            Self::System(_) => 1,
            Self::Input(_) => 2,
        };
        tell("error", self);
        code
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

impl From<study::Error> for Failure {
    fn from(error: study::Error) -> Self {
        match error.kind() {
            ErrorKind::System => Self::System(error.describe(flag)),
            _ => Self::Input(error.describe(flag)),
        }
    }
}

/// An option as the command line spells it.
pub(crate) fn flag(parameter: Parameter, value: Option<&str>) -> String {
    let value = value.map(|value| format!(" {value}")).unwrap_or_default();
    format!("--{}{value}", parameter.name().replace('_', "-"))
}
