//! A comma that seems to part cells may be a decimal mark: in `0,25` alone, or in `idle 0,25`.

use super::lines::Line;
use super::split::{Delimiter, Splitter};
use crate::cell::counts_from;
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::names::Name;
use crate::warning::{Doubt, Doubts};
use text_file::DecimalMark;

pub(super) const COMMA: Delimiter = Delimiter::Byte(b',');

/// The delimiter of `data`, most of whose lines have a comma. If the user has `chosen` a column,
/// the file has columns.
pub(super) fn settle(
    data: &[&Line],
    header: Option<&str>,
    chosen: bool,
    doubts: &mut Doubts,
) -> Outcome<Delimiter> {
    if header.is_some_and(|header| header.trim_end_matches(',').contains(',')) {
        return Ok(COMMA);
    }
    let texts: Vec<&str> = data.iter().map(|line| line.text.trim()).collect();
    let example = data.iter().find(|line| line.text.contains(',')).unwrap_or(&data[0]);
    let (line, example) = (example.number, excerpt(example.text.trim()));
    let is_headed = header.is_some_and(|header| {
        header.contains(' ') && header.split(' ').any(|word| Name::of(word).says_weights())
    });
    let are_words = is_headed && texts.iter().all(|text| text.contains(' '));
    let verdict = if texts.len() > 1 && !are_words && texts.iter().all(|text| is_one_number(text)) {
        alone(&texts, header, chosen)
    } else {
        Some(among_spaces(&texts, are_words))
    };
    match verdict {
        Some(Verdict::Sure(delimiter)) => Ok(delimiter),
        Some(Verdict::Likely(delimiter)) => {
            let doubt = if delimiter == COMMA { Doubt::Comma } else { Doubt::CommaInNumber };
            doubts.add(line, doubt(example));
            Ok(delimiter)
        }
        None => Err(Stop::At(line, PriorFault::DecimalCommaOrPair(example))),
    }
}

enum Verdict {
    Sure(Delimiter),
    Likely(Delimiter),
}

fn is_one_number(text: &str) -> bool {
    !text.trim_start_matches(['+', '-']).starts_with(',')
        && !text.ends_with(',')
        && DecimalMark::is_number(text)
}

/// Each of `texts` is one number, or else a numeric label and a weight.
fn alone(texts: &[&str], header: Option<&str>, chosen: bool) -> Option<Verdict> {
    let name = header.map_or(Name::Unknown, Name::of);
    let are_pairs = texts.iter().all(|text| text.matches(',').count() == 1);
    let labels = || texts.iter().filter_map(|text| text.split(',').next());
    // pandas heads two columns with 0,1.
    let are_numbered = counts_from(labels()).is_some()
        || texts[0] == "0,1" && counts_from(labels().skip(1)).is_some();
    let in_percent = texts.iter().all(|text| text.ends_with('%'));
    let adds_up = |cell: fn(&str) -> &str| {
        let sum: f64 = texts.iter().filter_map(|text| DecimalMark::Comma.value(cell(text))).sum();
        (sum - 1.0).abs() < 0.02
    };
    if are_pairs && are_numbered {
        Some(if name >= Name::Usual { Verdict::Likely(COMMA) } else { Verdict::Sure(COMMA) })
    } else if name.says_weights() || in_percent && adds_up(|text| text) {
        Some(Verdict::Sure(Delimiter::None))
    } else if in_percent && are_pairs && !chosen {
        let are_shares = adds_up(|text| text.rsplit(',').next().unwrap_or(text));
        Some(Verdict::Likely(if are_shares { COMMA } else { Delimiter::None }))
    } else {
        (chosen && are_pairs).then_some(Verdict::Sure(COMMA))
    }
}

/// With spaces for the delimiter, the weights would be words with a comma in them. Under a header
/// of several words, each line may have several: the `texts` then `are_words`.
fn among_spaces(texts: &[&str], are_words: bool) -> Verdict {
    let mut splitter = Splitter::new(Delimiter::Spaces);
    let rows: Vec<Vec<String>> = texts.iter().map(|text| splitter.cells(text)).collect();
    let numbers = || rows.iter().flatten().filter(|word| is_one_number(word));
    let (wholes, fractions): (Vec<&str>, Vec<&str>) =
        numbers().filter_map(|number| number.rsplit_once(',')).unzip();
    let has_weight =
        |row: &Vec<String>| row.len() > 1 && row.iter().any(|word| is_one_number(word));
    if wholes.is_empty() || !rows.iter().all(has_weight) {
        return Verdict::Sure(COMMA);
    }
    let are_pairs = texts.iter().all(|text| text.matches(',').count() == 1);
    // Labels such as `item 1` and `item 2` go up in ones, and no count is written 05.
    let is_padded = |digits: &&str| {
        digits.starts_with('0') && digits[1..].starts_with(|c: char| c.is_ascii_digit())
    };
    // No label starts as the 25% of `0,25% idle` does.
    let leads = |row: &Vec<String>| {
        row[0]
            .split_once(',')
            .is_some_and(|(_, rest)| is_one_number(&row[0]) && rest.contains(['.', '%', 'e', 'E']))
    };
    if rows.iter().any(leads) {
        Verdict::Sure(Delimiter::Spaces)
    } else if are_pairs && counts_from(wholes.iter().copied()).is_some() {
        if are_words { Verdict::Likely(COMMA) } else { Verdict::Sure(COMMA) }
    } else if numbers().count() == rows.iter().flatten().count()
        || wholes.iter().all(|&whole| whole == "0")
        || fractions.iter().any(is_padded)
    {
        Verdict::Sure(Delimiter::Spaces)
    } else if are_words || !are_pairs {
        Verdict::Likely(Delimiter::Spaces)
    } else {
        Verdict::Likely(COMMA)
    }
}
