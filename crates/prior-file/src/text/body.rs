//! A table in text: settles its form on the first rows, and then takes each row by it.

use std::io::BufRead;

use super::comments;
use super::heading::{Heading, doubt_header, skip_title};
use super::records::Records;
use super::split::{COMMA, Delimiter};
use super::words::{Fold, counts_first};
use crate::cell::{Row, counts_from, is_meant_as_weight, is_number, is_year};
use crate::fault::{Outcome, PriorFault, excerpt};
use crate::names::Name;
use crate::table::Table;
use crate::tally::Tally;
use crate::warning::Doubt;

/// The `sample` has the first rows that are surely or probably messages, and is not empty.
pub(super) fn read(
    heading: &Heading,
    mut sample: Vec<Row>,
    mut records: Records<impl BufRead>,
    tally: &mut Tally,
) -> Outcome {
    let (delimiter, mut header) = (records.delimiter, heading.header.clone());
    let spaced = delimiter == Delimiter::Spaces;
    // `a,` above `b,2` has lost its weight, or is a title from a spreadsheet.
    if let (Some(lone), Delimiter::Byte(byte)) = (heading.rows.last(), delimiter)
        && (lone.width(), sample[0].width()) == (1, 2)
        && lone.text.ends_with(char::from(byte))
        && !lone.cell(0).contains(' ')
    {
        return PriorFault::TitleOrMessage.at(lone.line);
    }
    // `Word counts 2024` above labels of one word is a title.
    let is_dated = sample[0].cells().any(is_year)
        && sample.len() > 2
        && sample[1..].iter().all(|row| row.width() < sample[0].width());
    let title = (spaced && header.is_none() && is_dated).then(|| sample.remove(0).line);

    let counts_first = spaced && counts_first(sample.iter().map(|row| row.text.as_str()));
    let fold = if spaced { Fold::of(header.as_ref(), &sample, counts_first) } else { None };
    if let Some(fold) = fold {
        sample.iter_mut().chain(&mut header).for_each(|row| fold.apply(row));
    }
    let is_sure = header.as_mut().is_some_and(|header| align(header, &sample, tally));
    let table = Table::new(header.as_ref(), &sample, counts_first, tally)?;
    let column = table.column;
    match &header {
        None => check_first_row(&sample, column, delimiter, tally)?,
        Some(header) if is_sure || tally.wants(header.cell(column)) => {}
        Some(header) if heading.is_numeric => doubt_header(header, tally),
        Some(header) => check_header(header, &sample[0], column, tally)?,
    }
    for title in heading.titles(header.as_ref()) {
        let may_be_message = header.is_none() && title.width() <= table.width;
        skip_title(title, may_be_message.then(|| title.cell(column)), tally)?;
    }

    let is_comment = comments::judge(&sample, &table, spaced);
    let mut last_line = None;
    while let Some(mut row) = records.next(tally)? {
        // `cat` of several files repeats the header.
        let is_header = heading.header.as_ref().is_some_and(|header| header.cells == row.cells);
        if is_header && row.numbers() == 0 || title == Some(row.line) {
            skip_title(&row, None, tally)?;
            continue;
        }
        fold.inspect(|fold| fold.apply(&mut row));
        if row.is_marked && is_comment(&row, last_line.is_some(), tally) {
            continue;
        }
        if !counts_first && fold.is_some_and(|fold| fold.hides_number(&row, column)) {
            tally.doubt(row.line, Doubt::NumberInLabel(excerpt(row.cell(column))));
        }
        if last_line.replace(row.line) == Some(row.line) {
            return PriorFault::LongLine.at(row.line);
        }
        table.push(&row, tally)?;
    }
    Ok(())
}

/// Gives `header` a cell for the row names, which R leaves out, and so does pandas on a screen.
/// Says whether its form shows that it is a header.
fn align(header: &mut Row, sample: &[Row], tally: &mut Tally) -> bool {
    let is_numeric = |index| sample.iter().any(|row| is_number(row.cell(index)));
    let fits_only_as_it_is = header.cells().enumerate().any(|(index, cell)| {
        Name::of(cell).says_weights() && is_numeric(index) && !is_numeric(index + 1)
    });
    let wider = sample.iter().filter(|row| row.width() == header.width() + 1).count();
    if 2 * wider <= sample.len() || header.cell(0).is_empty() || fits_only_as_it_is {
        return header.cell(0).is_empty();
    }
    header.cells.insert(0, String::new());
    let is_numbered = counts_from(sample.iter().map(|row| row.cell(0))).is_some();
    let is_quoted = sample[0].text.starts_with('"');
    if !is_numbered && !is_quoted && sample[0].numbers() > 1 {
        tally.doubt(header.line, Doubt::ShortHeader);
    }
    header.width() > 2 || is_numbered && is_quoted
}

/// A header with no known name could be a message whose weight, in `column`, is a word.
fn check_header(header: &Row, below: &Row, column: usize, tally: &mut Tally) -> Outcome {
    let name = header.cell(column);
    if !Name::of(name).says_weights() && is_meant_as_weight(name) {
        return PriorFault::NotANumber(excerpt(name)).at(header.line);
    }
    let is_known = |(index, cell)| match cell {
        _ if index == column => Name::of(cell) != Name::Unknown,
        "n" => is_number(below.cell(index)),
        _ => Name::of(cell) == Name::Label && cell.len() > 1,
    };
    if !header.cells().enumerate().any(is_known) {
        doubt_header(header, tally);
    }
    Ok(())
}

/// With no header, the first row could be one, or a title. The weights are in `column`.
fn check_first_row(rows: &[Row], column: usize, parts: Delimiter, tally: &mut Tally) -> Outcome {
    let [first, others @ ..] = rows else { return Ok(()) };
    let Some(second) = others.first() else { return Ok(()) };
    let words = |row: &Row| if is_number(row.cell(0)) { 1 } else { row.cell(0).split(' ').count() };
    let is_prose = |row: &Row| row.text.split('"').step_by(2).any(|part| part.contains(", "));
    let alone_is_prose = others.len() > 1 && is_prose(first) && !others.iter().any(is_prose);
    if parts == COMMA && words(first) > 1 && alone_is_prose {
        return PriorFault::TitleOrMessage.at(first.line);
    }
    let is_set_off = second.line > first.line + 1 || parts == Delimiter::Spaces && words(first) > 2;
    let like_title = is_set_off && words(first) > 1 && others.iter().all(|row| words(row) == 1);
    let like_pandas = first.cells == ["0", "1"] && second.cell(0) != "1";
    if is_year(first.cell(column)) || like_title || like_pandas {
        tally.doubt(first.line, Doubt::FirstMessage(excerpt(first.text.trim())));
    }
    Ok(())
}
