//! Why a task did not finish.

use std::fmt::{self, Display};
use std::io;

use crate::fault::{Conflict, Fault};
use crate::input::{self, PriorError};
use crate::parameter::{Parameter, Spelling, with_column_hint};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// What an [`Error`] blames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The value of an option, or options that do not go together.
    Value,
    /// What a file holds.
    Content,
    /// A file that cannot be opened, read or locked.
    File,
    /// The system, as with a full disk.
    System,
    /// Nothing: the callback ended the task.
    Cancelled,
}

/// A value that is refused. It displays as a sentence that says what is allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct BadValue {
    value: String,
    reason: String,
}

impl BadValue {
    pub(crate) fn new(value: impl Display, reason: impl Display) -> Self {
        Self { value: value.to_string(), reason: reason.to_string() }
    }

    /// The value, as text.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// The error of giving this value to `parameter`.
    pub fn of(self, parameter: Parameter) -> Error {
        Error::Value(parameter, self)
    }
}

/// Why a task did not finish. [`Self::describe`] words it in the caller's names for the options.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The option cannot have this value.
    Value(Parameter, BadValue),
    /// Exactly one of these two options must be given.
    OneOf(Parameter, Parameter),
    /// The first option applies only where the second is a file.
    Needs(Parameter, Parameter),
    /// The lists make this many points, which is over [`MAX_POINTS`].
    TooManyPoints(usize),
    /// A trace was given this many points.
    NotOnePoint(usize),
    /// A code was given this many points.
    NotOneCode(usize),
    /// The engine of the first name lacks the partition rule of the second.
    Rule(&'static str, &'static str),
    /// The point of this name is past the limits of its engine.
    Code(String, codec::Error),
    /// A file cannot be read as text.
    Input(input::Error),
    /// The text of a file is no prior, or could be more than one.
    Prior(PriorError),
    /// A results file holds something wrong.
    #[non_exhaustive]
    Content {
        /// The name of the file.
        file: String,
        /// The line, from 1, unless the fault is the whole file's.
        line: Option<u64>,
        /// What is wrong.
        fault: Fault,
    },
    /// The rows of the point of this name do not make one run.
    Conflict(String, Conflict),
    /// Another run is writing the output file of this name.
    Busy(String),
    /// The output file of this name cannot be opened or locked.
    Open(String, io::Error),
    /// The output file of this name cannot be replaced. What it held is intact.
    Save(String, io::Error),
    /// The simulator failed.
    Simulator(sim::Error),
    /// The callback ended the task. The output file, if there is one, has been saved.
    Cancelled,
    /// The first option does not go with the second, or with this value of it.
    Clash(Parameter, Parameter, Option<&'static str>),
    /// The first option cannot do without the second.
    Requires(Parameter, Parameter),
}

impl Error {
    /// What is to blame.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Cancelled => ErrorKind::Cancelled,
            Self::Save(..) | Self::Simulator(_) => ErrorKind::System,
            Self::Busy(_) | Self::Open(..) | Self::Input(input::Error::Unreadable { .. }) => {
                ErrorKind::File
            }
            Self::Input(_) | Self::Prior(_) | Self::Content { .. } | Self::Conflict(..) => {
                ErrorKind::Content
            }
            _ => ErrorKind::Value,
        }
    }

    /// The option to change, where there is a single one.
    pub fn parameter(&self) -> Option<Parameter> {
        use codec::Error::{
            Belief, EngineBits, MaxLength, MessageBits, PriorCheck, PriorMessages, PriorScramble,
            RuleMessages, SlotLimit, WordBits,
        };
        match *self {
            Self::Value(parameter, _)
            | Self::Needs(parameter, _)
            | Self::Clash(parameter, ..)
            | Self::Requires(parameter, _) => Some(parameter),
            Self::Rule(..) | Self::Code(_, RuleMessages { .. }) => Some(Parameter::Partition),
            Self::Code(_, MessageBits(_) | EngineBits { .. }) => Some(Parameter::K),
            Self::Code(_, PriorCheck | WordBits { .. }) => Some(Parameter::CheckBits),
            Self::Code(_, Belief(posterior::Error::MessageBits { .. })) => Some(Parameter::K),
            Self::Code(_, Belief(posterior::Error::FineStep { .. })) => Some(Parameter::LlrStep),
            Self::Code(_, PriorMessages(_)) => Some(Parameter::Prior),
            Self::Code(_, PriorScramble) => Some(Parameter::Scramble),
            Self::Code(_, MaxLength(_) | SlotLimit { .. }) => Some(Parameter::MaxLength),
            Self::Code(_, codec::Error::PriorEngine(_)) => Some(Parameter::Engine),
            _ => None,
        }
    }

    /// What the system said of a file, if it refused one.
    pub fn io_error(&self) -> Option<&io::Error> {
        match self {
            Self::Open(_, cause)
            | Self::Save(_, cause)
            | Self::Input(input::Error::Unreadable { cause, .. }) => Some(cause),
            _ => None,
        }
    }

    /// One line that says what is wrong and what is allowed.
    pub fn describe(&self, spell: Spelling) -> String {
        let name = |parameter: &Parameter| spell(*parameter, None);
        let cause = match self {
            Self::Value(_, value) => value.to_string(),
            Self::OneOf(one, other) => {
                format!("give exactly one of {} and {}", name(one), name(other))
            }
            Self::Needs(_, other) => format!("this needs a file for {}", name(other)),
            Self::Clash(_, other, value) => {
                let rule = match other {
                    Parameter::Engine => format!("it needs {}", spell(*other, Some("soft"))),
                    Parameter::Channel => "bsc takes p and actual p, awgn and rayleigh an SNR, and bec an erasure probability".to_owned(),
                    _ => "it needs equally likely messages".to_owned(),
                };
                format!("this does not go with {}; {rule}", spell(*other, *value))
            }
            Self::Requires(_, other) => format!("this needs {} too", name(other)),
            Self::TooManyPoints(points) => {
                format!("a sweep takes at most {MAX_POINTS} points, not {points}")
            }
            Self::NotOnePoint(points) => {
                format!("trace replays one point, not {points}; give each option one value")
            }
            Self::NotOneCode(points) => {
                format!("a code is for one point, not {points}; give each option one value")
            }
            Self::Rule(engine, rule) => {
                let dense = spell(Parameter::Engine, Some("dense"));
                format!("the {engine} engine has only top, not {rule}; use {dense}")
            }
            Self::Code(point, cause) => format!("{point}: {cause}"),
            Self::Input(cause) => cause.to_string(),
            Self::Prior(cause) => with_column_hint(cause, cause.is_settled_by_column(), spell),
            Self::Content { file, line, fault } => {
                let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
                format!("{file}{line}: {}", fault.describe(spell))
            }
            Self::Conflict(point, conflict) => format!("{point}: {}", conflict.describe(spell)),
            Self::Busy(file) => {
                let output = name(&Parameter::Output);
                format!("{file}: another run is writing this file; give each run its own {output}")
            }
            Self::Open(file, cause) => format!("{file}: {cause}"),
            Self::Save(file, cause) => {
                format!("cannot save {file}: {cause}; what was saved before is intact")
            }
            Self::Simulator(sim::Error::Memory { symbols }) => format!(
                "the memory ran out in a frame of {symbols} symbols; {} ends such a frame sooner",
                name(&Parameter::MaxLength)
            ),
            Self::Simulator(cause) => cause.to_string(),
            Self::Cancelled => "interrupted".to_owned(),
        };
        self.parameter().map(|parameter| name(&parameter) + ": ").unwrap_or_default() + &cause
    }

    /// Turns the refusal of `value` by a type that checks it into an error of `parameter`.
    pub(crate) fn blame<E: Display>(
        parameter: Parameter,
        value: impl fmt::Debug,
    ) -> impl FnOnce(E) -> Self {
        move |cause| BadValue::new(format!("{value:?}"), cause).of(parameter)
    }
}

/// The most points of one sweep.
pub const MAX_POINTS: usize = 100_000;

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe(Parameter::as_field))
    }
}

impl std::error::Error for Error {}

impl From<input::Error> for Error {
    fn from(error: input::Error) -> Self {
        Self::Input(error)
    }
}

impl From<PriorError> for Error {
    fn from(error: PriorError) -> Self {
        match error {
            PriorError::File(cause) => Self::Input(cause),
            content => Self::Prior(content),
        }
    }
}

impl From<sim::Error> for Error {
    fn from(error: sim::Error) -> Self {
        Self::Simulator(error)
    }
}
