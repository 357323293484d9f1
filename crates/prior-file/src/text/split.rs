//! From a line to its cells. Quotes are left to the parser of the `csv` crate.

use std::borrow::Cow;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

/// What parts the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// A line is one cell.
    None,
}

pub(super) const COMMA: Delimiter = Delimiter::Byte(b',');

pub(super) struct Splitter {
    byte: u8,
    reader: Reader,
}

impl Splitter {
    pub(super) fn new(delimiter: Delimiter) -> Self {
        let byte = match delimiter {
            Delimiter::Byte(byte) => byte,
            Delimiter::Spaces => b' ',
            Delimiter::None => 0,
        };
        Self { byte, reader: ReaderBuilder::new().delimiter(byte).build() }
    }

    /// The cells of a line taken by itself.
    pub(super) fn cells(&mut self, text: &str) -> Vec<String> {
        self.quoted(text).unwrap_or_else(|| self.literal(text))
    }

    /// The cells of `text`, where a quote is a character like any other.
    pub(super) fn literal(&self, text: &str) -> Vec<String> {
        self.collect(self.tidied(text).split(char::from(self.byte)))
    }

    /// The cells of `text`, unless a quote is left open.
    pub(super) fn quoted(&mut self, text: &str) -> Option<Vec<String>> {
        if !text.contains('"') {
            return Some(self.literal(text));
        }
        // CSV allows no space or Excel's `=` before an opening quote.
        let mut line = String::new();
        for part in self.tidied(text).split_inclusive(char::from(self.byte)) {
            let trimmed = part.trim_start_matches([' ', '=']);
            let opens = trimmed.starts_with('"')
                && trimmed.trim_end_matches(char::from(self.byte)).len() > 1;
            line += if opens && self.byte != 0 { trimmed } else { part };
        }
        line += "\n";
        let (mut bytes, mut ends) = (vec![0; line.len()], vec![0; line.len() + 1]);
        self.reader.reset();
        let (result, .., count) =
            self.reader.read_record(line.as_bytes(), &mut bytes, &mut ends[1..]);
        let cells = ends[..=count].array_windows().map(|&[start, end]| &bytes[start..end]);
        (result == ReadRecordResult::Record)
            .then(|| self.collect(cells.map(String::from_utf8_lossy)))
    }

    /// The `cells` up to the last that holds something.
    fn collect(&self, cells: impl Iterator<Item: Into<String>>) -> Vec<String> {
        let mut cells: Vec<String> = cells.map(Into::into).collect();
        cells.retain(|cell| !cell.is_empty() || self.byte != b' ');
        while cells.pop_if(|cell| cell.trim().is_empty()).is_some() {}
        cells
    }

    /// Removes tabs among spaces, and the frame of a drawn table.
    fn tidied<'a>(&self, text: &'a str) -> Cow<'a, str> {
        match self.byte {
            b' ' if text.contains('\t') => text.replace('\t', " ").into(),
            // R heads its row names with an empty string, which must stay a cell.
            b' ' if text.starts_with("\"\" ") => text.replacen('"', "\" ", 1).into(),
            // Markdown escapes a bar in a cell.
            b'|' => {
                let inside = text.trim().strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
                inside.unwrap_or(text).replace("\\|", "¦").into()
            }
            _ => text.into(),
        }
    }
}
