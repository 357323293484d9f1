//! Priors as lines of text: tables with any delimiter, and rows of weights.
//!
//! | step | modules |
//! |---|---|
//! | lines, without brackets and rules | `lines`, `dressing` |
//! | the delimiter | `sniff`, `comma` |
//! | cells | `split`, `records`, `words` |
//! | titles, header and comments | `heading`, `comments` |
//! | messages | `vector`, or else `body` |

mod body;
mod comma;
mod comments;
mod dressing;
mod heading;
mod lines;
mod records;
mod sniff;
mod split;
mod vector;
mod words;

use std::io::BufRead;

use crate::cell::{Row, has_digit};
use crate::fault::{Outcome, PriorFault, excerpt};
use crate::tally::Tally;
use heading::Heading;
use records::Records;

pub(crate) fn read(text: impl BufRead, tally: &mut Tally) -> Outcome {
    let mut records = Records::new(text, tally)?;
    let heading = Heading::take(&mut records.ahead, records.delimiter, tally);
    // Where the rest are too few for a prior, `#up 50` is a message and no comment.
    let plain = || records.ahead.iter().filter(|row| !row.is_marked);
    let are_few = plain().count() < 2 && plain().all(|row| row.numbers() < 2);
    let is_tagged = |row: &Row| row.numbers() > 0 && row.unmarked().starts_with(|c| c != ' ');
    let sample = records.ahead.iter().filter(|row| !row.is_marked || are_few && is_tagged(row));
    let sample: Vec<Row> = sample.cloned().collect();
    if sample.is_empty() {
        return no_messages(&heading.rows);
    }
    if tally.choice.is_none() && vector::fits(heading.header.as_ref(), &sample, records.dressing) {
        vector::read(&heading, &sample, records, tally)
    } else {
        body::read(&heading, sample, records, tally)
    }
}

/// The fault of a file whose `rows` have no number. One row alone is a header.
fn no_messages(rows: &[Row]) -> Outcome {
    let last_cell = |row: &Row| excerpt(row.cell(row.width() - 1));
    match rows.iter().find(|row| has_digit(&last_cell(row))).or(rows.iter().skip(1).next_back()) {
        Some(row) => PriorFault::NotANumber(last_cell(row)).at(row.line),
        None => PriorFault::TooFewMessages(0).at(rows.first().map_or(1, |header| header.line)),
    }
}
