//! From bytes to numbered lines, and from a line to its cells.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::failure::{Failure, Result};

const MAX_BYTES: u64 = 256 << 20;

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any line endings.
///
/// Anything else is taken for Latin-1. That may garble a label, but never a number.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Failure::file(path, error))? as u64 > MAX_BYTES {
        return Err(Failure::file(path, "a file may have at most 256 MB"));
    }
    let text = decode(bytes).filter(|text| !text.contains('\0'));
    let text =
        text.ok_or_else(|| Failure::file(path, "this is not a text file; save it as CSV"))?;
    Ok(text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(['\u{feff}', '\u{200b}', '\u{1a}'], ""))
}

fn decode(bytes: Vec<u8>) -> Option<String> {
    let (width, big_endian) = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => (4, false),
        [0, 0, ..] => (4, true),
        [0xFF, 0xFE, ..] | [_, 0, ..] => (2, false),
        [0xFE, 0xFF, ..] | [0, ..] => (2, true),
        _ => {
            let latin1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
            return Some(String::from_utf8(bytes).unwrap_or_else(|error| latin1(error.as_bytes())));
        }
    };
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes.chunks(width).map(|unit| {
        if big_endian { unit.iter().fold(0, append) } else { unit.iter().rev().fold(0, append) }
    });
    if width == 4 {
        units.map(char::from_u32).collect()
    } else {
        char::decode_utf16(units.map(|unit| unit as u16)).map(|result| result.ok()).collect()
    }
}

/// A line that holds something, with its number from 1.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) number: usize,
    pub(crate) text: &'a str,
}

/// Leaves out blank lines, rows of empty cells, and the `sep=;` hint of Excel.
pub(crate) fn split_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let blank = |text: &str| text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    let lines = (1..).zip(text.lines()).map(|(number, text)| Line { number, text });
    let is_hint = |line: &Line| line.number == 1 && line.text.starts_with("sep=");
    lines.filter(move |line| !blank(line.text) && !is_hint(line))
}

impl Line<'_> {
    /// The first of tab, semicolon, bar and comma that stands outside quotes.
    pub(crate) fn delimiter(&self) -> Option<u8> {
        let unquoted = || self.text.split('"').step_by(2);
        b"\t;|,"
            .iter()
            .copied()
            .find(|&byte| unquoted().any(|part| part.as_bytes().contains(&byte)))
    }

    /// The cells, unquoted and trimmed.
    pub(crate) fn cells(&self, delimiter: u8) -> Vec<String> {
        // Excel marks a number as text with a leading apostrophe, or as ="...".
        let clean = |cell: &str| {
            cell.trim().trim_start_matches(['\'', '=']).trim_matches('"').trim().to_owned()
        };
        if !self.text.contains('"') {
            return self.text.split(char::from(delimiter)).map(clean).collect();
        }
        let mut cells = vec![String::new()];
        let mut quoted = false;
        for character in self.text.chars() {
            match cells.last_mut() {
                Some(cell) if quoted || character != char::from(delimiter) => {
                    // A quote inside a bare cell, as in 5" disk, opens nothing.
                    quoted ^= character == '"'
                        && (cell.trim_start().starts_with('"') || cell.trim().is_empty());
                    cell.push(character);
                }
                _ => cells.push(String::new()),
            }
        }
        cells.iter().map(|cell| clean(cell)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_protect_delimiters() {
        let line = Line { number: 1, text: r#""a; ""b"", c" , 5" disk, "0,5""# };
        assert_eq!(line.cells(b','), [r#"a; ""b"", c"#, "5\" disk", "0,5"]);
        assert_eq!(Line { number: 1, text: r#""a;b",1"# }.delimiter(), Some(b','));
    }
}
