//! Finds the header among titles and comments, and the delimiter with it.

use std::cmp::Reverse;

use text_file::DecimalMark;

use super::line::{Delimiter, Line};
use super::names;

/// The header is among so many lines, not counting comments.
const FIRST_LINES: usize = 100;

/// What speaks for a line as the header, the weightiest first. A comment may be the header, as
/// NumPy writes it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    fits_and_has_a_name: bool,
    names_the_axis: bool,
    has_a_name: bool,
    /// It has no numbers, and as many cells as the next row that has.
    fits: bool,
    /// Of several tables, the first is read.
    start_of_numbers: Reverse<usize>,
    /// Of several lines above one table, the nearest is its header.
    index: usize,
    /// The right delimiter finds the most numbers in that row.
    numbers: usize,
    delimiter: Reverse<usize>,
}

/// A row that has numbers.
#[derive(Default)]
struct Below {
    index: usize,
    cells: Vec<String>,
    numbers: usize,
}

/// The index of the likeliest header in `lines`, for a table that should have the column `axis`.
pub(super) fn find(lines: &[Line], axis: &str) -> Option<(usize, Delimiter)> {
    let plain = lines.iter().enumerate().filter(|(_, line)| !line.is_comment);
    let end = plain.map(|(index, _)| index).nth(FIRST_LINES).unwrap_or(lines.len());
    let axis = names::meaning(axis);
    let mut best = None;
    for (rank, delimiter) in Delimiter::ALL.into_iter().enumerate() {
        let mut below = Below { index: usize::MAX, ..Below::default() };
        for (index, line) in lines[..end].iter().enumerate().rev() {
            let cells = line.cells(delimiter);
            let numbers = cells.iter().filter(|cell| is_number(cell)).count();
            let names_the_axis = cells.iter().any(|cell| names::meaning(cell) == axis);
            let has_a_name = names_the_axis || cells.iter().any(|cell| names::is_known(cell));
            let fits = numbers == 0 && has_width(&below.cells, width(&cells));
            if width(&cells) > 1 && (fits || has_a_name) {
                best = best.max(Some(Evidence {
                    fits_and_has_a_name: fits && has_a_name,
                    names_the_axis,
                    has_a_name,
                    fits,
                    start_of_numbers: Reverse(below.index),
                    index,
                    numbers: below.numbers,
                    delimiter: Reverse(rank),
                }));
            }
            if numbers > 0 && !line.is_comment {
                below = Below { index, cells, numbers };
            }
        }
    }
    let best = best?;
    // Files that were joined repeat their header.
    let first = lines.iter().position(|line| line.text == lines[best.index].text)?;
    Some((first, Delimiter::ALL[best.delimiter.0]))
}

fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && DecimalMark::is_number(cell)
}

/// The number of `cells` up to the last that holds something.
pub(super) fn width(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// Whether `cells` have a place under each of so many headings, and nothing beyond them.
pub(super) fn has_width(cells: &[String], headings: usize) -> bool {
    (width(cells)..=cells.len()).contains(&headings)
}
