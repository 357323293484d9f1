//! What a heading means, whatever its case, its punctuation and its unit.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Our names, each with other people's. `docs/plots.md` shows this table.
const NAMES: [(&str, &[&str]); 6] = [
    ("snr", &["signal-to-noise ratio"]),
    ("es_n0", &["Es/No", "Es over N0"]),
    ("eb_n0", &["Eb/No", "Eb over N0"]),
    ("fer", &["BLER", "WER", "PER", "frame error rate", "block error rate", "packet error rate"]),
    ("rate", &["code rate"]),
    ("label", &["series", "curve", "code", "scheme", "method", "algorithm", "decoder"]),
];

/// Scales that are not ours, as in `SNR (linear)` or `log10(FER)`. Such a column matches no name.
const OTHER_SCALES: &str = "lin linear log log10 ppm";
/// Words for a figure that goes with a curve and is none itself, as in `fer_ci_low`.
const STATISTICS: &str = "se std sd ci ci95 95 err lo low lower hi high upper min max count target";
/// Words that begin a row which sums up the others.
const TOTALS: &str = "total totals grand subtotal sum mean average";

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

static BY_KEY: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
    let mut names = HashMap::new();
    for (ours, theirs) in NAMES {
        names.extend(theirs.iter().chain([&ours]).map(|name| (key(name), ours)));
    }
    names
});

/// The letters and digits of `text` in lower case, less a final dB.
pub(super) fn key(text: &str) -> String {
    let key = words(text).collect::<String>().to_lowercase();
    let bare = ["indb", "db"].iter().find_map(|unit| key.strip_suffix(unit));
    bare.unwrap_or(&key).to_owned()
}

/// The same text for all headings that mean the same, which for a name of [`NAMES`] is ours.
/// Brackets hold a unit or a remark, unless they name the quantity, as in `SNR (Eb/N0)`.
pub(super) fn meaning(heading: &str) -> String {
    if has_other_scale(heading) {
        return key(heading);
    }
    let parts = || heading.split(BRACKETS);
    let outside = key(&parts().step_by(2).collect::<String>());
    let inside = parts().skip(1).step_by(2).map(key).filter(|_| !outside.is_empty());
    let known = inside.chain([outside.clone()]).find_map(|key| BY_KEY.get(&key));
    known.map_or(outside, |&ours| ours.to_owned())
}

pub(super) fn is_known(heading: &str) -> bool {
    BY_KEY.contains_key(&key(&meaning(heading)))
}

pub(super) fn is_in_percent(heading: &str) -> bool {
    heading.contains('%') || has_word(heading, "percent pct")
}

/// Whether a column with this [`remark`] holds something else than its word says, as
/// `bit error rate` is no rate.
pub(super) fn is_statistic(remark: &str) -> bool {
    has_only(remark, STATISTICS)
        || has_only(remark, OTHER_SCALES)
        || has_word(remark, "error errors")
}

pub(super) fn is_totals(cell: &str) -> bool {
    has_only(cell, TOTALS)
}

fn has_other_scale(heading: &str) -> bool {
    let has_factor = heading.contains("10^") || heading.contains("1e-");
    has_factor || heading.split(BRACKETS).any(|part| has_only(part, OTHER_SCALES))
}

/// The rest of a heading whose first or last word means `name`: the `polar` of `BLER (polar)` or
/// of `polar_fer`.
pub(super) fn remark<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    if has_other_scale(heading) {
        return None;
    }
    let means_it = |word: &&str| meaning(word) == meaning(name);
    if let Some(first) = words(heading).next().filter(means_it) {
        let rest = heading.split_once(first)?.1.trim_start_matches([' ', '_', '-', '.', ':', ',']);
        let inside = rest.strip_prefix(['(', '[']).and_then(|it| it.strip_suffix([')', ']']));
        return Some(inside.unwrap_or(rest));
    }
    let last = words(heading).next_back().filter(means_it)?;
    Some(heading.rsplit_once(last)?.0.trim_end_matches([' ', '_', '-', '.', ':', ',', '(', '[']))
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Whether `text` has one of the words of `list`, which spaces part.
fn has_word(text: &str, list: &str) -> bool {
    words(text).any(|word| list.split(' ').any(|listed| word.eq_ignore_ascii_case(listed)))
}

/// Whether `text` has words, and only those of `list`.
fn has_only(text: &str, list: &str) -> bool {
    words(text).next().is_some() && words(text).all(|word| has_word(word, list))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_shows_the_table_of_names() {
        let manual = include_str!("../../../../docs/plots.md");
        for (ours, theirs) in super::NAMES {
            let row = format!("| `{ours}` | {} |", theirs.join(", "));
            assert!(manual.contains(&row), "docs/plots.md lacks {row}");
        }
    }
}
