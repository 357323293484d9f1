//! Notes and warnings.

use std::fmt;

use super::concern::Concern;
use crate::input::{PriorFile, PriorWarning};
use crate::parameter::{Parameter, Spelling, with_column_hint};

/// Something that a user may like to know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Note {
    /// What was read from the file of a prior.
    Prior(PriorFile),
    /// A cell of a results file has lost digits, which its `state` cell restores.
    #[non_exhaustive]
    Rounded {
        /// The name of the file.
        file: String,
        /// The first line with such a cell.
        line: u64,
        /// Its column.
        column: &'static str,
    },
    /// The output file has more trials of a point than were asked for.
    #[non_exhaustive]
    Kept {
        /// The name of the point.
        point: String,
        /// The trials that it has.
        trials: u64,
    },
    /// How a traced frame ended.
    #[non_exhaustive]
    Decoded {
        /// Whether the decoded message is the one sent.
        right: bool,
        /// Whether the frame reached the length limit.
        at_limit: bool,
        /// The decoder's own probability of being wrong.
        error_probability: f64,
        /// The message that was sent, as 0s and 1s.
        sent: String,
        /// The one that was decoded.
        decoded: String,
        /// Whether that passed the check, if the code has one.
        check_holds: Option<bool>,
    },
    /// A deadline keeps rows from ε, and their engine does not plan for it.
    #[non_exhaustive]
    Deadline {
        /// The name of those points.
        point: String,
    },
    /// The bounds without feedback are approximations on the channel of these rows.
    Approximate,
    /// A deadline keeps rows from ε, and with their slots they err well over the union bound.
    #[non_exhaustive]
    Slots {
        /// The name of those points.
        point: String,
    },
}

impl Note {
    /// One line, in the caller's names for the options.
    pub fn describe(&self, spell: Spelling) -> String {
        match self {
            Self::Prior(file) => file.to_string(),
            Self::Rounded { file, line, column } => format!(
                "{file}, line {line}: {column} has been rounded; the exact values in the state \
                 column are used"
            ),
            Self::Kept { point, trials } => {
                format!("{point}: the file has {trials} trials already, and keeps them")
            }
            Self::Decoded { right, at_limit, error_probability, sent, decoded, check_holds } => {
                format!(
                    "the decoded message is {}{}, with error probability {error_probability:.2e}{}; \
                     sent {sent}, decoded {}",
                    if *right { "right" } else { "wrong" },
                    if *at_limit { " at the length limit" } else { "" },
                    check_holds.map_or("", |holds| match holds {
                        true => ", and its check holds",
                        false => ", and its check fails",
                    }),
                    if *right { "the same" } else { decoded },
                )
            }
            Self::Deadline { point } => format!(
                "{point}: the deadline keeps the FER over epsilon; {} plans for its deadline, and \
                 may err less",
                spell(Parameter::Engine, Some("soft"))
            ),
            Self::Slots { point } => format!(
                "{point}: the FER is over epsilon and well over the union bound, as slots leave \
                 little room to mend a frame before the deadline; a smaller {} may err far less",
                spell(Parameter::Slot, None)
            ),
            Self::Approximate => "the no_feedback columns are saddlepoint approximations on this \
                 channel, so a real code may beat their converse; every bound is for inputs of ±1"
                .to_owned(),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe(Parameter::as_field))
    }
}

/// A reason to doubt a result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Warning {
    /// The file of a prior could have been read another way.
    Prior(PriorWarning),
    /// A doubt about the points of this name. Where several share it, its figures are the first's.
    Point(String, Concern),
    /// The output file is on a file system that has no locks. The run goes on.
    #[non_exhaustive]
    Unlocked {
        /// The name of the file.
        file: String,
        /// What the system said.
        cause: String,
    },
}

impl Warning {
    /// One line, in the caller's names for the options.
    pub fn describe(&self, spell: Spelling) -> String {
        match self {
            Self::Prior(doubt) => with_column_hint(doubt, doubt.is_settled_by_column(), spell),
            Self::Point(point, concern) => format!("{point}: {}", concern.describe(spell)),
            Self::Unlocked { file, cause } => format!(
                "{file}: the file cannot be locked ({cause}), so a second run on it would not be \
                 refused; give each run its own {}",
                spell(Parameter::Output, None)
            ),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe(Parameter::as_field))
    }
}
