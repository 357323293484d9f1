//! Numbered lines, with a look at those to come.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use crate::cell::has_digit;

/// A longer line comes in pieces, so that a row of 10^7 weights is never held whole.
const PIECE_BYTES: usize = 1 << 18;

/// The head of a file ends after this many lines that could be data, or this many bytes.
const HEAD_ROWS: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    /// From 1. The pieces of a long line share it.
    pub(super) number: usize,
    pub(super) text: String,
}

impl Line {
    /// Whether it starts as a comment does.
    pub(super) fn is_marked(&self) -> bool {
        self.text.trim_start().starts_with(['#', '%'])
    }

    pub(super) fn may_be_data(&self) -> bool {
        has_digit(&self.text) && !self.is_marked()
    }
}

pub(super) struct Lines<R> {
    text: R,
    pub(super) ahead: VecDeque<Line>,
    next_number: usize,
    /// The start of the next piece of a long line.
    rest: Vec<u8>,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(text: R) -> Self {
        Self { text, ahead: VecDeque::new(), next_number: 1, rest: Vec::new() }
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.read(), |line| Ok(Some(line)))
    }

    /// The line that comes after `skipped` others.
    pub(super) fn peek(&mut self, skipped: usize) -> io::Result<Option<&Line>> {
        while self.ahead.len() <= skipped
            && let Some(line) = self.read()?
        {
            self.ahead.push_back(line);
        }
        Ok(self.ahead.get(skipped))
    }

    /// The lines by which the form of the file is judged, and whether they are all of it.
    pub(super) fn head(&mut self) -> io::Result<(Vec<Line>, bool)> {
        let (mut head, mut rows, mut bytes) = (Vec::new(), 0, 0);
        while let Some(line) = self.peek(head.len())? {
            if rows == HEAD_ROWS || bytes >= HEAD_BYTES {
                return Ok((head, false));
            }
            (rows, bytes) = (rows + usize::from(line.may_be_data()), bytes + line.text.len() + 1);
            head.push(line.clone());
        }
        Ok((head, true))
    }

    fn read(&mut self) -> io::Result<Option<Line>> {
        let (mut bytes, number) = (std::mem::take(&mut self.rest), self.next_number);
        let count = self.text.by_ref().take(PIECE_BYTES as u64).read_until(b'\n', &mut bytes)?;
        if bytes.is_empty() {
            return Ok(None);
        }
        if bytes.pop_if(|byte| *byte == b'\n').is_some() || count < PIECE_BYTES {
            self.next_number += 1;
        } else if let Some(end) =
            b"\t; ,".iter().find_map(|delimiter| bytes.iter().rposition(|byte| byte == delimiter))
        {
            self.rest = bytes.split_off(end + 1);
        }
        Ok(Some(Line { number, text: String::from_utf8_lossy(&bytes).into_owned() }))
    }
}
