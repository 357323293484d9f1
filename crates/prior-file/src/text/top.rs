//! The top of a table, where a title, a header and a message can look alike.

use super::records::Record;
use super::split::Delimiter;
use crate::cell::{Row, counts_from, is_meant_as_weight, is_number, is_year};
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::names::Name;
use crate::warning::{Doubt, Doubts};

/// The first messages of a table, of which there is at least one.
pub(super) struct Top<'a> {
    pub(super) records: &'a [&'a Record],
    /// Their cells, where a label is one.
    pub(super) rows: &'a [Row],
    pub(super) delimiter: Delimiter,
}

impl Top<'_> {
    /// Gives `header` a cell for the row names if it lacks one, and says whether its form shows
    /// that it is a header.
    pub(super) fn align(&self, header: &mut Row, doubts: &mut Doubts) -> bool {
        if !omits_row_names(header, self.rows) {
            return header.cell(0).is_empty();
        }
        header.cells.insert(0, String::new());
        let is_numbered = counts_from(self.rows.iter().map(|row| row.cell(0))).is_some();
        let is_quoted = self.records[0].text.starts_with('"');
        if !is_numbered && !is_quoted && self.rows[0].numbers() > 1 {
            doubts.add(header.line, Doubt::ShortHeader);
        }
        header.width() > 2 || is_numbered && is_quoted
    }

    /// A header with no known name could be a message whose weight, in `column`, is a word.
    pub(super) fn check_header(&self, header: &Row, column: usize, doubts: &mut Doubts) -> Outcome {
        let name = header.cell(column);
        let is_known = |index| match header.cell(index) {
            cell if index == column => Name::of(cell) != Name::Unknown,
            "n" => is_number(self.rows[0].cell(index)),
            cell => Name::of(cell) == Name::Label && cell.len() > 1,
        };
        if !Name::of(name).says_weights() && is_meant_as_weight(name) {
            return Err(Stop::At(header.line, PriorFault::NotANumber(excerpt(name))));
        }
        if !(0..header.width()).any(is_known) {
            doubt_header(header, doubts);
        }
        Ok(())
    }

    /// With no header, the first row could be one, or a title. The weights are in `column`.
    pub(super) fn check_first_row(&self, column: usize, doubts: &mut Doubts) -> Outcome {
        let ([first, records @ ..], [row, rows @ ..]) = (self.records, self.rows) else {
            return Ok(());
        };
        let Some(second) = rows.first() else { return Ok(()) };
        let is_prose =
            |record: &&Record| record.text.split('"').step_by(2).any(|part| part.contains(", "));
        let words =
            |row: &Row| if is_number(row.cell(0)) { 1 } else { row.cell(0).split(' ').count() };
        if self.delimiter == Delimiter::Byte(b',')
            && rows.len() > 1
            && words(row) > 1
            && is_prose(first)
            && !records.iter().any(is_prose)
        {
            return Err(Stop::At(row.line, PriorFault::TitleOrMessage));
        }
        let is_set_off =
            second.line > row.line + 1 || self.delimiter == Delimiter::Spaces && words(row) > 2;
        let like_title = is_set_off && words(row) > 1 && rows.iter().all(|other| words(other) == 1);
        let like_pandas = row.cells == ["0", "1"] && second.cell(0) != "1";
        if is_year(row.cell(column)) || like_title || like_pandas {
            doubts.add(row.line, Doubt::FirstMessage(excerpt(first.text.trim())));
        }
        Ok(())
    }
}

pub(super) fn doubt_header(header: &Row, doubts: &mut Doubts) {
    doubts.add(header.line, Doubt::Header(excerpt(&header.cells.join(" "))));
}

/// Skips a record above the data, unless it is a message whose `weight` is mistyped.
pub(super) fn skip_title(record: &Record, weight: Option<&str>, doubts: &mut Doubts) -> Outcome {
    if let Some(weight) = weight.filter(|weight| is_meant_as_weight(weight)) {
        return Err(Stop::At(record.row.line, PriorFault::NotANumber(excerpt(weight))));
    }
    doubts.add(record.row.line, Doubt::Title(excerpt(record.text.trim())));
    Ok(())
}

/// Whether the first of `data` is a title such as `Word counts 2024`, above labels of one word.
pub(super) fn is_dated_title(data: &[&Record]) -> bool {
    let [first, others @ ..] = data else { return false };
    others.len() > 1
        && first.row.cells.iter().any(|cell| is_year(cell))
        && others.iter().all(|other| other.row.width() < first.row.width())
}

/// R leaves the column of row names out of its header, and so does pandas on a screen.
fn omits_row_names(header: &Row, rows: &[Row]) -> bool {
    let is_numeric = |index| rows.iter().any(|row| is_number(row.cell(index)));
    let fits_only_as_it_is = (0..header.width()).any(|index| {
        Name::of(header.cell(index)).says_weights() && is_numeric(index) && !is_numeric(index + 1)
    });
    let wider = rows.iter().filter(|row| row.width() == header.width() + 1).count();
    2 * wider > rows.len() && !header.cell(0).is_empty() && !fits_only_as_it_is
}
