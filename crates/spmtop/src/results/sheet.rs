//! Reads a results file, which may have passed through a spreadsheet or an editor.

use std::path::Path;

use super::{FORMAT_VERSION, Record, state};
use crate::failure::{Failure, Result, tell};
use crate::input::{DecimalMark, Line, Reading, read_text, split_lines};
use crate::output::Cell;

/// The cells of a file under their column names.
pub(crate) struct Sheet<'a> {
    path: &'a Path,
    columns: Vec<String>,
    rows: Vec<(usize, Vec<String>)>,
    /// The first line that is a title or a comment.
    remark: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct SheetRow<'a> {
    sheet: &'a Sheet<'a>,
    line: usize,
    cells: &'a [String],
}

impl<'a> Sheet<'a> {
    pub(crate) fn read(path: &'a Path) -> Result<Self> {
        let text = read_text(path)?;
        let mut sheet = Self { path, columns: Vec::new(), rows: Vec::new(), remark: None };
        let mut delimiter = None;
        for line in split_lines(&text) {
            // Files that were joined with `cat` have several headers.
            match (header(&line), delimiter) {
                (Some((_, columns)), Some(_)) if columns == sheet.columns => {}
                (Some((found, columns)), None) => {
                    (delimiter, sheet.columns) = (Some(found), columns);
                }
                (_, Some(delimiter)) if !line.text.starts_with('#') => {
                    sheet.add_row(line.number, line.cells(delimiter))?;
                }
                _ => sheet.remark = sheet.remark.or(Some(line.number)),
            }
        }
        match (delimiter, sheet.remark) {
            (None, Some(line)) => Err(Failure::line(
                path,
                line,
                "this is not a results file of spmtop simulate, as no header names k, p and epsilon",
            )),
            _ => Ok(sheet),
        }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = SheetRow<'_>> {
        self.rows.iter().map(|(line, cells)| SheetRow { sheet: self, line: *line, cells })
    }

    pub(crate) fn has(&self, column: &str) -> bool {
        self.columns.iter().any(|name| name == column)
    }

    /// The exact record of each row, checked against the row's other cells.
    pub(crate) fn records(&self) -> Result<Vec<Record>> {
        if !self.columns.is_empty() && !self.has("state") {
            return Err(Failure::file(
                self.path,
                "there is no state column, which holds the exact sums of spmtop simulate",
            ));
        }
        let mut rounded = None;
        let records = self.rows().map(|row| row.record(&mut rounded)).collect::<Result<_>>()?;
        if let Some((line, column)) = rounded {
            let path = self.path.display();
            tell(
                "note",
                format!(
                    "{path}, line {line}: {column} has been rounded; the exact values in the state column are used"
                ),
            );
        }
        Ok(records)
    }

    /// The sheet as it was written, rebuilt from its state column.
    pub(crate) fn restored(&self) -> Result<Self> {
        let (mut columns, mut rows) = (Vec::new(), Vec::new());
        for (record, (line, _)) in self.records()?.iter().zip(&self.rows) {
            let cells;
            (columns, cells) =
                record.row().iter().map(|(name, cell)| ((*name).to_owned(), cell.csv())).unzip();
            rows.push((*line, cells));
        }
        Ok(Self { columns, rows, ..*self })
    }

    /// Fails if writing `records` back would drop something that a person has added.
    pub(super) fn check_nothing_added(&self, records: &[Record]) -> Result<()> {
        let known = records.first().map(Record::row).unwrap_or_default();
        let added = |index: &usize| {
            known.iter().all(|(name, _)| *name != self.columns[*index])
                && self.rows.iter().any(|(_, cells)| !cells[*index].is_empty())
        };
        let advice = "would be lost when the file is saved; remove it, or use another --output";
        match ((0..self.columns.len()).find(added), self.remark) {
            (Some(index), _) => Err(Failure::file(
                self.path,
                format!("the column {:?} {advice}", self.columns[index]),
            )),
            (_, Some(line)) => Err(Failure::line(self.path, line, format!("this line {advice}"))),
            _ => Ok(()),
        }
    }

    fn add_row(&mut self, line: usize, mut cells: Vec<String>) -> Result<()> {
        let expected = self.columns.len();
        while cells.len() > expected && cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        if cells.len() != expected {
            let fault = if cells.len() < expected { "is cut short" } else { "is too long" };
            let cause = format!(
                "the row {fault}: it has {} cells, and the header has {expected}",
                cells.len()
            );
            return Err(Failure::line(self.path, line, cause));
        }
        self.rows.push((line, cells));
        Ok(())
    }
}

/// The delimiter and the column names, if `line` is a header of ours.
fn header(line: &Line) -> Option<(u8, Vec<String>)> {
    let delimiter = line.delimiter()?;
    let mut names: Vec<String> =
        line.cells(delimiter).iter().map(|name| name.to_lowercase()).collect();
    while names.last().is_some_and(String::is_empty) {
        names.pop();
    }
    ["k", "p", "epsilon"]
        .iter()
        .all(|needed| names.iter().any(|name| name == needed))
        .then_some((delimiter, names))
}

impl SheetRow<'_> {
    /// The cell in this column, unless there is none or it is empty.
    pub(crate) fn get(&self, column: &str) -> Option<&str> {
        let index = self.sheet.columns.iter().position(|name| name == column)?;
        // R and MATLAB write an empty cell back as NA or NaN.
        Some(self.cells[index].as_str()).filter(|cell| !["", "NA", "NaN"].contains(cell))
    }

    /// The number in this column. A cell like 1,234 is taken to have a decimal mark, as ours do.
    pub(crate) fn number(&self, column: &str) -> Result<Option<f64>> {
        let read = |cell: &str| {
            let value = DecimalMark::readings(cell).map(|reading| reading.value).reduce(f64::min);
            let value = value.filter(|value| value.is_finite() && *value >= 0.0);
            value.ok_or_else(|| {
                self.fault(format!("{column} must be a number that is 0 or more, not {cell:?}"))
            })
        };
        self.get(column).map(read).transpose()
    }

    pub(crate) fn fault(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::line(self.sheet.path, self.line, cause)
    }

    /// Notes in `rounded` the first cell that has lost digits.
    fn record(&self, rounded: &mut Option<(usize, &'static str)>) -> Result<Record> {
        if let Some(version) =
            self.number("format_version")?.filter(|&version| version > FORMAT_VERSION as f64)
        {
            return Err(self.fault(state::newer_format(version as u64)));
        }
        let seconds = self.number("seconds")?.unwrap_or(0.0);
        let record = state::decode(self.get("state").unwrap_or_default(), seconds)
            .map_err(|cause| self.fault(cause))?;
        for (column, exact) in record.row().into_iter().filter(|(column, _)| *column != "seconds") {
            let Some(cell) = self.get(column) else { continue };
            if !could_show(cell, &exact) {
                let exact = exact.csv();
                return Err(self.fault(format!("{column} is {cell:?}, but the row's state says {exact:?}; undo the edit or delete the row")));
            }
            if exact.number().is_some_and(|exact| {
                DecimalMark::readings(cell).all(|reading| reading.value != exact)
            }) {
                rounded.get_or_insert((self.line, column));
            }
        }
        Ok(record)
    }
}

/// Whether `cell` is `exact`, perhaps rounded or in another locale.
fn could_show(cell: &str, exact: &Cell) -> bool {
    let Some(exact) = exact.number() else { return cell.eq_ignore_ascii_case(&exact.csv()) };
    let near = |Reading { value, resolution }| {
        (value - exact).abs() <= 0.5 * resolution + 1e-9 * exact.abs()
    };
    DecimalMark::readings(cell).any(near)
}
