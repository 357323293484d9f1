//! A table in text: settles its form on the first records, and then takes each record by it.

use super::comments::Comments;
use super::heading::Heading;
use super::records::Record;
use super::split::Delimiter;
use super::top::{Top, doubt_header, is_dated_title, skip_title};
use super::words::{Fold, counts_first};
use crate::cell::Row;
use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::table::{Sample, Table};
use crate::tally::Tally;
use crate::warning::{Doubt, Doubts};

pub(super) struct Body {
    pub(super) table: Table,
    comments: Comments,
    fold: Option<Fold>,
    counts_first: bool,
    /// The header as it was split, which `cat` of several files repeats.
    header: Option<Vec<String>>,
    /// The line of a first row that proved to be a title.
    title: Option<usize>,
    last_line: Option<usize>,
}

impl Body {
    /// `records` are the first that are surely or probably messages; there is at least one.
    pub(super) fn new(
        heading: &Heading,
        records: &[&Record],
        delimiter: Delimiter,
        choice: Option<&WeightsColumn>,
        doubts: &mut Doubts,
    ) -> Outcome<Self> {
        let spaced = delimiter == Delimiter::Spaces;
        let has_title = spaced && heading.header.is_none() && is_dated_title(records);
        let title = has_title.then(|| records[0].row.line);
        let records = &records[usize::from(has_title)..];

        let counts_first = spaced && counts_first(records.iter().map(|record| &record.text[..]));
        let mut rows: Vec<Row> = records.iter().map(|record| record.row.clone()).collect();
        let mut header = heading.header.clone();
        let fold = if spaced { Fold::of(header.as_ref(), &rows, counts_first) } else { None };
        if let Some(fold) = fold {
            for (row, record) in rows.iter_mut().zip(records) {
                fold.apply(row, record.text.starts_with(' '));
            }
            header.iter_mut().for_each(|header| fold.apply(header, false));
        }

        let top = Top { records, rows: &rows, delimiter };
        let is_sure = header.as_mut().is_some_and(|header| top.align(header, doubts));
        let sample = Sample { header: header.as_ref(), rows: &rows, counts_first };
        let table = Table::new(&sample, choice, doubts)?;
        match &header {
            None => top.check_first_row(table.column.index, doubts)?,
            Some(_) if is_sure => {}
            Some(header)
                if choice.is_some_and(|choice| {
                    choice.to_string().eq_ignore_ascii_case(header.cell(table.column.index))
                }) => {}
            Some(header) if heading.is_numeric => doubt_header(header, doubts),
            Some(header) => top.check_header(header, table.column.index, doubts)?,
        }
        let comments = Comments::among(&rows, &table, spaced);
        let header = heading.header.as_ref().map(|header| header.cells.clone());
        Ok(Self { table, comments, fold, counts_first, header, title, last_line: None })
    }

    /// Takes a record above the header or the data.
    pub(super) fn skip(&self, title: &Record, doubts: &mut Doubts) -> Outcome {
        let could_be_message = self.header.is_none() && title.row.width() <= self.table.width();
        skip_title(title, could_be_message.then(|| title.row.cell(self.table.column.index)), doubts)
    }

    pub(super) fn push(&mut self, record: Record, tally: &mut Tally) -> Outcome {
        let is_header =
            self.header.as_ref() == Some(&record.row.cells) && record.row.numbers() == 0;
        if is_header || self.title == Some(record.row.line) {
            return skip_title(&record, None, &mut tally.doubts);
        }
        let Record { mut row, text, marked } = record;
        if let Some(fold) = self.fold {
            fold.apply(&mut row, text.starts_with(' '));
        }
        let in_data = self.last_line.is_some();
        if marked && !self.comments.is_message(&row, &text, in_data, &mut tally.doubts) {
            return Ok(());
        }
        let column = self.table.column.index;
        if !self.counts_first && self.fold.is_some_and(|fold| fold.hides_number(&row, column)) {
            tally.doubts.add(row.line, Doubt::NumberInLabel(excerpt(row.cell(column))));
        }
        if self.last_line.replace(row.line) == Some(row.line) {
            return Err(Stop::At(row.line, PriorFault::LongLine));
        }
        self.table.push(&row, tally)
    }
}
