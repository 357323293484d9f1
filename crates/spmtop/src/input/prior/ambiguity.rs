//! Lines of a prior file that can be read in two ways. They are refused, never guessed at.

use super::Fault;
use super::layout::{Row, is_data, names_weights, row};
use crate::input::{DecimalMark, Line};

/// 1 if the first line is a title that reads like a message, such as `Word counts, 2024`. Only a
/// header under it settles that.
pub(super) fn titles(lines: &[Line], rows: &[Row], column: usize) -> Result<usize, Fault> {
    let [first, second, _, ..] = rows else { return Ok(0) };
    if !is_data(first, column)
        || !first.cells.iter().any(|cell| cell.contains(' ') && !DecimalMark::is_number(cell))
    {
        return Ok(0);
    }
    let is_prose = |line: &Line| line.text.split('"').step_by(2).any(|part| part.contains(", "));
    if second.cells.get(column).is_some_and(|cell| names_weights(cell)) {
        Ok(1)
    } else if is_prose(&lines[0]) && !lines[1..].iter().any(is_prose) {
        Err((first.line, "this is ambiguous: start a title with #, or drop the space after the comma of a message".into()))
    } else {
        Ok(0)
    }
}

/// A line like `#1,5` among labelled rows could be a message.
pub(super) fn check_comments(
    comments: &[Line],
    delimiter: Option<u8>,
    column: usize,
) -> Result<(), Fault> {
    let could_be_message = |line: &&Line| {
        let Row { cells, .. } = row(line, delimiter);
        delimiter.is_some()
            && cells.len() == 2
            && !cells[0].contains(' ')
            && DecimalMark::is_number(&cells[column])
    };
    comments.iter().find(could_be_message).map_or(Ok(()), |line| {
        Err((line.number, "this is ambiguous: quote the label if it is a message, or put a space after the first character of a comment".into()))
    })
}

/// Lines like `0,25` with no header are either one weight each, or a number and a count each. They
/// are taken for the latter only when the numbers go up in ones.
pub(super) fn check_decimal_commas(data: &[Row]) -> Result<(), Fault> {
    let digits = |cell: &String| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    let whole_parts = data.iter().map(|row| match &row.cells[..] {
        [whole, fraction] if digits(fraction) => whole.parse::<u64>().ok(),
        [whole] => whole.parse().ok(),
        _ => None,
    });
    match whole_parts.collect::<Option<Vec<_>>>() {
        Some(numbers) if !numbers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b)) => Err((
            data[0].line,
            format!(
                "{} is ambiguous: for a decimal comma use a point, and for a label and a weight add the header label,weight",
                data[0].cells.join(",")
            ),
        )),
        _ => Ok(()),
    }
}
