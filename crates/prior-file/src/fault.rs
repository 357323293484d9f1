//! Why a prior was refused.

use std::io;

use text_file::Error;

/// A prior file that was not read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PriorError {
    /// The file cannot be read as text.
    #[error(transparent)]
    File(#[from] Error),
    /// The text is no prior, or could be more than one.
    #[error("{file}, line {line}: {fault}")]
    #[non_exhaustive]
    Content {
        /// The name of the file.
        file: String,
        /// The line, from 1.
        line: usize,
        /// What is wrong there.
        fault: PriorFault,
    },
}

impl PriorError {
    /// Whether choosing a [`WeightsColumn`](super::WeightsColumn) would settle this. A shell then
    /// adds how its users choose one.
    pub fn is_settled_by_column(&self) -> bool {
        use PriorFault::{DecimalCommaOrPair, NoSuchColumn, WhichColumn};
        matches!(
            self,
            Self::Content {
                fault: WhichColumn { .. } | NoSuchColumn { .. } | DecimalCommaOrPair(_),
                ..
            }
        )
    }
}

/// What is wrong with a line of a prior file. A `String` is the text at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PriorFault {
    /// A message has no weight.
    #[error(
        "the weight is missing; write 0 for a message that is never sent, and start a remark with #"
    )]
    MissingWeight,
    /// A word or an error value stands for a weight.
    #[error("the weight {0:?} is not a number; correct it, or delete its message")]
    NotANumber(String),
    /// A weight is negative, infinite or NaN.
    #[error("a weight must be finite and not negative, not {0}")]
    OutOfRange(String),
    /// Both the point and the comma serve as the decimal mark.
    #[error("{0} has another decimal mark than the weights before it; use one mark")]
    MixedMarks(String),
    /// No weight shows which mark is the decimal one.
    #[error(
        "{0} is ambiguous, as its mark may be decimal or may group thousands; \
         drop the grouping, or add a decimal place"
    )]
    DecimalOrThousands(String),
    /// A line such as `0,25` is one number or two.
    #[error(
        "{0} is ambiguous, as it may be one number or two; \
         add the header weight for a decimal comma, or label,weight for two columns"
    )]
    DecimalCommaOrPair(String),
    /// The first line may be a title or a message.
    #[error(
        "this is ambiguous, as it may be a title or a message; \
         start a title with # and a space, or write a message like the others"
    )]
    TitleOrMessage,
    /// A row is wider than the table.
    #[error(
        "{cells} cells are too many for {columns} columns; quote a cell that holds the delimiter"
    )]
    #[non_exhaustive]
    TooManyCells {
        /// The cells of the row.
        cells: usize,
        /// The columns of the table.
        columns: usize,
    },
    /// A row of weights has another under it.
    #[error("a row of weights must be the only one; keep one, or write the weights in a column")]
    SecondRow,
    /// A line of a table is too long to be one of its rows.
    #[error(
        "a line over 256 kB can only be a row of weights; check the line endings, and choose no column"
    )]
    LongLine,
    /// Several columns could be the weights.
    #[error(
        "the weights are ambiguous, as they may be {}; choose a column, or head just one of them weight",
        candidates.join(" or ")
    )]
    #[non_exhaustive]
    WhichColumn {
        /// Each of them, as in `column 2 ("count")`.
        candidates: Vec<String>,
    },
    /// The chosen column is not in the file, or more than one has its name.
    #[error("{wanted:?} names no single column; choose from {}", columns.join(", "))]
    #[non_exhaustive]
    NoSuchColumn {
        /// The name or number that was chosen.
        wanted: String,
        /// The columns of the file, as in `column 2 ("count")`.
        columns: Vec<String>,
    },
    /// A label or JSON key occurs twice.
    #[error(
        "the label {}is also on line {earlier}; add the weights or rename one",
        label.as_ref().map_or(String::new(), |label| format!("{label:?} "))
    )]
    #[non_exhaustive]
    RepeatedLabel {
        /// The label, unless it first occurs far into a huge file.
        label: Option<String>,
        /// The line where it first occurs.
        earlier: usize,
    },
    /// A row is called a total, and is one.
    #[error("{0:?} is the sum of the other rows; delete it, or rename it if it is a message")]
    Total(String),
    /// The file has this many messages of positive weight, which is fewer than two.
    #[error("a prior needs at least two messages of positive weight, not {0}")]
    TooFewMessages(usize),
    /// The file has more messages than this limit.
    #[error("a prior may have up to {0} messages, and this has more; merge or drop the rarest")]
    TooManyMessages(usize),
    /// The JSON is malformed, or is no table, for this reason.
    #[error("this JSON is no prior: {0}")]
    Json(String),
    /// The file is in a known form that is not read.
    #[error("this is {form}; {remedy}")]
    #[non_exhaustive]
    OtherForm {
        /// What the file is.
        form: &'static str,
        /// What to save instead.
        remedy: &'static str,
    },
}

impl PriorFault {
    pub(crate) fn at<T>(self, line: usize) -> Outcome<T> {
        Err(Stop::At(line, self))
    }
}

/// What ends the reading, before the name of the file is put to it.
#[derive(Debug, thiserror::Error)]
#[error("{self:?}")]
pub(crate) enum Stop {
    Io(#[from] io::Error),
    At(usize, PriorFault),
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

/// Enough of `text` to find it by.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
