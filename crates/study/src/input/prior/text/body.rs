//! A table in text: settles its form on the first records, and then takes each record by it.

use super::heading::Heading;
use super::records::Record;
use super::split::Delimiter;
use super::words::{Fold, counts_first};
use crate::input::prior::cell::{Row, counts_from, is_meant_as_weight, is_number, is_year};
use crate::input::prior::choice::WeightsColumn;
use crate::input::prior::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::input::prior::names::Name;
use crate::input::prior::table::{Sample, Table};
use crate::input::prior::tally::Tally;
use crate::input::prior::warning::{Doubt, Doubts};

pub(super) struct Body {
    table: Table,
    delimiter: Delimiter,
    fold: Option<Fold>,
    counts_first: bool,
    /// The header as it was split, which `cat` of several files repeats.
    header: Option<Vec<String>>,
    /// Whether the first column has text, so that a label may start with `#` or `%`.
    starts_with_label: bool,
    /// The most words and characters in a label of the first rows.
    longest_label: (usize, usize),
    /// The line of a first row that proved to be a title.
    title: Option<usize>,
    /// The line of the last message, or 0.
    last_line: usize,
}

impl Body {
    /// `data` are the first records that are surely or probably messages; there is at least one.
    pub(super) fn new(
        heading: &Heading,
        data: &[&Record],
        delimiter: Delimiter,
        choice: Option<&WeightsColumn>,
        doubts: &mut Doubts,
    ) -> Outcome<Self> {
        let spaced = delimiter == Delimiter::Spaces;
        let title =
            (heading.header.is_none() && spaced && is_dated_title(data)).then(|| data[0].row.line);
        let data = &data[usize::from(title.is_some())..];
        let counts_first = spaced && counts_first(data.iter().map(|record| record.text.as_str()));
        let mut rows: Vec<Row> = data.iter().map(|record| record.row.clone()).collect();
        let mut header = heading.header.clone();
        let fold = if spaced { Fold::of(header.as_ref(), &rows, counts_first) } else { None };
        if let Some(fold) = fold {
            for (row, record) in rows.iter_mut().zip(data) {
                fold.apply(row, record.text.starts_with(' '));
            }
            header.iter_mut().for_each(|header| fold.apply(header, false));
        }
        let mut is_sure =
            choice.is_some() || header.as_ref().is_some_and(|header| header.cell(0).is_empty());
        if let Some(header) = header.as_mut().filter(|header| omits_row_names(header, &rows)) {
            header.cells.insert(0, String::new());
            is_sure |=
                header.width() > 2 || rows[0].cell(0) == "1" && data[0].text.starts_with('"');
        }
        let sample = Sample { header: header.as_ref(), rows: &rows, counts_first };
        let table = Table::new(&sample, choice, doubts)?;
        let labels = || rows.iter().map(|row| row.cell(0));
        let words = labels().map(|label| label.split(' ').count()).max().unwrap_or(0);
        let characters = labels().map(|label| label.chars().count()).max().unwrap_or(0);
        let body = Self {
            starts_with_label: table.column.index > 0 && !labels().all(is_number),
            longest_label: (words, characters),
            header: heading.header.as_ref().map(|header| header.cells.clone()),
            table,
            delimiter,
            fold,
            counts_first,
            title,
            last_line: 0,
        };
        match &header {
            Some(header) => body.check_header(header, heading.is_numeric, is_sure, doubts)?,
            None => body.check_first_row(data, &rows, doubts)?,
        }
        Ok(body)
    }

    pub(super) fn table(&self) -> &Table {
        &self.table
    }

    /// A header with no known name could be a message whose weight is a word.
    fn check_header(
        &self,
        header: &Row,
        is_numeric: bool,
        is_sure: bool,
        doubts: &mut Doubts,
    ) -> Outcome {
        let name = header.cell(self.table.column.index);
        let is_known = |index| match header.cell(index) {
            cell if index == self.table.column.index => Name::of(cell) != Name::Unknown,
            cell => Name::of(cell) == Name::Label && cell.len() > 1,
        };
        let is_sure = Name::of(name).says_weights() || is_sure;
        if !is_numeric && !is_sure && is_meant_as_weight(name) {
            return Err(Stop::At(header.line, PriorFault::NotANumber(excerpt(name))));
        }
        if !is_sure && (is_numeric || !(0..header.width()).any(is_known)) {
            doubts.add(header.line, Doubt::Header(excerpt(&header.cells.join(" "))));
        }
        Ok(())
    }

    /// With no header, the first row could be one, or a title.
    fn check_first_row(&self, data: &[&Record], rows: &[Row], doubts: &mut Doubts) -> Outcome {
        let ([first, second, ..], [row, others @ ..]) = (data, rows) else { return Ok(()) };
        let is_prose =
            |record: &&Record| record.text.split('"').step_by(2).any(|part| part.contains(", "));
        let words = |row: &Row| row.cell(0).split(' ').count();
        if self.delimiter == Delimiter::Byte(b',')
            && others.len() > 1
            && words(row) > 1
            && is_prose(first)
            && !data[1..].iter().any(is_prose)
        {
            return Err(Stop::At(row.line, PriorFault::TitleOrMessage));
        }
        let weight = |row: &Row| row.cell(self.table.column.index).to_owned();
        let stands_apart = self.starts_with_label
            && words(row) > 1
            && others.iter().all(|other| words(other) == 1)
            && (second.row.line > row.line + 1 || self.fold.is_some() && words(row) > 2);
        let like_pandas = row.cells == ["0", "1"] && second.row.cell(0) != "1";
        if is_year(&weight(row)) || stands_apart || like_pandas {
            doubts.add(row.line, Doubt::FirstMessage(excerpt(first.text.trim())));
        }
        Ok(())
    }

    /// Skips a record above the header or the data, unless it is a message with a fault.
    pub(super) fn skip_title(&self, record: &Record, doubts: &mut Doubts) -> Outcome {
        let (row, column) = (&record.row, self.table.column.index);
        let weight = row.cell(column);
        if self.header.is_none() && row.width() <= self.table.width() && is_meant_as_weight(weight)
        {
            return Err(Stop::At(row.line, PriorFault::NotANumber(excerpt(weight))));
        }
        doubts.add(row.line, Doubt::Title(excerpt(record.text.trim())));
        Ok(())
    }

    pub(super) fn push(&mut self, record: Record, tally: &mut Tally) -> Outcome {
        let Record { mut row, text, marked } = record;
        if self.header.as_ref() == Some(&row.cells) && row.numbers() == 0
            || self.title == Some(row.line)
        {
            tally.doubts.add(row.line, Doubt::Title(excerpt(text.trim())));
            return Ok(());
        }
        if let Some(fold) = self.fold {
            fold.apply(&mut row, text.starts_with(' '));
        }
        if marked && !self.is_message(&row, &text, &mut tally.doubts) {
            return Ok(());
        }
        let column = self.table.column.index;
        if !self.counts_first && self.fold.is_some_and(|fold| fold.hides_number(&row, column)) {
            tally.doubts.add(row.line, Doubt::NumberInLabel(excerpt(row.cell(column))));
        }
        if std::mem::replace(&mut self.last_line, row.line) == row.line {
            return Err(Stop::At(row.line, PriorFault::LongLine));
        }
        self.table.push(&row, tally)
    }

    /// Whether a row that starts with `#` or `%` is a message, as `#up,5` is among text labels.
    fn is_message(&self, row: &Row, text: &str, doubts: &mut Doubts) -> bool {
        let (label, column, text) = (row.cell(0), self.table.column.index, text.trim());
        let rest = label.trim_start_matches(['#', '%']);
        let fits = row.width() <= self.table.width()
            && is_number(if column == 0 { rest } else { row.cell(column) });
        let (words, characters) = self.longest_label;
        let spaced = self.delimiter == Delimiter::Spaces;
        let is_label = match rest {
            "" => !spaced || characters == 1,
            _ => {
                !rest.starts_with(' ')
                    && (label.split(' ').count() <= words || !spaced && !text.contains(", "))
            }
        };
        if fits && self.starts_with_label && is_label {
            // Under a header, and with a delimiter, `#,5` can be nothing else.
            if spaced || !rest.is_empty() {
                doubts.add(row.line, Doubt::MarkedMessage(excerpt(text)));
            }
            return true;
        }
        // A spreadsheet fills a cell that is too narrow with marks, or writes an error value.
        let is_spoilt = column == 0
            && self.last_line > 0
            && label.len() > 1
            && !label.contains(|c: char| c == ' ' || c.is_lowercase());
        let is_remark = text[1..].starts_with(' ')
            && !rest.is_empty()
            && self.last_line == 0
            && (spaced || text.contains(", ") || column == 0);
        if fits && !is_remark || is_spoilt {
            doubts.add(row.line, Doubt::Comment(excerpt(text)));
        }
        false
    }
}

/// Whether the first of `data` is a title such as `Word counts 2024`, above labels of one word.
fn is_dated_title(data: &[&Record]) -> bool {
    let [first, others @ ..] = data else { return false };
    others.len() > 1
        && first.row.cells.iter().any(|cell| is_year(cell))
        && others.iter().all(|other| other.row.width() < first.row.width())
}

/// R leaves the column of row names out of its header, and so does pandas on a screen.
fn omits_row_names(header: &Row, rows: &[Row]) -> bool {
    let is_numeric = |index| rows.iter().all(|row| is_number(row.cell(index)));
    let numbered = counts_from(rows.iter().map(|row| row.cell(0))).is_some();
    let fits_as_it_is = (0..header.width()).any(|index| {
        Name::of(header.cell(index)).says_weights() && is_numeric(index) && (index > 0 || !numbered)
    });
    let wider = rows.iter().filter(|row| row.width() == header.width() + 1).count();
    2 * wider > rows.len() && !header.cell(0).is_empty() && !fits_as_it_is
}
