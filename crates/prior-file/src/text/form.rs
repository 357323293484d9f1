//! Whether a file is a table or a row of weights.

use super::body::Body;
use super::dressing::Dressing;
use super::heading::Heading;
use super::records::Record;
use super::row::Vector;
use super::split::Delimiter;
use super::top::{doubt_header, skip_title};
use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::tally::Tally;

pub(super) enum Form {
    Table(Body),
    Row(Vector),
}

impl Form {
    /// Judges by the `first` records of a file, and removes the titles and the header from them.
    pub(super) fn of(
        first: &mut Vec<Record>,
        delimiter: Delimiter,
        dressing: Dressing,
        choice: Option<&WeightsColumn>,
        tally: &mut Tally,
    ) -> Outcome<Self> {
        let heading = Heading::of(first, delimiter, choice);
        let above: Vec<Record> =
            first.drain(..heading.start).filter(|record| !record.marked).collect();
        let (header, data) = (heading.header.as_ref(), messages(first));
        if data.is_empty() {
            return Err(no_messages(&above));
        }
        let is_header =
            |record: &Record| header.is_some_and(|header| header.line == record.row.line);

        if let Some(vector) = Vector::of(header, &data, dressing).filter(|_| choice.is_none()) {
            if let Some(header) = header.filter(|_| heading.is_numeric) {
                doubt_header(header, &mut tally.doubts);
            }
            for title in above.iter().filter(|record| !is_header(record) || !vector.has_labels()) {
                let weight = (title.row.width() == 1).then(|| title.row.cell(0));
                skip_title(title, weight, &mut tally.doubts)?;
            }
            return Ok(Self::Row(vector));
        }
        // `a,` above `b,2` has lost its weight, or is a title from a spreadsheet.
        if let (Some(lone), Delimiter::Byte(byte)) = (above.last(), delimiter)
            && (lone.row.width(), data[0].row.width()) == (1, 2)
            && lone.text.ends_with(char::from(byte))
            && !lone.row.cell(0).contains(' ')
        {
            return Err(Stop::At(lone.row.line, PriorFault::TitleOrMessage));
        }
        let body = Body::new(&heading, &data, delimiter, choice, &mut tally.doubts)?;
        for title in above.iter().filter(|record| !is_header(record)) {
            body.skip(title, &mut tally.doubts)?;
        }
        tally.column = Some(body.table.column.clone());
        Ok(Self::Table(body))
    }

    pub(super) fn push(&mut self, record: Record, tally: &mut Tally) -> Outcome {
        match self {
            Self::Table(body) => body.push(record, tally),
            Self::Row(_) if record.marked => Ok(()),
            Self::Row(vector) => vector.push(&record.row, tally),
        }
    }
}

/// The records that are no comments. If those are too few for a prior, `#up 50` is one too.
fn messages(records: &[Record]) -> Vec<&Record> {
    let plain: Vec<&Record> = records.iter().filter(|record| !record.marked).collect();
    if plain.len() > 1 || plain.iter().any(|record| record.row.numbers() > 1) {
        return plain;
    }
    let is_tagged = |record: &Record| {
        let label = record.row.cell(0).trim_start_matches(['#', '%']);
        record.row.numbers() > 0 && label.starts_with(|c| c != ' ')
    };
    records.iter().filter(|record| !record.marked || is_tagged(record)).collect()
}

/// The fault of a file whose `records` have no number.
fn no_messages(records: &[Record]) -> Stop {
    let last_cell = |record: &Record| excerpt(record.row.cell(record.row.width() - 1));
    let has_digit = |record: &&Record| last_cell(record).contains(|c: char| c.is_ascii_digit());
    match records.iter().find(has_digit).or(records.iter().skip(1).next_back()) {
        Some(record) => Stop::At(record.row.line, PriorFault::NotANumber(last_cell(record))),
        None => Stop::At(
            records.first().map_or(1, |header| header.row.line),
            PriorFault::TooFewMessages(0),
        ),
    }
}
