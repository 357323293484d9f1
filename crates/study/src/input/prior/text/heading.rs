//! Parts the titles and the header of a table from its data.

use super::records::Record;
use super::split::{Delimiter, Splitter};
use crate::input::prior::cell::{Row, counts_from, is_error_value, is_number, is_value, is_year};
use crate::input::prior::choice::WeightsColumn;
use crate::input::prior::names::Name;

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
        let rows: Vec<&Row> = plain.iter().map(|&index| &head[index].row).collect();
        let wanted = choice.map(|choice| choice.to_string().to_lowercase());
        let is_wanted = |cell: &str| wanted.as_ref() == Some(&cell.to_lowercase());
        let by_name = |cell: &str| is_wanted(cell) && !is_number(cell);
        let says_weights = |cell: &str| Name::of(cell).says_weights() || by_name(cell);
        let names_weights = |row: &Row| (0..row.width()).any(|index| says_weights(row.cell(index)));
        let spaced = delimiter == Delimiter::Spaces;

        let mut first = rows.iter().position(|row| has_value(row, spaced)).unwrap_or(rows.len());
        // A header outranks titles such as `Counts, 2024` above it, and years among its names.
        for index in first..rows.len().saturating_sub(1).min(first + MAX_TITLES) {
            let (row, next) = (rows[index], rows[index + 1]);
            let heads = |column| {
                let cell = row.cell(column);
                (Name::of(cell) >= Name::Usual && cell.len() > 1
                    || by_name(cell)
                    || row.numbers() == 0 && says_weights(cell))
                    && (is_number(next.cell(column)) || row.numbers() == 0)
            };
            let beside_years = row.cells.iter().all(|cell| !is_number(cell) || is_year(cell));
            if beside_years && (0..row.width()).any(heads) && next.numbers() > 0 {
                first = index + 1;
                break;
            }
            let is_prose = |cell: &String| cell.trim().contains([' ', ':']) && !is_number(cell);
            if row.numbers() > 0
                && row.width() == rows[rows.len() - 1].width()
                && !row.cells.iter().any(is_prose)
            {
                break;
            }
        }
        let width = rows.get(first).map_or(0, |row| row.width());
        let fits = |row: &Row| {
            row.width() >= width
                || row.width() + 1 == width
                    && (width > 2
                        || !spaced
                        || rows[first].cell(0) == "1"
                        || names_weights(row) && Name::of(row.cell(0)) >= Name::Usual)
        };
        let above = || (0..first).rev().filter(|&index| fits(rows[index]));
        let named = above().find(|&index| {
            names_weights(rows[index]) && rows[index].width() >= rows[first - 1].width()
        });
        let is_exact = |index: &usize| {
            rows[*index]
                .cells
                .iter()
                .any(|cell| Name::of(cell) >= Name::Usual || by_name(cell.trim()))
        };
        let found = named.filter(is_exact).or(above().next().filter(|index| index + 1 == first));
        let numeric =
            rows.get(first..).filter(|data| data.len() > 1 && is_numeric_header(data, &is_wanted));
        let (header, is_numeric) = match (found, numeric) {
            (Some(index), _) if names_weights(rows[index]) => (Some(index), false),
            (_, Some(_)) => (Some(first), true),
            _ => (found, false),
        };
        if let Some(index) = header {
            return Self { start: plain[index] + 1, header: Some(rows[index].clone()), is_numeric };
        }
        // Lines like `#up 50` above the first plain row may be data too.
        let start = first.checked_sub(1).map_or(0, |title| plain[title] + 1);
        let comment =
            plain.get(first).and_then(|index| index.checked_sub(1)).filter(|&index| index >= start);
        let commented = comment.map(|index| (index, uncommented(&head[index], delimiter)));
        match commented.filter(|(_, row)| row.width() == width && row.numbers() == 0) {
            // `numpy.savetxt` writes its header as a comment.
            Some((index, row)) if names_weights(&row) => {
                Self { start: index + 1, header: Some(row), is_numeric }
            }
            _ => Self { start, header: None, is_numeric },
        }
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
        || years && (label_is_header || first.numbers() > 1)
        || cells().any(|cell| is_wanted(cell) && is_number(cell) && !is_position(cell))
}

fn uncommented(record: &Record, delimiter: Delimiter) -> Row {
    let text = record.text.trim_start();
    // In `#,word,count` the mark heads the row numbers.
    let is_name = delimiter != Delimiter::Spaces && record.row.cell(0).len() == 1;
    let text = if is_name { text } else { text.trim_start_matches(['#', '%', ' ']) };
    Row { line: record.row.line, cells: Splitter::new(delimiter).cells(text) }
}
