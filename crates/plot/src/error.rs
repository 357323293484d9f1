//! Why a table cannot be drawn.

/// A table, or a choice of axes, that gives no figure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The table has no rows.
    #[error("there are no rows to plot")]
    NoRows,
    /// The figure needs a column that the table lacks.
    #[error("there is no column {column:?}; the columns with numbers are {}", numeric.join(", "))]
    #[non_exhaustive]
    NoColumn {
        /// Its name.
        column: String,
        /// The columns that could be drawn.
        numeric: Vec<String>,
    },
    /// No row has a value on both axes.
    #[error("nothing can be drawn, as no row has values for both {x} and {y}")]
    #[non_exhaustive]
    NoPoints {
        /// The column on the x axis.
        x: String,
        /// The column on the y axis.
        y: String,
    },
    /// A cell holds what its column cannot.
    #[error("row {}: {cause}", row + 1)]
    #[non_exhaustive]
    Cell {
        /// The index of the row, from 0.
        row: usize,
        /// The column, the value and what is allowed.
        cause: String,
    },
    /// The series need more than [`MAX_CHARTS`](crate::MAX_CHARTS) charts.
    #[error(
        "a figure takes at most {} charts, and these rows need {_0}; plot a part of them",
        crate::MAX_CHARTS
    )]
    TooManyCharts(usize),
}
