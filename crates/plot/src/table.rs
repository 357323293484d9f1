//! Rows of named cells.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;

use crate::Error;
use crate::text::{USUAL_DIGITS, rounded};

/// Whether `cell` is how pandas, R, MATLAB, JSON, Excel or a person writes a missing value.
pub(crate) fn is_missing(cell: &str) -> bool {
    let words = ["", "na", "<na>", "nan", "none", "null", "n/a", "#n/a", "-"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Rows of named cells, such as those of `spmtop simulate` and `spmtop bounds`.
///
/// ```
/// let mut table = plot::Table::new();
/// table.push_row([("k", "99"), ("engine", "levels"), ("max_length", "")]);
/// table.push_row([("k", 10.0), ("max_length", 40.0)]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Table {
    columns: HashMap<String, usize>,
    /// `None` in a column that the row lacks.
    rows: Vec<Vec<Option<Value>>>,
}

/// A cell. Numbers are finite, so cells have a total order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Empty,
    Number(f64),
    Text(Box<str>),
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    table: &'a Table,
    pub(crate) index: usize,
}

impl Table {
    /// A table with no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row of `(column, cell)` pairs. Rows need not have the same columns, and a column
    /// such as `Max Length` is also `max_length`.
    ///
    /// A cell is a number if it reads as one. It is empty if it is left out, blank, infinite, or
    /// a word such as `NA`, `NaN`, `None` or `null` in any case. Any other is text.
    pub fn push_row(&mut self, cells: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>) {
        let mut row = vec![None; self.rows.last().map_or(0, Vec::len)];
        for (column, cell) in cells {
            let index = self.place(column.as_ref(), row.len());
            row.resize(row.len().max(index + 1), None);
            let text = cell.to_string();
            let cell = text.trim();
            // The hash of a prior may look like a number.
            let is_prior = column.as_ref().eq_ignore_ascii_case("prior");
            let is_hash = is_prior && cell.len() == 16 && !cell.contains('.');
            row[index] = Some(if is_hash { Value::Text(cell.into()) } else { Value::read(cell) });
        }
        self.rows.push(row);
    }

    /// The index of `column`, or `next` if it is the first of its name.
    fn place(&mut self, column: &str, next: usize) -> usize {
        self.columns.get(column).copied().unwrap_or_else(|| {
            let plain = column.trim().to_lowercase().replace([' ', '-'], "_");
            let index = *self.columns.entry(plain).or_insert(next);
            *self.columns.entry(column.to_owned()).or_insert(index)
        })
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.rows.len()).map(|index| Row { table: self, index })
    }

    pub(crate) fn has(&self, column: &str) -> bool {
        self.columns.contains_key(column)
    }

    pub(crate) fn lacks(&self, column: &str) -> Error {
        let is_numeric = |name: &&String| self.rows().any(|row| row.number(name).is_some());
        let mut numeric: Vec<String> = self.columns.keys().filter(is_numeric).cloned().collect();
        numeric.sort_by_key(|name| (self.columns[name], name.clone()));
        numeric.dedup_by_key(|name| self.columns[name]);
        Error::NoColumn { column: column.to_owned(), numeric }
    }
}

impl<'a> Row<'a> {
    fn cell(&self, column: &str) -> Option<&'a Value> {
        self.table.rows[self.index].get(*self.table.columns.get(column)?)?.as_ref()
    }

    /// Whether the row came with a cell in `column`, even an empty one.
    pub(crate) fn has(&self, column: &str) -> bool {
        self.cell(column).is_some()
    }

    pub(crate) fn get(&self, column: &str) -> &'a Value {
        self.cell(column).unwrap_or(&Value::Empty)
    }

    pub(crate) fn number(&self, column: &str) -> Option<f64> {
        self.get(column).number()
    }

    pub(crate) fn fault(&self, cause: impl ToString) -> Error {
        Error::Cell { row: self.index, cause: cause.to_string() }
    }

    /// The number in `column`, or an error if it holds text.
    pub(crate) fn numeric(&self, column: &str) -> Result<Option<f64>, Error> {
        match self.get(column) {
            Value::Text(text) => {
                Err(self.fault(format!("{column} must be a number, not {text:?}")))
            }
            value => Ok(value.number()),
        }
    }
}

impl Value {
    pub(crate) fn read(cell: &str) -> Self {
        if is_missing(cell) {
            return Self::Empty;
        }
        match cell.parse::<f64>() {
            Ok(number) if number.is_finite() => Self::Number(number + 0.0),
            Ok(_) => Self::Empty,
            Err(_) => Self::Text(cell.into()),
        }
    }

    pub(crate) fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Number(number) => formatter.write_str(&rounded(*number, USUAL_DIGITS)),
            Self::Text(text) => formatter.write_str(text),
        }
    }
}

impl Eq for Value {}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            _ => (self.text(), self.number().is_some())
                .cmp(&(other.text(), other.number().is_some())),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
