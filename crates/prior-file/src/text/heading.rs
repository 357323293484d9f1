//! Parts the titles and the header of a table from its data.

use super::records::Record;
use super::split::{Delimiter, Splitter};
use crate::cell::{Row, counts_from, is_error_value, is_number, is_value, is_year};
use crate::choice::WeightsColumn;
use crate::names::Name;

/// A header that says weights may stand under this many titles with numbers in them.
const MAX_TITLES: usize = 20;

/// Where a table starts among the first records of a file.
pub(super) struct Heading {
    /// The index of the first record that is neither a title nor the header.
    pub(super) start: usize,
    pub(super) header: Option<Row>,
    /// Whether the header could be a message.
    pub(super) is_numeric: bool,
}

impl Heading {
    pub(super) fn of(
        head: &[Record],
        delimiter: Delimiter,
        choice: Option<&WeightsColumn>,
    ) -> Self {
        let plain: Vec<usize> = (0..head.len()).filter(|&index| !head[index].marked).collect();
        let search = Search {
            rows: plain.iter().map(|&index| &head[index].row).collect(),
            wanted: choice.map(|choice| choice.to_string().to_lowercase()),
            spaced: delimiter == Delimiter::Spaces,
        };
        let (rows, first) = (&search.rows, search.first_message());
        let above = search.header_above(first);
        let is_numeric = !above.is_some_and(|index| search.names_weights(rows[index]))
            && first + 1 < rows.len()
            && is_numeric_header(&rows[first..], &|cell| search.is_wanted(cell));
        if let Some(index) = if is_numeric { Some(first) } else { above } {
            return Self { start: plain[index] + 1, header: Some(rows[index].clone()), is_numeric };
        }
        // Lines like `#up 50` between the titles and the first plain row may be messages.
        let start = first.checked_sub(1).map_or(0, |title| plain[title] + 1);
        // `numpy.savetxt` writes its header as a comment.
        if let Some(&index) = plain.get(first).filter(|&&index| index > start) {
            let row = uncommented(&head[index - 1], delimiter);
            if row.width() == rows[first].width()
                && row.numbers() == 0
                && search.names_weights(&row)
            {
                return Self { start: index, header: Some(row), is_numeric };
            }
        }
        Self { start, header: None, is_numeric }
    }
}

struct Search<'a> {
    /// The first rows, without comments.
    rows: Vec<&'a Row>,
    /// The column that the user chose, in lower case.
    wanted: Option<String>,
    /// Whether spaces part the cells, so that each word of a title is one.
    spaced: bool,
}

impl Search<'_> {
    fn is_wanted(&self, cell: &str) -> bool {
        self.wanted.as_ref() == Some(&cell.to_lowercase())
    }

    fn name(&self, cell: &str) -> Name {
        if self.is_wanted(cell.trim()) && !is_number(cell) {
            Name::Foremost
        } else {
            Name::of(cell)
        }
    }

    fn names_weights(&self, row: &Row) -> bool {
        row.cells.iter().any(|cell| self.name(cell).says_weights())
    }

    /// The first row with a value in it, unless that is a title such as `Counts, 2024` above a
    /// header, or a header with a year in it.
    fn first_message(&self) -> usize {
        let rows = &self.rows;
        let Some(first) = rows.iter().position(|row| has_value(row, self.spaced)) else {
            return rows.len();
        };
        let width = rows[rows.len() - 1].width();
        let is_prose = |cell: &String| cell.trim().contains([' ', ':']) && !is_number(cell);
        for (index, &[row, next]) in rows.array_windows().enumerate().skip(first).take(MAX_TITLES) {
            if self.heads(row, next) {
                return index + 1;
            }
            if row.numbers() > 0 && row.width() == width && !row.cells.iter().any(is_prose) {
                break;
            }
        }
        first
    }

    /// Whether `row` is a header that says which cell of `next` is a weight.
    fn heads(&self, row: &Row, next: &Row) -> bool {
        if row.numbers() == 0 {
            return self.names_weights(row) && next.numbers() > 0;
        }
        let heads_number = |(cell, below): (&String, &String)| {
            self.name(cell) >= Name::Usual && cell.trim().len() > 1 && is_number(below)
        };
        row.cells.iter().all(|cell| !is_number(cell) || is_year(cell))
            && row.cells.iter().zip(&next.cells).any(heads_number)
    }

    /// The row just above the `first` message, or an earlier one that names the weights: the rows
    /// under that are messages with a fault.
    fn header_above(&self, first: usize) -> Option<usize> {
        let (above, data) = self.rows.split_at(first);
        let last = above.last()?;
        let mut candidates = (0..first).rev().filter(|&index| self.fits(above[index], data));
        let named = candidates.clone().find(|&index| {
            self.names_weights(above[index]) && above[index].width() >= last.width()
        });
        let is_plain =
            |index: &usize| above[*index].cells.iter().any(|cell| self.name(cell) >= Name::Usual);
        // `Word counts` is a phrase, where a header would have `Word Counts` or `word counts`.
        let is_phrase = |row: &Row| {
            self.spaced
                && row.cell(0).starts_with(char::is_uppercase)
                && row.cell(1).starts_with(char::is_lowercase)
        };
        named
            .filter(is_plain)
            .filter(|&index| !is_phrase(above[index]))
            .or(candidates.next().filter(|index| index + 1 == first))
    }

    /// Whether `row` has the width of a header of `data`, which may omit a column of row names.
    fn fits(&self, row: &Row, data: &[&Row]) -> bool {
        let Some(first) = data.first() else { return true };
        if !self.spaced {
            return row.width() + 1 >= first.width();
        }
        let is_short = row.width() + 1 == first.width()
            && (row.width() > 1 || first.cell(0) == "1" || self.name(row.cell(0)) >= Name::Usual);
        is_short
            || row.width() >= first.width()
                && data.iter().any(|below| row.width() <= below.width() + 1)
    }
}

/// Whether `row` has a number or an error value. A sentence may have one inside.
fn has_value(row: &Row, spaced: bool) -> bool {
    let is_sentence =
        spaced && row.width() > 3 && !is_value(row.cell(0)) && !is_value(row.cell(row.width() - 1));
    !is_sentence && row.cells.iter().any(|cell| is_number(cell) || is_error_value(cell))
}

/// Whether the first of `rows` is a header of numbers: pandas' `0,1`, years as in `name,2024`, or
/// one that the user has asked for.
fn is_numeric_header(rows: &[&Row], is_wanted: &impl Fn(&str) -> bool) -> bool {
    let (first, below) = (rows[0], &rows[1..]);
    let cells = || (0..first.width()).map(|index| first.cell(index));
    let skipped = usize::from(first.cell(0).is_empty());
    let from_zero = counts_from(cells().skip(skipped)) == Some(0) || first.cells == ["", "0"];
    let unlike_data = skipped == 1
        || below.iter().all(|row| row.numbers() < row.width())
        || below.iter().any(|row| row.cell(0) == "0")
        || first.width() > 2 && below[0].cell(0) != "1";
    let years = cells().filter(|cell| is_number(cell)).all(is_year) && first.numbers() > 0;
    let label_is_header = first.width() > 1
        && (skipped == 1 || Name::of(first.cell(0)) == Name::Label && first.cell(0).len() > 1);
    let is_position =
        |cell: &str| cell.parse().is_ok_and(|number| (1..=first.width()).contains(&number));
    from_zero && unlike_data
        || years && (label_is_header || first.numbers() > 1 && !is_year(below[0].cell(0)))
        || cells().any(|cell| is_wanted(cell) && is_number(cell) && !is_position(cell))
}

fn uncommented(record: &Record, delimiter: Delimiter) -> Row {
    let text = record.text.trim_start();
    // In `#,word,count` the mark heads the row numbers.
    let is_name = delimiter != Delimiter::Spaces && record.row.cell(0).len() == 1;
    let text = if is_name { text } else { text.trim_start_matches(['#', '%', ' ']) };
    Row { line: record.row.line, cells: Splitter::new(delimiter).cells(text) }
}
