//! Priors as lines of text: tables with any delimiter, and rows of weights.
//!
//! | step | modules |
//! |---|---|
//! | lines, without brackets and rules | `lines`, `dressing` |
//! | the delimiter | `sniff`, `comma` |
//! | cells | `split`, `records`, `words` |
//! | titles, header and comments | `heading`, `top`, `comments` |
//! | messages | `form`, and then `body` or `row` |

mod body;
mod comma;
mod comments;
mod dressing;
mod form;
mod heading;
mod lines;
mod records;
mod row;
mod sniff;
mod split;
mod top;
mod words;

use std::io::BufRead;

use super::choice::WeightsColumn;
use super::fault::Outcome;
use super::tally::Tally;
use dressing::{Dressing, is_factor};
use form::Form;
use lines::Lines;
use records::Records;
use split::Delimiter;
use text_file::DecimalMark;

pub(super) fn read(
    text: impl BufRead,
    choice: Option<&WeightsColumn>,
    tally: &mut Tally,
) -> Outcome {
    let mut lines = Lines::new(text);
    let (head, whole) = lines.head()?;
    let dressing = Dressing::of(head, whole);
    let mut head = head.to_vec();
    head.iter_mut().for_each(|line| dressing.strip(line));
    // The last line of a broken row may have a single weight, and so no delimiter.
    let first_row = head
        .iter()
        .position(|line| line.has_digit() && !line.is_marked() && !is_factor(&line.text));
    let shown =
        first_row.filter(|_| dressing.wrapped).map_or(&head[..], |index| &head[index..=index]);
    let delimiter = sniff::delimiter(shown, choice.is_some(), &mut tally.doubts)?;
    if delimiter == Delimiter::Byte(b';') {
        tally.usual_mark = DecimalMark::Comma;
    }

    let mut records = Records::new(lines, dressing, delimiter);
    let mut first = Vec::new();
    while first.len() < head.len()
        && let Some(record) = records.next(&mut tally.doubts)?
    {
        first.push(record);
    }
    let mut form = Form::of(&mut first, delimiter, dressing, choice, tally)?;
    for record in first {
        form.push(record, tally)?;
    }
    while let Some(record) = records.next(&mut tally.doubts)? {
        form.push(record, tally)?;
    }
    Ok(())
}
