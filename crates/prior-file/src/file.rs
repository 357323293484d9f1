//! A prior, and how it was read.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use bsc_channel::Prior;

use crate::warning::PriorWarning;

/// A prior as it was read. It displays as a note of one line, which a shell should show with the
/// [warnings](Self::warnings).
#[derive(Clone, Debug)]
pub struct PriorFile {
    pub(crate) file: String,
    pub(crate) prior: Prior,
    pub(crate) weights: Arc<Vec<f64>>,
    pub(crate) column: Option<Column>,
    pub(crate) lines: RangeInclusive<usize>,
    pub(crate) warnings: Vec<PriorWarning>,
}

impl PriorFile {
    /// The prior, which also has the entropy. A clone is cheap.
    pub fn prior(&self) -> &Prior {
        &self.prior
    }

    /// The weights as the file has them. They make the same prior again to the last bit, which its
    /// probabilities need not.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The number of messages, those of weight 0 included.
    pub fn messages(&self) -> usize {
        self.prior.probabilities().len()
    }

    /// The position of the weights' column, from 1. A row or list of weights has none.
    pub fn column_number(&self) -> Option<usize> {
        self.column.as_ref().map(|column| column.index + 1)
    }

    /// The header of the weights' column, if it has one.
    pub fn column_name(&self) -> Option<&str> {
        self.column.as_ref().map(|column| column.name.as_str()).filter(|name| !name.is_empty())
    }

    /// What could have been read another way: at most one warning of each kind, in the order of
    /// the lines.
    pub fn warnings(&self) -> &[PriorWarning] {
        &self.warnings
    }
}

impl fmt::Display for PriorFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: read {} messages", self.file, self.messages())?;
        match self.messages() - self.prior.support().count() {
            0 => formatter.write_str(" from ")?,
            unsent => write!(formatter, " ({unsent} of weight 0) from ")?,
        }
        if let Some(column) = &self.column {
            write!(formatter, "{column} of ")?;
        }
        match self.lines.clone().into_inner() {
            (first, last) if first == last => write!(formatter, "line {first}")?,
            (first, last) => write!(formatter, "lines {first} to {last}")?,
        }
        write!(formatter, "; the entropy is {:.6} bits", self.prior.entropy())
    }
}

/// A column of a table, as messages name it.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// From 0.
    pub(crate) index: usize,
    /// Empty if it has no header.
    pub(crate) name: String,
}

impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "column {}", self.index + 1)?;
        if self.name.is_empty() { Ok(()) } else { write!(formatter, " ({:?})", self.name) }
    }
}
