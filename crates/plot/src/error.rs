//! Why a figure cannot be drawn or written.

use crate::size::{MAX_PIXELS, SIDES};

/// A table or an option that gives no figure, or a figure that gives no file.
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
    /// This text is no [`Size`](crate::Size).
    #[error(
        "a size is WIDTHxHEIGHT with sides of {} to {} pixels, or has a unit of in, cm, mm or pt at 96 pixels per inch, as in 900x600 or 7x4.5in; not {_0:?}",
        SIDES.start(),
        SIDES.end()
    )]
    Size(String),
    /// The name of this file names no format.
    #[error("the name must end in .svg, .pdf or .png, not {_0}")]
    Extension(String),
    /// The machine has no fonts.
    #[error(
        "PDF and PNG need a font, and this machine has none; install one, such as the package fonts-dejavu-core, or write SVG"
    )]
    NoFonts,
    /// No font of the machine has this character.
    #[error("no font on this machine has {_0:?}; install one that does, or write SVG")]
    NoGlyph(char),
    /// A PNG would have this width and height, which is too large.
    #[error(
        "a PNG has at most {MAX_PIXELS:e} pixels, not {_0}x{_1}; give a smaller size, or write PDF"
    )]
    TooManyPixels(u32, u32),
    /// The SVG to convert has this, which no figure has.
    #[error("only the SVG of a figure can be converted, and this one has {_0}")]
    ForeignSvg(String),
    /// An [`Overlay`](crate::Overlay) cannot be drawn on these axes.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Overlay {
        /// The name of its file.
        file: String,
        /// The line at fault, if one is.
        line: Option<u64>,
        /// The value and what is allowed.
        cause: String,
    },
    /// This text is no [`Limits`](crate::Limits).
    #[error(
        "limits are LOW:HIGH, two finite numbers that rise, as in -1:3 or 1e-9:1e-2; not {_0:?}"
    )]
    Limits(String),
    /// The labels or the limits for the y axes are not as many as the panels.
    #[error(
        "give y {what} for each panel, which here is {} ({}) and not {given}",
        panels.len(),
        panels.join("; ")
    )]
    #[non_exhaustive]
    PanelCount {
        /// `labels` or `limits`.
        what: &'static str,
        /// How many were given.
        given: usize,
        /// The label that each panel would have.
        panels: Vec<String>,
    },
}
