//! Finds the delimiter of a file.

use text_file::is_blank;

use super::comma;
use super::dressing::{hinted_delimiter, is_caption, is_factor};
use super::lines::Line;
use super::split::Delimiter::{self, Byte, Spaces};
use super::split::{COMMA, Splitter};
use super::words::counts_first;
use crate::cell::{has_digit, is_number, is_value};
use crate::fault::Outcome;
use crate::names::Name;
use crate::tally::Tally;

/// Those that are rarer in labels come first.
const CANDIDATES: [Delimiter; 7] =
    [Byte(b'\t'), Byte(b';'), Byte(b'|'), COMMA, Spaces, Byte(b':'), Byte(b'=')];

/// The first candidate that parts a number from the rest in most lines of `head`.
pub(super) fn delimiter(head: &[Line], tally: &mut Tally) -> Outcome<Delimiter> {
    let contents = contents(head);
    let mut data: Vec<&Line> = contents.iter().filter(|line| line.may_be_data()).collect();
    if data.is_empty() {
        data.extend(contents.iter().filter(|line| has_digit(&line.text)));
    }
    let last = data.last().copied().or(contents.iter().rfind(|line| !line.is_marked()));
    let occurs = |byte: &u8| last.is_some_and(|line| line.text.as_bytes().contains(byte));
    let hint = head.first().and_then(hinted_delimiter).filter(|&byte| byte != b' ');
    if data.is_empty() {
        return Ok((*b"\t;|,").into_iter().find(occurs).map_or(Delimiter::None, Byte));
    } else if let Some(byte) = hint.filter(occurs) {
        return Ok(Byte(byte));
    } else if data.iter().all(|line| line.text.trim_end().ends_with(" %") && is_number(&line.text))
    {
        return Ok(Delimiter::None);
    } else if data.len() > 1 && counts_first(data.iter().map(|line| line.text.as_str())) {
        return Ok(Spaces);
    }
    // Titles come first and may hold anything, so that the last lines count for more.
    let fits = CANDIDATES.map(|candidate| {
        let mut splitter = Splitter::new(candidate);
        let parted =
            data.iter().map(|line| parts(candidate, &splitter.cells(&line.text), &line.text));
        let at_end = |(count, run), parted| if parted { (count + 1, run + 1) } else { (count, 0) };
        (candidate, parted.fold((0, 0), at_end))
    });
    let first = |test: &dyn Fn(usize, usize) -> bool| {
        fits.into_iter().find(|&(_, (count, at_end))| test(count, at_end))
    };
    let most = first(&|count, _| 2 * count > data.len());
    let found = (most
        .filter(|&(candidate, (count, _))| candidate != Spaces || count == data.len()))
    .or(first(&|_, at_end| data.len() < 20 && at_end > 1))
    .or(most)
    .or(first(&|count, at_end| 2 * count == data.len() && at_end > 0));
    match found.map_or(Delimiter::None, |(candidate, _)| candidate) {
        COMMA => comma::settle(&data, header(&contents, data[0].number), tally),
        other => Ok(other),
    }
}

/// The last line up to `end` that has no digit, is a comment that says weights, or is pandas' `,0`.
fn header(contents: &[Line], end: usize) -> Option<&str> {
    let is_header = |line: &&Line| match line.is_marked() {
        true if line.text.contains(", ") => false,
        true => line.text.split([',', ' ']).any(|word| Name::of(word) >= Name::Usual),
        false => !has_digit(&line.text) || line.text.starts_with(",0"),
    };
    let header = contents.iter().filter(|line| line.number <= end).rfind(is_header)?;
    Some(header.text.trim_start_matches(['#', '%', ' ']))
}

/// Whether `candidate`, which splits `text` into `cells`, parts a number from the rest.
fn parts(candidate: Delimiter, cells: &[String], text: &str) -> bool {
    let has_value = cells.len() > 1 && cells.iter().any(|cell| is_value(cell));
    let Byte(byte) = candidate else { return has_value };
    let is_quoted = !has_odd_quotes(text)
        && !text.split('"').step_by(2).any(|part| part.as_bytes().contains(&byte));
    !is_quoted
        && match byte {
            // 12:30 is a time.
            b':' => has_value && cells.len() == 2 && !is_number(&cells[0]),
            _ => {
                has_value
                    || cells.len() == 1 && text.trim_end_matches(' ').ends_with(char::from(byte))
            }
        }
}

fn has_odd_quotes(text: &str) -> bool {
    text.matches('"').count() % 2 == 1
}

/// The lines of `head` that hold something, where those that a quote joins are one.
fn contents(head: &[Line]) -> Vec<Line> {
    let opens = |part: &str| part.is_empty() || part.ends_with(['\t', ';', '|', ',', ' ']);
    let (mut contents, mut rest) = (Vec::new(), head);
    while let [first, others @ ..] = rest {
        let is_open = has_odd_quotes(&first.text)
            && !first.is_marked()
            && first.text.rsplit('"').skip(1).any(opens);
        let close = others.iter().take(5).position(|line| is_open && has_odd_quotes(&line.text));
        let joined;
        (joined, rest) = rest.split_at(close.map_or(1, |index| index + 2));
        let text = joined.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join(" ");
        let is_dressing =
            is_caption(&text) || is_factor(&text) || hinted_delimiter(first).is_some();
        if !is_blank(&text) && !is_dressing {
            contents.push(Line { number: first.number, text });
        }
    }
    contents
}
