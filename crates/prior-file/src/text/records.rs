//! The lines that hold something, as rows of cells. A quoted line break joins lines.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use text_file::is_blank;

use super::dressing::{Dressing, hinted_delimiter, is_caption, is_factor, is_rule};
use super::lines::{Line, Lines};
use super::sniff;
use super::split::{Delimiter, Splitter};
use crate::cell::{Row, has_digit, is_error_value, is_number};
use crate::fault::Outcome;
use crate::tally::Tally;
use crate::warning::Doubt;

/// The most line breaks in one row.
const MAX_BREAKS: usize = 100;

pub(super) struct Records<R> {
    /// The rows that come next. At first they are the head of the file.
    pub(super) ahead: VecDeque<Row>,
    pub(super) dressing: Dressing,
    pub(super) delimiter: Delimiter,
    lines: Lines<R>,
    splitter: Splitter,
    /// Whether a line with a digit has gone by.
    in_data: bool,
}

impl<R: BufRead> Records<R> {
    pub(super) fn new(text: R, tally: &mut Tally) -> Outcome<Self> {
        let mut lines = Lines::new(text);
        let (mut head, is_whole) = lines.head()?;
        let dressing = Dressing::of(&head, is_whole);
        head.iter_mut().for_each(|line| dressing.strip(line));
        // The last line of a broken vector may have a single weight, and so no delimiter.
        let first = head.chunks(1).find(|one| one[0].may_be_data() && !is_factor(&one[0].text));
        let delimiter =
            sniff::delimiter(first.filter(|_| dressing.wrapped).unwrap_or(&head), tally)?;
        tally.expects_comma = delimiter == Delimiter::Byte(b';');
        let (ahead, splitter) = (VecDeque::new(), Splitter::new(delimiter));
        let mut records = Self { ahead, dressing, delimiter, lines, splitter, in_data: false };
        while records.ahead.len() < head.len()
            && let Some(row) = records.read(tally)?
        {
            records.ahead.push_back(row);
        }
        Ok(records)
    }

    pub(super) fn next(&mut self, tally: &mut Tally) -> io::Result<Option<Row>> {
        self.ahead.pop_front().map_or_else(|| self.read(tally), |row| Ok(Some(row)))
    }

    fn read(&mut self, tally: &mut Tally) -> io::Result<Option<Row>> {
        while let Some(mut line) = self.lines.next()? {
            self.dressing.strip(&mut line);
            if is_factor(&line.text) && !self.in_data {
                tally.doubt(line.number, Doubt::RoundedDisplay);
                continue;
            }
            let cells = self.splitter.quoted(&line.text);
            let cells = cells.map_or_else(|| self.close_quote(&line, tally), Ok)?;
            let is_empty = is_blank(&line.text) && cells.iter().all(|cell| is_blank(cell));
            // In a single column, dashes stand for a missing number.
            let is_gap = self.in_data && self.delimiter == Delimiter::None;
            let is_dressing = is_rule(&line.text) && !is_gap || is_caption(&line.text);
            if !(is_empty || is_dressing || cells.is_empty() || hinted_delimiter(&line).is_some()) {
                let is_marked = line.is_marked() && !is_error_value(&cells[0]);
                self.in_data |= !is_marked && has_digit(&line.text);
                return Ok(Some(Row { line: line.number, cells, text: line.text, is_marked }));
            }
        }
        Ok(None)
    }

    /// The cells of a line that leaves a quote open. The quote either encloses line breaks, or is
    /// part of a label.
    fn close_quote(&mut self, first: &Line, tally: &mut Tally) -> io::Result<Vec<String>> {
        let (alone, mut joined) = (self.splitter.literal(&first.text), first.text.clone());
        for skipped in 0..if first.is_marked() { 0 } else { MAX_BREAKS } {
            let Some(line) = self.lines.peek(skipped)? else { break };
            joined = joined + "\n" + &line.text;
            let closed = line.text.contains('"').then(|| self.splitter.quoted(&joined));
            let Some(cells) = closed.flatten() else { continue };
            let is_row = |row: &[String]| {
                row.len() >= cells.len().max(2)
                    && row.iter().any(|cell| is_number(cell) && !cell.contains('"'))
            };
            let others = joined.split('\n').skip(1).filter(|text| !text.is_empty());
            let mut are_rows = others.map(|text| is_row(&self.splitter.literal(text)));
            if is_row(&alone) && are_rows.clone().all(|is_row| is_row) {
                tally.doubt(first.number, Doubt::LoneQuote);
                break;
            } else if is_row(&alone) && are_rows.any(|is_row| is_row) {
                tally.doubt(first.number, Doubt::JoinedLines(line.number));
            }
            self.lines.ahead.drain(..=skipped);
            return Ok(cells);
        }
        Ok(alone)
    }
}
