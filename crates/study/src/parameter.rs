//! The names of the options, which each caller spells in its own way.

use std::fmt::Display;

/// An option of a [`Task`](crate::Task), as errors and warnings refer to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant stands for the field of its name")]
pub enum Parameter {
    K,
    Prior,
    Weights,
    P,
    Capacity,
    Epsilon,
    Engine,
    Partition,
    Stop,
    ActualP,
    MaxLength,
    RoundTrip,
    Seed,
    Threads,
    Trials,
    Precision,
    MaxErrors,
    MaxTime,
    Shard,
    Output,
    Trial,
    Files,
    Pool,
    Channel,
    Snr,
    Erasure,
    LlrStep,
    Trust,
    CheckBits,
    EchoLevels,
    FeedbackSnr,
    Slot,
    Scramble,
    PeakSnr,
}

/// How a caller writes an option in a message, with a value or without.
///
/// ```
/// let keyword: study::Spelling = |parameter, value| {
///     format!("{}={}", parameter.name(), value.unwrap_or_default())
/// };
/// assert_eq!(keyword(study::Parameter::MaxLength, Some("300")), "max_length=300");
/// ```
pub type Spelling = fn(Parameter, Option<&str>) -> String;

impl Parameter {
    /// The name of its field, such as `max_length`.
    pub fn name(self) -> String {
        let mut name = String::new();
        for letter in format!("{self:?}").chars() {
            if letter.is_ascii_uppercase() && !name.is_empty() {
                name.push('_');
            }
            name.push(letter.to_ascii_lowercase());
        }
        name
    }

    /// The spelling that `Display` uses.
    pub(crate) fn as_field(self, value: Option<&str>) -> String {
        value.map_or_else(|| self.name(), |value| format!("{} = {value}", self.name()))
    }
}

/// A remark about a prior, with the option that chooses its column if that would settle it.
pub(crate) fn with_column_hint(remark: impl Display, settles: bool, spell: Spelling) -> String {
    match settles {
        true => format!("{remark} ({} chooses the column)", spell(Parameter::Weights, None)),
        false => remark.to_string(),
    }
}
