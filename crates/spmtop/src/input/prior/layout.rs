//! Finds the labels and weights in a prior file, among its titles, headers and comments.

use super::ambiguity::{check_comments, check_decimal_commas, titles};
use super::{Entry, Fault};
use crate::input::{DecimalMark, Line, split_lines};

/// Headers that mark a column as the weights.
const WEIGHT_HEADERS: [&str; 8] =
    ["weight", "weights", "count", "counts", "probability", "prob", "frequency", "p"];

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
}

impl Row {
    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| DecimalMark::is_number(cell)).count()
    }
}

/// The messages in order, and the delimiter between cells if there is one.
pub(super) fn entries(text: &str) -> Result<(Vec<Entry>, Option<u8>), Fault> {
    let is_comment = |line: &Line| line.text.trim_start().starts_with(['#', '%']);
    let (comments, lines): (Vec<Line>, Vec<Line>) = split_lines(text).partition(is_comment);
    let lines: Vec<Line> =
        lines.into_iter().map(without_brackets).filter(|line| !line.text.is_empty()).collect();
    // A title can hold any character, so the last line sets the form.
    let Some(last) = lines.last() else { return Ok((Vec::new(), None)) };
    let delimiter = last.delimiter();
    let mut rows: Vec<Row> = lines.iter().map(|line| row(line, delimiter)).collect();
    drop_empty_first_column(&mut rows);
    narrow_to_named_weights(&mut rows);
    let width = rows[rows.len() - 1].cells.len();

    let column = weight_column(&rows);
    let title = titles(&lines, &rows, column)?;
    let named = |row: &Row| row.cells.get(column).is_some_and(|cell| names_weights(cell));
    let is_first =
        |&i: &usize| is_data(&rows[i], column) || i > 0 && named(&rows[i - 1]) && !named(&rows[i]);
    let first = (title..rows.len()).find(is_first).unwrap_or(rows.len() - 1);
    let (preamble, data) = rows.split_at(first);
    let header = preamble.last().filter(|header| header.cells.len() == 2);

    if let [only] = data
        && 2 * only.numbers() > only.cells.len()
        && (header.is_none() || width != 2)
    {
        let entry = |weight: &String| Entry {
            line: only.line,
            label: String::new(),
            weight: weight.clone(),
        };
        return Ok((only.cells.iter().map(entry).collect(), delimiter));
    }
    if let Some(lone) = preamble.last().filter(|row| row.cells.len() == 1 && width == 2)
        && delimiter.is_some_and(|byte| lines[first - 1].text.ends_with(char::from(byte)))
        && !lone.cells[0].contains(' ')
    {
        return Err((
            lone.line,
            "this is a title or a message with no weight; start a title with #".into(),
        ));
    }
    if data[0].cells.len() == 2 {
        check_comments(&comments, delimiter, column)?;
        if header.is_none() && delimiter == Some(b',') {
            check_decimal_commas(data)?;
        }
    }
    let entries = data.iter().map(|row| entry(row, data[0].cells.len(), column));
    Ok((entries.collect::<Result<_, _>>()?, delimiter))
}

/// The inside of a MATLAB literal such as `w = [1 2 3];`, which may span lines.
fn without_brackets(line: Line) -> Line {
    let text = line.text.trim_matches(' ');
    let opened = text
        .split_once('[')
        .filter(|(before, _)| before.is_empty() || before.trim_end().ends_with('='));
    let opened = opened
        .map(|(_, inside)| inside)
        .filter(|inside| !inside.trim_start().starts_with(char::is_alphabetic));
    let closed = |text| str::strip_suffix(str::trim_end_matches(text, [';', '\'']), ']');
    let inside = match opened {
        Some(inside) if inside.contains(']') => closed(inside).unwrap_or(text),
        Some(inside) => inside,
        None => closed(text).filter(|inside| !inside.contains('[')).unwrap_or(text),
    };
    Line { text: inside.trim_matches(' '), ..line }
}

/// The cells of a line, without empty ones at its end. With no delimiter, spaces part them.
pub(super) fn row(line: &Line, delimiter: Option<u8>) -> Row {
    let mut cells = line.cells(delimiter.unwrap_or(b' '));
    cells.retain(|cell| delimiter.is_some() || !cell.is_empty());
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }
    Row { line: line.number, cells }
}

fn drop_empty_first_column(rows: &mut [Row]) {
    while rows.iter().all(|row| row.cells.len() > 1 && row.cells[0].is_empty()) {
        rows.iter_mut().for_each(|row| drop(row.cells.remove(0)));
    }
}

/// In a table of three or more columns whose header names one as the weights, joins the others into
/// the label.
fn narrow_to_named_weights(rows: &mut [Row]) {
    let start = rows.iter().take_while(|row| row.numbers() == 0).count().saturating_sub(1);
    let header = &rows[start].cells;
    let named: Vec<usize> = (0..header.len()).filter(|&i| names_weights(&header[i])).collect();
    let (&[column], width @ 3..) = (&named[..], header.len()) else { return };
    for row in rows[start..].iter_mut().filter(|row| row.cells.len() <= width) {
        row.cells.resize(width, String::new());
        let weight = row.cells.remove(column);
        row.cells = vec![row.cells.join(" ").trim().to_owned(), weight];
    }
}

/// The column of the weights: the last, unless a header or the last row shows it to be the first.
fn weight_column(rows: &[Row]) -> usize {
    let is_pair =
        |row: &Row, test: fn(&str) -> bool| matches!(&row.cells[..], [a, b] if test(a) && !test(b));
    let swapped = rows
        .iter()
        .take_while(|row| row.numbers() == 0)
        .last()
        .is_some_and(|header| is_pair(header, names_weights))
        || rows.iter().rev().take(2).all(|row| is_pair(row, DecimalMark::is_number));
    // The last two rows decide, so that one short row is reported and not taken for the form.
    usize::from(!swapped && rows.iter().rev().take(2).any(|row| row.cells.len() > 1))
}

pub(super) fn names_weights(cell: &str) -> bool {
    WEIGHT_HEADERS.contains(&cell.to_lowercase().as_str())
}

/// Whether a row is meant as a message, even a mistyped one, and is no title or header.
pub(super) fn is_data(row: &Row, column: usize) -> bool {
    let Some(weight) = row.cells.get(column).or(row.cells.last()) else { return false };
    let mistyped = weight.starts_with(|c: char| c.is_numeric() || "+-.#?".contains(c))
        || row.cells.len() > column && weight.split(' ').any(DecimalMark::is_number)
        || ["na", "n/a", "null", "none"].contains(&weight.to_lowercase().as_str());
    let is_sentence = row.cells.len() > column + 1
        && column == 0
        && row.cells.len() != 2
        && !DecimalMark::is_number(weight);
    (DecimalMark::is_number(weight) || mistyped) && !is_sentence
}

fn entry(row: &Row, width: usize, column: usize) -> Result<Entry, Fault> {
    let cell = |index: usize| row.cells.get(index).cloned().unwrap_or_default();
    if row.cells.len() > width.max(column + 1).min(2) {
        let cause = format!(
            "{} cells are too many here; keep only label,weight, or name one column weight in a header",
            row.cells.len()
        );
        return Err((row.line, cause));
    }
    Ok(Entry { line: row.line, label: cell(1 - column), weight: cell(column) })
}
