//! Tells a comment from a message whose label starts with `#` or `%`.

use crate::cell::{Row, is_number};
use crate::fault::excerpt;
use crate::table::Table;
use crate::warning::{Doubt, Doubts};

/// What the first cell of a message is like.
pub(super) struct Comments {
    /// Whether it is text, so that it may start with a mark.
    is_text: bool,
    most_words: usize,
    most_characters: usize,
    spaced: bool,
    column: usize,
    width: usize,
}

impl Comments {
    /// Judges by the first `rows` of `table`, whose cells may be `spaced`.
    pub(super) fn among(rows: &[Row], table: &Table, spaced: bool) -> Self {
        let labels = || rows.iter().map(|row| row.cell(0));
        Self {
            is_text: table.column.index > 0 && !labels().all(is_number),
            most_words: labels().map(|label| label.split(' ').count()).max().unwrap_or(0),
            most_characters: labels().map(|label| label.chars().count()).max().unwrap_or(0),
            spaced,
            column: table.column.index,
            width: table.width(),
        }
    }

    /// Whether a marked `row`, split from `text`, is a message, as `#up,5` is among text labels.
    /// Above the data, where it is not `in_data`, a comment may well end in a number.
    pub(super) fn is_message(
        &self,
        row: &Row,
        text: &str,
        in_data: bool,
        doubts: &mut Doubts,
    ) -> bool {
        let (label, text) = (row.cell(0), text.trim());
        let rest = label.trim_start_matches(['#', '%']);
        let weight = if self.column == 0 { rest } else { row.cell(self.column) };
        let has_weight = row.width() <= self.width && is_number(weight);
        let is_prose = self.spaced || text.contains(", ");
        let is_label = match rest {
            "" => !self.spaced || self.most_characters == 1,
            _ => {
                !rest.starts_with(' ') && (!is_prose || label.split(' ').count() <= self.most_words)
            }
        };
        if has_weight && self.is_text && is_label {
            // `#,5` can be nothing else.
            if self.spaced || !rest.is_empty() {
                doubts.add(row.line, Doubt::MarkedMessage(excerpt(text)));
            }
            return true;
        }
        // A spreadsheet fills a cell that is too narrow with marks, or writes an error value.
        let is_spoilt = in_data
            && self.column == 0
            && label.len() > 1
            && !label.contains(|c: char| c == ' ' || c.is_lowercase());
        let is_remark = !in_data && rest.starts_with(' ') && (is_prose || self.column == 0);
        if has_weight && !is_remark || is_spoilt {
            doubts.add(row.line, Doubt::Comment(excerpt(text)));
        }
        false
    }
}
