//! From a line to its cells, by the parser of the `csv` crate.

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

pub(super) struct Splitter {
    delimiter: Delimiter,
    with_quotes: Reader,
    without_quotes: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Splitter {
    pub(super) fn new(delimiter: Delimiter) -> Self {
        let byte = match delimiter {
            Delimiter::Byte(byte) => byte,
            Delimiter::Spaces => b' ',
            Delimiter::None => 0,
        };
        let reader = |quoting| ReaderBuilder::new().delimiter(byte).quoting(quoting).build();
        let (with_quotes, without_quotes) = (reader(true), reader(false));
        Self { delimiter, with_quotes, without_quotes, bytes: Vec::new(), ends: Vec::new() }
    }

    /// The cells of `text` up to the last that holds something, unless a quote is left open.
    pub(super) fn quoted(&mut self, text: &str) -> Option<Vec<String>> {
        self.split(text, true)
    }

    /// The same, where a quote is a character like any other.
    pub(super) fn literal(&mut self, text: &str) -> Vec<String> {
        self.split(text, false).unwrap_or_default()
    }

    /// The cells of a line taken by itself.
    pub(super) fn cells(&mut self, text: &str) -> Vec<String> {
        self.quoted(text).unwrap_or_else(|| self.literal(text))
    }

    fn split(&mut self, text: &str, quoting: bool) -> Option<Vec<String>> {
        let text = self.tidied(text, quoting);
        if text.is_empty() {
            return Some(Vec::new());
        }
        let reader = if quoting { &mut self.with_quotes } else { &mut self.without_quotes };
        self.bytes.resize(text.len() + 1, 0);
        self.ends.resize(text.len() + 2, 0);
        reader.reset();
        let (.., written, ended) =
            reader.read_record(text.as_bytes(), &mut self.bytes, &mut self.ends);
        let (result, .., last) =
            reader.read_record(b"\n", &mut self.bytes[written..], &mut self.ends[ended..]);
        if result != ReadRecordResult::Record {
            return None;
        }
        let mut cells = Vec::new();
        let mut start = 0;
        for &end in &self.ends[..ended + last] {
            if end > start || self.delimiter != Delimiter::Spaces {
                cells.push(String::from_utf8_lossy(&self.bytes[start..end]).into_owned());
            }
            start = end;
        }
        while cells.pop_if(|cell| cell.trim().is_empty()).is_some() {}
        Some(cells)
    }

    /// Removes what CSV does not allow for: the frame of a drawn table, tabs among spaces, and a
    /// space or Excel's `=` before an opening quote.
    fn tidied<'a>(&self, text: &'a str, quoting: bool) -> Cow<'a, str> {
        let text = match self.delimiter {
            Delimiter::Spaces if text.contains('\t') => return text.replace('\t', " ").into(),
            // R heads its row names with an empty string, which must stay a cell.
            Delimiter::Spaces if text.starts_with("\"\" ") => {
                return text.replacen('"', "\" ", 1).into();
            }
            Delimiter::Byte(b'|') => {
                let inside = text.trim().strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
                let text = inside.unwrap_or(text);
                // Markdown escapes a bar in a cell.
                if text.contains("\\|") { text.replace("\\|", "¦").into() } else { text.into() }
            }
            _ => Cow::Borrowed(text),
        };
        let Delimiter::Byte(byte) = self.delimiter else { return text };
        if !quoting || !text.contains(" \"") && !text.contains("=\"") {
            return text;
        }
        let parts = text.split(char::from(byte)).map(|part| {
            let trimmed = part.trim_start_matches([' ', '=']);
            if trimmed.len() > 1 && trimmed.starts_with('"') { trimmed } else { part }
        });
        parts.collect::<Vec<_>>().join(&char::from(byte).to_string()).into()
    }
}
