//! Finds the delimiter of a file.

use super::comma::{self, COMMA};
use super::dressing::{hinted_delimiter, is_caption, is_factor};
use super::lines::Line;
use super::split::{Delimiter, Splitter};
use super::words::counts_first;
use crate::cell::{is_number, is_value};
use crate::fault::Outcome;
use crate::names::Name;
use crate::warning::Doubts;
use text_file::is_blank;

/// Those that are rarer in labels come first.
const CANDIDATES: [Delimiter; 7] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    COMMA,
    Delimiter::Spaces,
    Delimiter::Byte(b':'),
    Delimiter::Byte(b'='),
];

/// The first candidate that parts a number from the rest in most lines of `head`. If the user has
/// `chosen` a column, the file has columns.
pub(super) fn delimiter(head: &[Line], chosen: bool, doubts: &mut Doubts) -> Outcome<Delimiter> {
    let contents = contents(head);
    let (marked, plain): (Vec<&Line>, Vec<&Line>) =
        contents.iter().partition(|line| line.is_marked());
    let (mut data, words): (Vec<&Line>, Vec<&Line>) =
        plain.iter().partition(|line| line.has_digit());
    if data.is_empty() {
        data = marked.into_iter().filter(|line| line.has_digit()).collect();
    }
    let Some(last) = data.last() else {
        let occurs =
            |byte: &u8| words.last().is_some_and(|line| line.text.as_bytes().contains(byte));
        return Ok(b"\t;|,".iter().copied().find(occurs).map_or(Delimiter::None, Delimiter::Byte));
    };
    if let Some(byte) = head.first().and_then(hinted_delimiter)
        && byte != b' '
        && last.text.as_bytes().contains(&byte)
    {
        return Ok(Delimiter::Byte(byte));
    }
    // The header has no digit, or is a comment that says weights, or starts with an empty cell.
    let is_header = |line: &&Line| match line.is_marked() {
        true => {
            !line.text.contains(", ")
                && line.text.split([',', ' ']).any(|word| Name::of(word) >= Name::Usual)
        }
        false => !line.has_digit() || line.text.starts_with(",0"),
    };
    let above = contents.iter().take_while(|line| line.number <= data[0].number);
    let header =
        above.filter(is_header).last().map(|line| line.text.trim_start_matches(['#', '%', ' ']));
    if data.iter().all(|line| line.text.trim_end().ends_with(" %") && is_number(&line.text)) {
        return Ok(Delimiter::None);
    }
    if data.len() > 1 && counts_first(data.iter().map(|line| line.text.as_str())) {
        return Ok(Delimiter::Spaces);
    }
    // Titles come first and may hold anything, so that the last lines count for more.
    let fits = CANDIDATES.map(|candidate| (candidate, parted(candidate, &data)));
    let count = |parted: &[bool]| parted.iter().filter(|&&parted| parted).count();
    let most = fits.iter().find(|(_, parted)| 2 * count(parted) > data.len());
    let at_end =
        || fits.iter().find(|(_, parted)| data.len() < 20 && parted.ends_with(&[true, true]));
    let half = || {
        fits.iter().find(|(_, parted)| 2 * count(parted) == data.len() && parted.ends_with(&[true]))
    };
    let outranks = |(candidate, parted): &&(Delimiter, Vec<bool>)| {
        *candidate != Delimiter::Spaces || count(parted) == data.len()
    };
    match most
        .filter(outranks)
        .or_else(at_end)
        .or(most)
        .or_else(half)
        .map(|&(candidate, _)| candidate)
    {
        Some(COMMA) => comma::settle(&data, header, chosen, doubts),
        found => Ok(found.unwrap_or(Delimiter::None)),
    }
}

/// For each line, whether `candidate` parts a number from the rest.
fn parted(candidate: Delimiter, data: &[&Line]) -> Vec<bool> {
    let mut splitter = Splitter::new(candidate);
    let parts = |line: &&Line| {
        let cells = splitter.cells(&line.text);
        let is_parted = match candidate {
            // 12:30 is a time.
            Delimiter::Byte(b':') => cells.len() == 2 && !is_number(&cells[0]),
            Delimiter::Byte(byte) => {
                cells.len() > 1 || line.text.trim_end_matches(' ').ends_with(char::from(byte))
            }
            _ => cells.len() > 1,
        };
        let is_quoted = |byte: u8| {
            let parts = || line.text.split('"');
            parts().count() % 2 == 1
                && !parts().step_by(2).any(|part| part.as_bytes().contains(&byte))
        };
        is_parted
            && !matches!(candidate, Delimiter::Byte(byte) if is_quoted(byte))
            && (cells.len() == 1 || cells.iter().any(|cell| is_value(cell)))
    };
    data.iter().map(parts).collect()
}

/// The lines of `head` that hold something, where those that a quote joins are one.
fn contents(head: &[Line]) -> Vec<Line> {
    let has_odd_quotes = |line: &Line| line.text.matches('"').count() % 2 == 1;
    let opens_quote = |line: &Line| {
        let parts: Vec<&str> = line.text.split('"').collect();
        let opens = |part: &&str| part.is_empty() || part.ends_with(['\t', ';', '|', ',', ' ']);
        has_odd_quotes(line) && !line.is_marked() && parts[..parts.len() - 1].iter().any(opens)
    };
    let (mut contents, mut rest) = (Vec::new(), head);
    while let [first, others @ ..] = rest {
        let close = opens_quote(first).then(|| others.iter().take(5).position(has_odd_quotes));
        let joined;
        (joined, rest) = rest.split_at(close.flatten().map_or(1, |index| index + 2));
        let text = joined.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join(" ");
        if !is_blank(&text)
            && !is_caption(&text)
            && !is_factor(&text)
            && hinted_delimiter(first).is_none()
        {
            contents.push(Line { number: first.number, text });
        }
    }
    contents
}
