//! A comma that seems to part cells may be a decimal mark: in `0,25` alone, or in `idle 0,25`.

use text_file::DecimalMark;

use super::lines::Line;
use super::split::{COMMA, Delimiter, Splitter};
use crate::cell::counts_from;
use crate::fault::{Outcome, PriorFault, excerpt};
use crate::names::Name;
use crate::tally::Tally;
use crate::warning::Doubt;

/// The delimiter of `data`, most of whose lines have a comma.
pub(super) fn settle(
    data: &[&Line],
    header: Option<&str>,
    tally: &mut Tally,
) -> Outcome<Delimiter> {
    let header = header.unwrap_or_default();
    if header.trim_end_matches(',').contains(',') {
        return Ok(COMMA);
    }
    let texts: Vec<&str> = data.iter().map(|line| line.text.trim()).collect();
    let example = data.iter().find(|line| line.text.contains(',')).unwrap_or(&data[0]);
    let (line, example) = (example.number, excerpt(example.text.trim()));
    let are_pairs = texts.iter().all(|text| text.matches(',').count() == 1);
    let are_words = header.split(' ').any(|word| Name::of(word).says_weights())
        && texts.iter().chain([&header]).all(|text| text.contains(' '));
    let verdict = if texts.len() > 1 && !are_words && texts.iter().all(|text| is_one_number(text)) {
        alone(&texts, are_pairs, Name::of(header), tally.choice.is_some())
    } else {
        Some(among_spaces(&texts, are_pairs, are_words))
    };
    let Some((delimiter, is_sure)) = verdict else {
        return PriorFault::DecimalCommaOrPair(example).at(line);
    };
    if !is_sure {
        let doubt = if delimiter == COMMA { Doubt::Comma } else { Doubt::CommaInNumber };
        tally.doubt(line, doubt(example));
    }
    Ok(delimiter)
}

/// A delimiter, and whether it is sure.
type Verdict = (Delimiter, bool);

fn is_one_number(text: &str) -> bool {
    let is_cut = text.trim_start_matches(['+', '-']).starts_with(',') || text.ends_with(',');
    !is_cut && DecimalMark::is_number(text)
}

/// Each of `texts` is one number, or else a numeric label and a weight. If the user has `chosen` a
/// column, the file has columns.
fn alone(texts: &[&str], are_pairs: bool, name: Name, chosen: bool) -> Option<Verdict> {
    let (labels, weights): (Vec<&str>, Vec<&str>) =
        texts.iter().filter_map(|text| text.split_once(',')).unzip();
    let count_after = |skipped| counts_from(labels.iter().copied().skip(skipped)).is_some();
    let in_percent = texts.iter().all(|text| text.ends_with('%'));
    let add_up = |cells: &[&str]| {
        let sum: f64 = cells.iter().filter_map(|cell| DecimalMark::Comma.value(cell)).sum();
        (sum - 1.0).abs() < 0.02
    };
    // pandas heads two columns with 0,1.
    if are_pairs && (count_after(0) || texts[0] == "0,1" && count_after(1)) {
        Some((COMMA, name < Name::Usual))
    } else if name.says_weights() || in_percent && add_up(texts) {
        Some((Delimiter::None, true))
    } else if in_percent && are_pairs && !chosen {
        Some((if add_up(&weights) { COMMA } else { Delimiter::None }, false))
    } else {
        (chosen && are_pairs).then_some((COMMA, true))
    }
}

/// With spaces for the delimiter, the weights would be words with a comma in them. Under a header
/// of several words, each line may have several: the `texts` then `are_words`.
fn among_spaces(texts: &[&str], are_pairs: bool, are_words: bool) -> Verdict {
    let mut splitter = Splitter::new(Delimiter::Spaces);
    let rows: Vec<Vec<String>> = texts.iter().map(|text| splitter.cells(text)).collect();
    let numbers = || rows.iter().flatten().filter(|word| is_one_number(word));
    let (wholes, fractions): (Vec<&str>, Vec<&str>) =
        numbers().filter_map(|number| number.rsplit_once(',')).unzip();
    let has_weight = |row: &[String]| row.len() > 1 && row.iter().any(|word| is_one_number(word));
    // No label starts as the 25% of `0,25% idle` does.
    let leads = |word: &str| {
        let fraction = word.split_once(',').map_or("", |(_, rest)| rest);
        is_one_number(word) && fraction.contains(['.', '%', 'e', 'E'])
    };
    // Labels such as `item 1` and `item 2` go up in ones, and no count is written 05.
    let is_padded = |digits: &&str| matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if wholes.is_empty() || !rows.iter().all(|row| has_weight(row)) {
        (COMMA, true)
    } else if rows.iter().any(|row| leads(&row[0])) {
        (Delimiter::Spaces, true)
    } else if are_pairs && counts_from(wholes.iter().copied()).is_some() {
        (COMMA, !are_words)
    } else {
        let is_sure = numbers().count() == rows.iter().flatten().count()
            || wholes.iter().all(|&whole| whole == "0")
            || fractions.iter().any(is_padded);
        (if is_sure || are_words || !are_pairs { Delimiter::Spaces } else { COMMA }, is_sure)
    }
}
