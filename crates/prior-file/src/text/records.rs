//! The lines that hold something, as cells. A quoted line break joins lines.

use std::io::{self, BufRead};

use super::dressing::{Dressing, hinted_delimiter, is_caption, is_factor, is_rule};
use super::lines::{Line, Lines};
use super::split::{Delimiter, Splitter};
use crate::cell::{Row, is_error_value, is_number};
use crate::warning::{Doubt, Doubts};
use text_file::is_blank;

/// The most line breaks in one record.
const MAX_BREAKS: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) row: Row,
    /// Its first line.
    pub(super) text: String,
    /// Whether it starts as a comment does.
    pub(super) marked: bool,
}

pub(super) struct Records<R> {
    lines: Lines<R>,
    dressing: Dressing,
    delimiter: Delimiter,
    splitter: Splitter,
    /// Whether a line with a digit has gone by.
    in_data: bool,
}

impl<R: BufRead> Records<R> {
    pub(super) fn new(lines: Lines<R>, dressing: Dressing, delimiter: Delimiter) -> Self {
        Self { lines, dressing, delimiter, splitter: Splitter::new(delimiter), in_data: false }
    }

    pub(super) fn next(&mut self, doubts: &mut Doubts) -> io::Result<Option<Record>> {
        while let Some(mut line) = self.lines.next()? {
            self.dressing.strip(&mut line);
            if is_factor(&line.text) && !self.in_data {
                doubts.add(line.number, Doubt::RoundedDisplay);
                continue;
            }
            let cells = match self.splitter.quoted(&line.text) {
                Some(cells) => cells,
                None => self.close_quote(&line, doubts)?,
            };
            let is_empty = is_blank(&line.text) && cells.iter().all(|cell| is_blank(cell));
            // In a single column, dashes stand for a missing number.
            let is_gap = self.in_data && self.delimiter == Delimiter::None;
            let is_dressing = is_rule(&line.text) && !is_gap
                || is_caption(&line.text)
                || hinted_delimiter(&line).is_some();
            if is_empty || is_dressing || cells.is_empty() {
                continue;
            }
            let marked = line.is_marked() && !is_error_value(&cells[0]);
            self.in_data |= !marked && line.has_digit();
            let row = Row { line: line.number, cells };
            return Ok(Some(Record { row, text: line.text, marked }));
        }
        Ok(None)
    }

    /// The cells of a line that leaves a quote open. The quote either encloses line breaks, or is
    /// part of a label.
    fn close_quote(&mut self, first: &Line, doubts: &mut Doubts) -> io::Result<Vec<String>> {
        let alone = self.splitter.literal(&first.text);
        let mut joined = first.text.clone();
        let mut others = Vec::new();
        for skipped in 0..if first.is_marked() { 0 } else { MAX_BREAKS } {
            let Some(line) = self.lines.peek(skipped)? else { break };
            joined = joined + "\n" + &line.text;
            others
                .extend(Some(self.splitter.literal(&line.text)).filter(|_| !line.text.is_empty()));
            let closed = line.text.contains('"').then(|| self.splitter.quoted(&joined));
            let Some(cells) = closed.flatten() else { continue };
            let is_row = |row: &Vec<String>| {
                row.len() >= cells.len().max(2)
                    && row.iter().any(|cell| is_number(cell) && !cell.contains('"'))
            };
            if is_row(&alone) && others.iter().all(is_row) {
                doubts.add(first.number, Doubt::LoneQuote);
                break;
            }
            if is_row(&alone) && others.iter().any(is_row) {
                doubts.add(first.number, Doubt::JoinedLines(line.number));
            }
            for _ in 0..=skipped {
                self.lines.next()?;
            }
            return Ok(cells);
        }
        Ok(alone)
    }
}
