//! What a header says about its column.

use crate::cell::is_error_value;

/// Names that outrank all others, so that a file which has one is never ambiguous.
const FOREMOST: &str = "weight weights count counts probability prob frequency p";

const WEIGHTS: &str = "n wt cnt ct freq freqs frequencies probs probabilities proba pr pmf \
    prior mass share shares proportion prop fraction frac percent percentage pct % occurrences \
    occurrence hits tally likelihood anzahl häufigkeit gewicht anteil wahrscheinlichkeit prozent \
    poids fréquence effectif probabilité peso frecuencia probabilidad cantidad frequenza aantal \
    частота вес количество 频率 频数 次数 权重 概率 頻度";

/// Names of a quantity, which is the weight if nothing has a better name.
const QUANTITIES: &str = "w f value values total sum amount size quantity qty";

const LABELS: &str = "id ids idx index i rank no nr # row rowid key code label labels name names \
    message msg symbol word token letter char character byte category class item event outcome \
    state status type group year var1 unnamed";

/// Names of labels that may also head counts.
const PLURALS: &str = "messages symbols words";

/// Words that make a name that of something derived from the weights.
const DERIVED: &str = "cum cumul cumulative cumsum running cdf log log2 log10 ln rank id";

/// How surely a header names the weights, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Name {
    /// `id`, `word`, `cumulative count`.
    Label,
    Unknown,
    /// `value`, `total`.
    Quantity,
    /// `word_count`, `COUNT(*)`, `Share (%)`.
    Compound,
    /// `n`, `Freq`, `share`.
    Usual,
    /// `weight`, `count`, `p`.
    Foremost,
}

impl Name {
    pub(crate) fn of(header: &str) -> Self {
        let whole = header.trim().to_lowercase();
        let words = words(header);
        let has = |list: &str| words.iter().any(|word| is_in(list, word));
        // A letter is a name by itself, or at the start as in `p(x)` and `n_obs`.
        let mut telling = words.iter().enumerate().filter(|(i, word)| *i == 0 || word.len() > 1);
        if is_in(FOREMOST, &whole) {
            Self::Foremost
        } else if is_in(WEIGHTS, &whole) {
            Self::Usual
        } else if is_error_value(header) {
            Self::Unknown
        } else if has(DERIVED) || has("error") {
            Self::Label
        } else if telling.any(|(_, word)| is_in(FOREMOST, word) || is_in(WEIGHTS, word)) {
            Self::Compound
        } else if is_in(LABELS, &whole) || has(LABELS) || has(PLURALS) {
            Self::Label
        } else if has(QUANTITIES) {
            Self::Quantity
        } else {
            Self::Unknown
        }
    }

    pub(crate) fn says_weights(self) -> bool {
        self >= Self::Compound
    }
}

/// Whether `header` is like `status_code`, `length` or `log_count`, and unlike `total_words`.
pub(crate) fn names_a_trait(header: &str) -> bool {
    let words = words(header);
    let noun = words
        .iter()
        .rfind(|word| word.contains(char::is_alphabetic))
        .map_or(header, String::as_str);
    let is_trait = is_in(LABELS, noun) || is_in("len length error", noun);
    is_trait && !Name::of(header).says_weights() || words.iter().any(|word| is_in(DERIVED, word))
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|name| name == word)
}

/// The words of `word_count`, `wordCount` or `Word count`, in lower case.
fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    for character in header.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
