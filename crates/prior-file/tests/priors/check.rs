//! What the tests expect of a file.

use prior_file::{PriorError, PriorFile, PriorReader};

/// The weights of most files here, up to a factor.
pub(crate) const WEIGHTS: [f64; 3] = [700.0, 260.0, 40.0];

pub(crate) fn read(text: &str) -> Result<PriorFile, PriorError> {
    PriorReader::new().read_bytes("f", text.as_bytes())
}

pub(crate) fn read_column(text: &str, column: &str) -> Result<PriorFile, PriorError> {
    PriorReader::new().weights(column.parse().ok()).read_bytes("f", text.as_bytes())
}

pub(crate) fn has_weights(file: &PriorFile, weights: &[f64]) -> bool {
    let (read, sum) = (file.prior().probabilities(), weights.iter().sum::<f64>());
    read.len() == weights.len()
        && read.iter().zip(weights).all(|(p, weight)| (p - weight / sum).abs() <= 1e-12 * p)
}

/// Fails with every case that is `wrong`, and what was read from it.
fn each<'a, T>(
    cases: &'a [T],
    text: fn(&'a T) -> &'a str,
    is_right: impl Fn(&T, &Result<PriorFile, PriorError>) -> bool,
) {
    let report = |case| {
        let outcome = read(text(case));
        (!is_right(case, &outcome)).then(|| format!("{:?}\n    {outcome:?}", text(case)))
    };
    let wrong: Vec<String> = cases.iter().filter_map(report).collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

/// Each text gives `weights`, with no warning.
pub(crate) fn reads(weights: &[f64], texts: &[&str]) {
    each(
        texts,
        |text| text,
        |_, outcome| {
            outcome
                .as_ref()
                .is_ok_and(|file| has_weights(file, weights) && file.warnings().is_empty())
        },
    );
}

/// Each text gives `weights`, with one warning, which has the line and the words.
pub(crate) fn warns(weights: &[f64], cases: &[(&str, usize, &str)]) {
    each(
        cases,
        |case| case.0,
        |&(_, line, words), outcome| {
            outcome.as_ref().is_ok_and(|file| {
            has_weights(file, weights)
                && matches!(file.warnings(), [only] if only.line() == line && only.to_string().contains(words))
        })
        },
    );
}

/// Each text is refused, with the line and the words.
pub(crate) fn refuses(cases: &[(&str, usize, &str)]) {
    each(
        cases,
        |case| case.0,
        |&(_, line, words), outcome| {
            let message = outcome.as_ref().err().map(PriorError::to_string).unwrap_or_default();
            message.starts_with(&format!("f, line {line}: ")) && message.contains(words)
        },
    );
}
