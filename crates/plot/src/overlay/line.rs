//! From a line of text to its cells.

const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Two or more spaces, so that a cell may hold single ones.
    Gaps,
    /// Any run of spaces and tabs.
    Spaces,
}

impl Delimiter {
    /// The likeliest first.
    pub(super) const ALL: [Self; 6] = [
        Self::Byte(b'\t'),
        Self::Byte(b';'),
        Self::Byte(b','),
        Self::Byte(b'|'),
        Self::Gaps,
        Self::Spaces,
    ];
}

pub(super) struct Line {
    pub(super) number: u64,
    /// Without the mark of a comment.
    pub(super) text: String,
    pub(super) is_comment: bool,
}

/// The lines that hold a letter or a digit, which leaves out empty rows and drawn rules.
pub(super) fn lines(text: &str) -> Vec<Line> {
    let (mut lines, mut rest) = (Vec::new(), text.lines().zip(1..).peekable());
    let has_odd_quotes = |text: &str| text.matches('"').count() % 2 == 1;
    while let Some((text, number)) = rest.next() {
        // A spreadsheet puts quotes around a comment that has a comma.
        let start = text.trim_start_matches([' ', '"']);
        let comment = COMMENT_MARKS.iter().find_map(|mark| start.strip_prefix(mark));
        let mut line = comment.unwrap_or(text).to_owned();
        // It also puts them around a cell of two lines.
        if comment.is_none()
            && has_odd_quotes(text)
            && let Some((next, _)) = rest.next_if(|(next, _)| has_odd_quotes(next))
        {
            line.extend([" ", next]);
        }
        if line.contains(char::is_alphanumeric) {
            lines.push(Line { number, text: line, is_comment: comment.is_some() });
        }
    }
    lines
}

impl Line {
    pub(super) fn cells(&self, delimiter: Delimiter) -> Vec<String> {
        match delimiter {
            Delimiter::Byte(byte) => split(&self.text, byte),
            Delimiter::Gaps => {
                let mut cells = split(&self.text.replace("  ", "\t").replace("\t ", "\t"), b'\t');
                cells.retain(|cell| !cell.is_empty());
                cells
            }
            Delimiter::Spaces => with_units(split(&self.text.replace('\t', " "), b' ')),
        }
    }
}

/// A line is split by itself, so that a stray quote cannot swallow the rest. Excel marks a number
/// as text with a leading apostrophe, or as `="..."`.
fn split(text: &str, delimiter: u8) -> Vec<String> {
    let bare = |cell: &str| cell.trim().trim_start_matches(['\'', '=']).trim_matches('"').into();
    if !text.contains('"') {
        return text.split(char::from(delimiter)).map(bare).collect();
    }
    // CSV allows no space before an opening quote, but people type one.
    let text = text.replace(", \"", ",\"");
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
    reader.headers().into_iter().flatten().map(bare).collect()
}

/// Makes cells of `words`, of which a unit or a remark in brackets belongs to the one before.
fn with_units(words: Vec<String>) -> Vec<String> {
    let (mut cells, mut is_open) = (Vec::<String>::new(), false);
    for word in words.into_iter().filter(|word| !word.is_empty()) {
        let is_unit = is_open || word.starts_with(['(', '[']) || word == "dB" || word == "%";
        is_open = (is_open || word.contains(['(', '['])) && !word.contains([')', ']']);
        match cells.last_mut() {
            Some(cell) if is_unit => cell.extend([" ", &word]),
            _ => cells.push(word),
        }
    }
    cells
}
