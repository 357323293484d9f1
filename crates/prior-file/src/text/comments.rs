//! Tells a comment from a message whose label starts with `#` or `%`.

use crate::cell::{Row, is_number};
use crate::fault::excerpt;
use crate::table::Table;
use crate::tally::Tally;
use crate::warning::Doubt;

/// A test of whether a marked row is a comment, as `#up,5` among text labels is not. It goes by the
/// `sample` of a `table` whose cells may be `spaced`, and is told whether the data have begun:
/// above them, a comment may well end in a number.
pub(super) fn judge(
    sample: &[Row],
    &Table { column, width, .. }: &Table,
    spaced: bool,
) -> impl Fn(&Row, bool, &mut Tally) -> bool {
    let labels = || sample.iter().map(|row| row.cell(0));
    let are_text = column > 0 && !labels().all(is_number);
    let are_letters = labels().map(|label| label.chars().count()).max() == Some(1);
    let most_words = labels().map(|label| label.split(' ').count()).max().unwrap_or(0);
    move |row, in_data, tally| {
        let (label, rest) = (row.cell(0), row.unmarked());
        let weight = if column == 0 { rest } else { row.cell(column) };
        let has_weight = row.width() <= width && is_number(weight);
        let is_prose = spaced || row.text.trim().contains(", ");
        let is_label = match rest {
            "" => !spaced || are_letters,
            _ => !rest.starts_with(' ') && (!is_prose || label.split(' ').count() <= most_words),
        };
        let is_message = has_weight && are_text && is_label;
        let is_remark = !in_data && rest.starts_with(' ') && (is_prose || column == 0);
        // A spreadsheet fills a cell that is too narrow with marks, or writes an error value.
        let is_spoilt = label.len() > 1 && !label.contains(|c: char| c == ' ' || c.is_lowercase());
        // `#,5` can be nothing but a message.
        if is_message && (spaced || !rest.is_empty()) {
            tally.doubt(row.line, Doubt::MarkedMessage(excerpt(row.text.trim())));
        } else if !is_message && (has_weight && !is_remark || in_data && column == 0 && is_spoilt) {
            tally.doubt(row.line, Doubt::Comment(excerpt(row.text.trim())));
        }
        !is_message
    }
}
