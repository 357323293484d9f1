//! What was read one way and could have been meant another.

use std::fmt;

/// A line of a prior file that has two plausible readings. It displays with its file and line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PriorWarning {
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) doubt: Doubt,
    pub(crate) more: usize,
}

impl PriorWarning {
    /// The first line with this kind of doubt, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The doubt, and the reading that was taken.
    pub fn doubt(&self) -> &Doubt {
        &self.doubt
    }

    /// Whether choosing a [`WeightsColumn`](super::WeightsColumn) would settle this. A shell then
    /// adds how its users choose one.
    pub fn is_settled_by_column(&self) -> bool {
        matches!(self.doubt, Doubt::Column { .. } | Doubt::RowNumbers(_))
    }
}

impl fmt::Display for PriorWarning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}, line {}", self.file, self.line)?;
        if self.more > 0 {
            write!(formatter, " (and {} more)", self.more)?;
        }
        write!(formatter, ": {}", self.doubt)
    }
}

/// The reading that was taken, and the way to settle it. A `String` is the text in doubt.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Doubt {
    /// Another column could be the weights.
    #[error(
        "took {taken} for the weights, but they may be {other}; \
         choose a column, or head just one of them weight"
    )]
    #[non_exhaustive]
    Column {
        /// The column that was read, as in `column 2 ("count")`.
        taken: String,
        /// Its rivals, joined by "or".
        other: String,
    },
    /// The only column of numbers looks like row numbers.
    #[error(
        "took {0} for the weights, but it may number the rows or measure something else; choose it, or head it weight"
    )]
    RowNumbers(String),
    /// The numbers in this column repeat, which labels may not.
    #[error(
        "took each row for a message, though numbers repeat in {0}; if they are labels, add up their weights"
    )]
    RepeatedNumbers(String),
    /// A line above the data was skipped.
    #[error(
        "skipped {0:?} as a title; put # and a space before it, or correct it if it is a message"
    )]
    Title(String),
    /// A line that could be a message was taken for a header.
    #[error("took {0:?} for a header; if it is a message, put a header that says weight above it")]
    Header(String),
    /// The header has one name fewer than the table has columns.
    #[error("took the header to omit the first column, as it is one name short; name every column")]
    ShortHeader,
    /// A line that could be a header or a title was taken for a message.
    #[error(
        "took {0:?} for a message, but it may be a heading; \
         start the data with a header that says weight"
    )]
    FirstMessage(String),
    /// A line that starts with `#` or `%` was taken for a message.
    #[error("took {0:?} for a message; quote its label, or put # and a space before a comment")]
    MarkedMessage(String),
    /// A comment looks like a message.
    #[error("skipped {0:?} as a comment; delete it, or quote its label if it is a message")]
    Comment(String),
    /// The last row was taken for a total.
    #[error(
        "skipped this row, as it is the sum of the others; delete it, or name it if it is a message"
    )]
    SkippedTotal,
    /// A row that could be a total was taken for a message.
    #[error("took this row for a message, but it may be a total or a mean; delete it if so")]
    KeptTotal,
    /// Spaces part the cells, and a number next to the weight was taken for part of the label.
    #[error(
        "took {0:?} for the weight, and the number beside it for part of the label; part the cells with tabs"
    )]
    NumberInLabel(String),
    /// A comma that may part cells was taken for part of a number.
    #[error(
        "took the comma in {0:?} for part of a number, but it may part cells; part the cells with tabs"
    )]
    CommaInNumber(String),
    /// A comma that may be a decimal mark was taken to part cells.
    #[error(
        "took the comma in {0:?} to part cells, but it may be a decimal mark; part the cells with tabs"
    )]
    Comma(String),
    /// A mark that could group thousands was taken for the decimal one.
    #[error(
        "took the mark in {0} for a decimal one; drop it if it groups thousands, or else add a decimal place"
    )]
    DecimalMark(String),
    /// Only some weights have a percent sign.
    #[error("only some weights have a percent sign, and 1% is read as 0.01; write all alike")]
    SomePercent,
    /// Quotes that could enclose line breaks were taken for parts of labels.
    #[error(
        "took a lone quote for part of a label, as each line here is a whole row; write it as \"\"\"\""
    )]
    LoneQuote,
    /// A quote was taken to enclose the lines up to this one, though its own is a whole row.
    #[error(
        "took the lines up to {0} for one row, as a quote joins them; write a lone quote as \"\"\"\""
    )]
    JoinedLines(usize),
    /// MATLAB displayed the weights with a common factor.
    #[error("a display with a common factor rounds small weights off; save them with writematrix")]
    RoundedDisplay,
}
