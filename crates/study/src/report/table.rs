//! Cells under named columns.

use std::fmt::Write;

use super::cell::Cell;

/// The name of a column, and its part in a summary for people to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    name: String,
    summary: Option<(usize, usize)>,
}

impl Column {
    /// A column that a summary leaves out.
    pub(crate) fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), summary: None }
    }

    /// Gives it this place in a summary, and room for cells of this width.
    pub(crate) fn shown(self, place: usize, width: usize) -> Self {
        Self { summary: Some((place, width.max(self.name.len()))), ..self }
    }

    /// The name, as in the header of a CSV file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Which of `columns` matter to a person reading their rows: the index of each, and a width that
    /// suits its [rounded](Cell::rounded) cells. Rows come one at a time, so widths are set ahead.
    pub fn summary(columns: &[Self]) -> Vec<(usize, usize)> {
        let shown = |(index, column): (usize, &Self)| Some((column.summary?, index));
        let mut shown: Vec<_> = columns.iter().enumerate().filter_map(shown).collect();
        shown.sort_by_key(|&((place, _), _)| place);
        shown.into_iter().map(|((_, width), index)| (index, width)).collect()
    }

    /// The names as a line of CSV.
    pub fn csv_header(columns: &[Self]) -> String {
        columns.iter().map(Self::name).collect::<Vec<_>>().join(",") + "\n"
    }
}

/// One cell for each column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a> {
    columns: &'a [Column],
    cells: &'a [Cell],
    line: Option<u64>,
}

impl<'a> Row<'a> {
    pub(crate) fn new(columns: &'a [Column], cells: &'a [Cell]) -> Self {
        Self { columns, cells, line: None }
    }

    /// The columns.
    pub fn columns(&self) -> &'a [Column] {
        self.columns
    }

    /// The cells, in the order of the columns.
    pub fn cells(&self) -> &'a [Cell] {
        self.cells
    }

    /// The cell in the column of this name, unless there is none or it is empty.
    pub fn get(&self, column: &str) -> Option<&'a Cell> {
        let index = self.columns.iter().position(|known| known.name == column)?;
        self.cells.get(index).filter(|cell| **cell != Cell::Empty)
    }

    /// The number in the column of this name.
    pub fn number(&self, column: &str) -> Option<f64> {
        self.get(column)?.number()
    }

    /// The line, from 1, of a row that was read from a file.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The row of a task as a line of CSV.
    pub fn csv_line(&self) -> String {
        let mut line = String::with_capacity(24 * self.cells.len());
        self.cells.iter().for_each(|cell| _ = write!(line, "{cell},"));
        line.pop();
        line + "\n"
    }
}

/// All the rows of a task or of a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<(Vec<Cell>, Option<u64>)>,
}

impl Table {
    /// The columns.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.rows.iter().map(|(cells, line)| Row { columns: &self.columns, cells, line: *line })
    }

    /// The cells in the column of this name, one for each row.
    pub fn column(&self, name: &str) -> Option<impl ExactSizeIterator<Item = &Cell> + use<'_>> {
        let index = self.position(name)?;
        Some(self.rows.iter().map(move |(cells, _)| &cells[index]))
    }

    /// The index of the column of this name, which is added if need be.
    pub(crate) fn place(&mut self, name: &str) -> usize {
        self.position(name).unwrap_or_else(|| {
            self.add_column(Column::new(name));
            self.columns.len() - 1
        })
    }

    pub(crate) fn add_column(&mut self, column: Column) {
        self.columns.push(column);
        self.rows.iter_mut().for_each(|(cells, _)| cells.push(Cell::Empty));
    }

    /// Adds a row, which has one cell for each column.
    pub(crate) fn push(&mut self, cells: Vec<Cell>, line: Option<u64>) {
        debug_assert_eq!(cells.len(), self.columns.len());
        self.rows.push((cells, line));
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }
}
