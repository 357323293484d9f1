//! Parts the titles and the header of a table from its data.

use std::collections::VecDeque;

use super::split::{Delimiter, Splitter};
use crate::cell::{Row, counts_from, is_meant_as_weight, is_number, is_value, is_year};
use crate::fault::{Outcome, PriorFault, excerpt};
use crate::names::Name;
use crate::tally::Tally;
use crate::warning::Doubt;

/// A header that says weights may stand under this many titles with numbers in them.
const MAX_TITLES: usize = 20;

/// What stands above the data.
pub(super) struct Heading {
    /// All of it but the comments.
    pub(super) rows: Vec<Row>,
    pub(super) header: Option<Row>,
    /// Whether the header could be a message.
    pub(super) is_numeric: bool,
}

impl Heading {
    /// Removes the heading from the `head` of a file.
    pub(super) fn take(head: &mut VecDeque<Row>, delimiter: Delimiter, tally: &Tally) -> Self {
        let (places, rows): (Vec<usize>, Vec<&Row>) =
            head.iter().enumerate().filter(|(_, row)| !row.is_marked).unzip();
        let search = Search { rows: &rows, tally, spaced: delimiter == Delimiter::Spaces };
        let first = search.first_message();
        let above = search.header_above(first);
        let is_numeric = !above.is_some_and(|index| search.names_weights(rows[index]))
            && search.is_numeric_header(first);
        let found = if is_numeric { Some(first) } else { above };
        // Lines like `#up 50` between the titles and the first plain row may be messages.
        let mut start = found.or(first.checked_sub(1)).map_or(0, |last| places[last] + 1);
        let mut header = found.map(|index| Row::new(rows[index].line, rows[index].cells.clone()));
        // `numpy.savetxt` writes its header as a comment.
        if let Some(&place) = places.get(first).filter(|&&place| found.is_none() && place > start)
            && let row = uncommented(&head[place - 1], delimiter)
            && (row.width(), row.numbers()) == (rows[first].width(), 0)
            && search.names_weights(&row)
        {
            (start, header) = (place, Some(row));
        }
        Self {
            rows: head.drain(..start).filter(|row| !row.is_marked).collect(),
            header,
            is_numeric,
        }
    }

    /// The rows beside the `header` that is in use.
    pub(super) fn titles(&self, header: Option<&Row>) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| header.is_none_or(|header| header.line != row.line))
    }
}

pub(super) fn doubt_header(header: &Row, tally: &mut Tally) {
    tally.doubt(header.line, Doubt::Header(excerpt(&header.cells.join(" "))));
}

/// Skips a row above the data, unless it is a message whose `weight` is mistyped.
pub(super) fn skip_title(row: &Row, weight: Option<&str>, tally: &mut Tally) -> Outcome {
    if let Some(weight) = weight.filter(|weight| is_meant_as_weight(weight)) {
        return PriorFault::NotANumber(excerpt(weight)).at(row.line);
    }
    tally.doubt(row.line, Doubt::Title(excerpt(row.text.trim())));
    Ok(())
}

struct Search<'a> {
    /// The first rows, without comments.
    rows: &'a [&'a Row],
    tally: &'a Tally<'a>,
    /// Whether spaces part the cells, so that each word of a title is one.
    spaced: bool,
}

impl Search<'_> {
    fn name(&self, cell: &str) -> Name {
        if self.tally.wants(cell) && !is_number(cell) { Name::Foremost } else { Name::of(cell) }
    }

    fn names_weights(&self, row: &Row) -> bool {
        row.cells().any(|cell| self.name(cell).says_weights())
    }

    /// The first row with a value in it, unless that is a sentence, a title such as `Counts, 2024`
    /// above a header, or a header with a year in it.
    fn first_message(&self) -> usize {
        let rows = self.rows;
        let has_value = |row: &&Row| match self.spaced && row.width() > 3 {
            true => is_value(row.cell(0)) || is_value(row.cell(row.width() - 1)),
            false => row.cells().any(is_value),
        };
        let Some(first) = rows.iter().position(has_value) else { return rows.len() };
        let width = rows[rows.len() - 1].width();
        let is_prose = |cell: &str| cell.contains([' ', ':']) && !is_number(cell);
        for (index, &[row, next]) in rows.array_windows().enumerate().skip(first).take(MAX_TITLES) {
            if self.heads(row, next) {
                return index + 1;
            } else if row.numbers() > 0 && row.width() == width && !row.cells().any(is_prose) {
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
        let mut pairs = row.cells().zip(next.cells()).filter(|(_, below)| is_number(below));
        has_only_years(row)
            && pairs.any(|(cell, _)| self.name(cell) >= Name::Usual && cell.len() > 1)
    }

    /// The row just above the `first` message, or an earlier one that names the weights: the rows
    /// under that are messages with a fault.
    fn header_above(&self, first: usize) -> Option<usize> {
        let (above, data) = self.rows.split_at(first);
        let width = above.last()?.width();
        let mut fitting = above.iter().enumerate().rev().filter(|(_, row)| self.fits(row, data));
        let named =
            fitting.clone().find(|(_, row)| self.names_weights(row) && row.width() >= width);
        let named = named.filter(|(_, row)| {
            // `Word counts` is a phrase, where a header would have `Word Counts` or `word counts`.
            let is_phrase = row.cell(0).starts_with(char::is_uppercase)
                && row.cell(1).starts_with(char::is_lowercase);
            row.cells().any(|cell| self.name(cell) >= Name::Usual) && !(self.spaced && is_phrase)
        });
        named.or(fitting.next().filter(|(index, _)| index + 1 == first)).map(|(index, _)| index)
    }

    /// Whether `row` has the width of a header of `data`, which may omit a column of row names.
    fn fits(&self, row: &Row, data: &[&Row]) -> bool {
        let (Some(first), width) = (data.first(), row.width()) else { return true };
        if !self.spaced {
            width + 1 >= first.width()
        } else if width + 1 == first.width() {
            width > 1 || first.cell(0) == "1" || self.name(row.cell(0)) >= Name::Usual
        } else {
            width >= first.width() && data.iter().any(|below| width <= below.width() + 1)
        }
    }

    /// Whether a row is a header of numbers: pandas' `0,1`, years as in `name,2024`, or one that
    /// the user has asked for.
    fn is_numeric_header(&self, index: usize) -> bool {
        let [row, below @ ..] = &self.rows[index..] else { return false };
        let (Some(next), corner) = (below.first(), row.cell(0)) else { return false };
        let from_zero = counts_from(row.cells().skip(usize::from(corner.is_empty()))) == Some(0);
        let unlike_data = corner.is_empty()
            || below.iter().all(|row| row.numbers() < row.width())
            || below.iter().any(|row| row.cell(0) == "0")
            || row.width() > 2 && next.cell(0) != "1";
        let heads_labels = corner.is_empty() || Name::of(corner) == Name::Label && corner.len() > 1;
        let has_years = row.numbers() > 0 && has_only_years(row);
        let is_position = |cell: &str| cell.parse().is_ok_and(|n| (1..=row.width()).contains(&n));
        (from_zero || row.cells == ["", "0"]) && unlike_data
            || has_years && (heads_labels || row.numbers() > 1 && !is_year(next.cell(0)))
            || row
                .cells()
                .any(|cell| self.tally.wants(cell) && is_number(cell) && !is_position(cell))
    }
}

fn has_only_years(row: &Row) -> bool {
    row.cells().all(|cell| !is_number(cell) || is_year(cell))
}

fn uncommented(comment: &Row, delimiter: Delimiter) -> Row {
    let text = comment.text.trim_start();
    // In `#,word,count` the mark heads the row numbers.
    let is_name = delimiter != Delimiter::Spaces && comment.cell(0).len() == 1;
    let text = if is_name { text } else { text.trim_start_matches(['#', '%', ' ']) };
    Row::new(comment.line, Splitter::new(delimiter).cells(text))
}
