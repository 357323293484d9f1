//! The cells of a table, as a spreadsheet, a program or a person wrote it.

use text_file::DecimalMark;

use super::line::{self, Delimiter};
use super::{Overlay, header, names};
use crate::Error;
use crate::table::{Value, is_missing};
use crate::text::excerpt;

/// A refusal lists at most so many headings.
const MOST_LISTED: usize = 20;

pub(super) struct Sheet<'a> {
    pub(super) overlay: &'a Overlay,
    pub(super) headings: Vec<String>,
    /// Each has a cell for every heading.
    pub(super) rows: Vec<Row>,
    /// On lines that are left out, but might have been rows.
    pub(super) notes: Vec<String>,
    /// How to read a cell such as 1,234.
    mark: Option<DecimalMark>,
    delimiter: Delimiter,
}

pub(super) struct Row {
    pub(super) line: u64,
    cells: Vec<String>,
}

impl Row {
    /// Whether some cell starts as a number does, so that a damaged one counts too.
    fn has_numbers(&self) -> bool {
        let mut unsigned =
            self.cells.iter().map(|it| it.trim_start_matches(['-', '−', '+', '.', ',']));
        unsigned.any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    }

    fn is_totals(&self) -> bool {
        let first = self.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| names::is_totals(cell))
    }

    /// The cell in `column`, if it has a value.
    pub(super) fn text(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(String::as_str).filter(|cell| !is_missing(cell))
    }
}

impl<'a> Sheet<'a> {
    /// The table in `overlay`, which should have the column `axis`.
    pub(super) fn read(overlay: &'a Overlay, axis: &str) -> Result<Self, Error> {
        let lines = line::lines(&overlay.text);
        let (start, delimiter) = header::find(&lines, axis).ok_or_else(|| {
            let cause = format!("no header names {axis}; add a line that names each column");
            overlay.fault(None, cause)
        })?;
        let mut headings = lines[start].cells(delimiter);
        let (mut rows, mut notes) = (Vec::new(), Vec::new());
        for line in &lines[start + 1..] {
            let row = Row { line: line.number, cells: line.cells(delimiter) };
            if !line.is_comment && row.cells != headings {
                rows.push(row);
            } else if notes.is_empty() && row.has_numbers() && row.cells.len() == headings.len() {
                // A row may only look like a comment, as one that starts with #DIV/0! does.
                notes.push(format!("comments such as line {} are left out", row.line));
            }
        }
        headings.truncate(header::width(&headings));

        let first = rows.iter().position(Row::has_numbers).unwrap_or(0);
        for units in rows.drain(..first) {
            add_units(&mut headings, &units);
        }
        // What follows the last numbers is a footnote.
        while rows.pop_if(|row| !row.has_numbers()).is_some() {}
        // Several such rows are a series of that name.
        let is_alone = rows.iter().filter(|row| row.is_totals()).count() == 1 && rows.len() > 1;
        if let Some(row) = rows.pop_if(|row| is_alone && row.is_totals()) {
            notes.push(format!("line {} is left out as a row of totals", row.line));
        }

        if let Some(row) = rows.iter().find(|row| !header::has_width(&row.cells, headings.len())) {
            let (wanted, found) = (headings.len(), header::width(&row.cells));
            let cause = format!("the header has {wanted} cells, and this row {found}");
            return Err(overlay.fault(Some(row.line), cause));
        }
        let mark = rows.iter().flat_map(|row| &row.cells).find_map(|cell| only_mark(cell));
        Ok(Self { overlay, headings, rows, notes, mark, delimiter })
    }

    /// The columns whose heading means `name`.
    pub(super) fn named(&self, name: &str) -> Vec<usize> {
        let wanted = names::meaning(name);
        let means_it = |&column: &usize| names::meaning(&self.headings[column]) == wanted;
        (0..self.headings.len()).filter(means_it).collect()
    }

    /// The headings, for a refusal.
    pub(super) fn listed(&self) -> String {
        let mut named = self.headings.iter().filter(|heading| !heading.is_empty());
        let listed: Vec<String> = named.by_ref().take(MOST_LISTED).map(|it| excerpt(it)).collect();
        listed.join(", ") + if named.next().is_some() { ", …" } else { "" }
    }

    /// The cell as a number if it is one, so that 1 and 1.0 are the same.
    pub(super) fn value(&self, row: &Row, column: usize) -> Value {
        match (self.number(row, column), row.text(column)) {
            (Ok(Some(number)), _) => Value::Number(number + 0.0),
            (_, Some(text)) => {
                Value::Text(Vec::from_iter(text.split_whitespace()).join(" ").into())
            }
            (_, None) => Value::Empty,
        }
    }

    pub(super) fn number(&self, row: &Row, column: usize) -> Result<Option<f64>, Error> {
        let Some(cell) = row.text(column) else { return Ok(None) };
        let heading = &self.headings[column];
        let read = |text: &str| {
            self.decimal(text.trim()).map_err(|fault| {
                let (heading, cell) = (excerpt(heading), excerpt(cell));
                let cause = match fault {
                    Unreadable::NoNumber => format!("{heading} must be a number, not {cell:?}"),
                    Unreadable::Either(a, b) => format!(
                        "{heading} has {cell}, which may be {a} or {b}; add a decimal or drop the mark"
                    ),
                };
                self.overlay.fault(Some(row.line), cause)
            })
        };
        let value = match cell.split_once('/') {
            Some((above, below)) => read(above)? / read(below)?,
            None => read(cell.strip_suffix("dB").unwrap_or(cell))?,
        };
        let is_percent = names::is_in_percent(heading) && !cell.ends_with('%');
        Ok(Some(if is_percent { value / 100.0 } else { value }).filter(|it| it.is_finite()))
    }

    /// A cell such as 1,234 follows the table's mark. With no such hint, 1.234 has a decimal point,
    /// unless semicolons suggest a locale that groups thousands by it.
    fn decimal(&self, cell: &str) -> Result<f64, Unreadable> {
        let is_plain = self.delimiter != Delimiter::Byte(b';') && !cell.contains(',');
        let mark = self.mark.or(is_plain.then_some(DecimalMark::Point));
        match DecimalMark::BOTH.map(|mark| mark.value(cell)) {
            [None, None] => Err(Unreadable::NoNumber),
            [Some(a), Some(b)] if a != b => {
                mark.and_then(|it| it.value(cell)).ok_or(Unreadable::Either(a, b))
            }
            [Some(value), _] | [_, Some(value)] => Ok(value),
        }
    }
}

enum Unreadable {
    NoNumber,
    /// The value depends on the decimal mark.
    Either(f64, f64),
}

/// Joins a row of units to the headings, as if they stood there in brackets.
fn add_units(headings: &mut [String], units: &Row) {
    if header::has_width(&units.cells, headings.len()) {
        for (column, heading) in headings.iter_mut().enumerate() {
            if let Some(unit) = units.text(column) {
                *heading += &format!(" ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }
    }
}

/// The decimal mark of a cell that can have only one, such as 0,5.
fn only_mark(cell: &str) -> Option<DecimalMark> {
    let mut marks = DecimalMark::BOTH.into_iter().filter(|mark| mark.value(cell).is_some());
    marks.next().filter(|_| marks.next().is_none())
}
