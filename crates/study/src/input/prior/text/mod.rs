//! Priors as lines of text: tables with any delimiter, and rows of weights.

mod body;
mod comma;
mod dressing;
mod heading;
mod lines;
mod records;
mod row;
mod sniff;
mod split;
mod words;

use std::io::BufRead;

use super::cell::is_meant_as_weight;
use super::choice::WeightsColumn;
use super::fault::{Outcome, PriorFault, Stop, excerpt};
use super::tally::Tally;
use super::warning::Doubt;
use crate::input::number::DecimalMark;
use body::Body;
use dressing::{Dressing, is_factor};
use heading::Heading;
use lines::Lines;
use records::{Record, Records};
use row::Vector;
use split::Delimiter;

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
    let mut take = form(&mut first, delimiter, dressing, choice, tally)?;
    for record in first {
        take(record, tally)?;
    }
    while let Some(record) = records.next(&mut tally.doubts)? {
        take(record, tally)?;
    }
    Ok(())
}

/// What hands the messages of a record to the tally.
type Form = Box<dyn FnMut(Record, &mut Tally) -> Outcome>;

/// Judges by the `first` records of a file, and removes the titles and the header from them.
fn form(
    first: &mut Vec<Record>,
    delimiter: Delimiter,
    dressing: Dressing,
    choice: Option<&WeightsColumn>,
    tally: &mut Tally,
) -> Outcome<Form> {
    let heading = Heading::of(first, delimiter, choice);
    let above: Vec<Record> = first.drain(..heading.start).collect();
    let header = heading.header.as_ref();
    let mut data: Vec<&Record> = first.iter().filter(|record| !record.marked).collect();
    if data.len() < 2 && data.iter().all(|record| record.row.numbers() < 2) {
        let is_tagged = |record: &&Record| {
            record.row.numbers() > 0
                && record.row.cell(0).len() > 1
                && !record.text.trim_start()[1..].starts_with(' ')
        };
        data = first.iter().filter(|record| !record.marked || is_tagged(record)).collect();
    }
    if data.is_empty() {
        let fault = above.iter().rfind(|record| !record.marked).filter(|_| above.len() > 1);
        return Err(match fault.map(|record| &record.row) {
            Some(row) => {
                Stop::At(row.line, PriorFault::NotANumber(excerpt(row.cell(row.width() - 1))))
            }
            None => Stop::At(
                above.last().map_or(1, |record| record.row.line),
                PriorFault::TooFewMessages(0),
            ),
        });
    }
    let is_header = |record: &Record| header.is_some_and(|header| header.line == record.row.line);
    let unmarked = above.iter().filter(|record| !record.marked);

    if let Some(mut vector) = Vector::of(header, &data, dressing).filter(|_| choice.is_none()) {
        if let Some(header) = header.filter(|_| heading.is_numeric) {
            tally.doubts.add(header.line, Doubt::Header(excerpt(&header.cells.join(" "))));
        }
        for record in unmarked.filter(|record| !is_header(record) || !vector.has_labels()) {
            if let Some(cell) = record
                .row
                .cells
                .iter()
                .find(|cell| record.row.width() == 1 && is_meant_as_weight(cell))
            {
                return Err(Stop::At(record.row.line, PriorFault::NotANumber(excerpt(cell))));
            }
            tally.doubts.add(record.row.line, Doubt::Title(excerpt(record.text.trim())));
        }
        return Ok(Box::new(
            move |record, tally| {
                if record.marked { Ok(()) } else { vector.push(&record.row, tally) }
            },
        ));
    }
    // `a,` above `b,2` has lost its weight, or is a title from a spreadsheet.
    if let (Some(lone), Delimiter::Byte(byte)) = (unmarked.clone().next_back(), delimiter)
        && lone.row.width() == 1
        && data[0].row.width() == 2
        && lone.text.ends_with(char::from(byte))
        && !lone.row.cell(0).contains(' ')
    {
        return Err(Stop::At(lone.row.line, PriorFault::TitleOrMessage));
    }
    let mut body = Body::new(&heading, &data, delimiter, choice, &mut tally.doubts)?;
    for title in unmarked.filter(|record| !is_header(record)) {
        body.skip_title(title, &mut tally.doubts)?;
    }
    tally.column = Some(body.table().column.clone());
    Ok(Box::new(move |record, tally| body.push(record, tally)))
}
