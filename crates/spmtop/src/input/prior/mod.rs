//! Prior files. `docs/priors.md` describes the forms, and what is refused as ambiguous.

mod ambiguity;
mod layout;

use std::collections::HashMap;
use std::path::Path;

use bsc_channel::Prior;

use super::{DecimalMark, read_text};
use crate::failure::{Failure, Result};

/// A line number and what is wrong there.
type Fault = (usize, String);

/// One message of the file.
struct Entry {
    line: usize,
    /// Empty if it has none.
    label: String,
    weight: String,
}

pub(crate) fn read_prior(path: &Path) -> Result<Prior> {
    parse(&read_text(path)?).map_err(|(line, cause)| Failure::line(path, line, cause))
}

fn parse(text: &str) -> std::result::Result<Prior, Fault> {
    let (entries, delimiter) = layout::entries(text)?;
    let weights = weights(&entries, delimiter)?;
    let prior = Prior::new(&weights).map_err(|error| match error {
        bsc_channel::Error::Weight { message, .. } => {
            let Entry { line, weight, .. } = &entries[message];
            (*line, format!("a weight must be finite and not negative, not {weight}"))
        }
        _ => (entries.last().map_or(1, |entry| entry.line), error.to_string()),
    })?;
    check_labels(&entries, &weights)?;
    Ok(prior)
}

/// Reads all weights with one decimal mark: the only one that fits, or the delimiter's usual one.
fn weights(entries: &[Entry], delimiter: Option<u8>) -> std::result::Result<Vec<f64>, Fault> {
    if let Some(Entry { line, weight, .. }) =
        entries.iter().find(|entry| !DecimalMark::is_number(&entry.weight))
    {
        let cause = if weight.is_empty() {
            "the weight is missing".to_owned()
        } else {
            format!("the weight {weight:?} is not a number")
        };
        return Err((*line, cause));
    }
    let read_with = |mark: DecimalMark| -> std::result::Result<Vec<f64>, usize> {
        let values =
            entries.iter().map(|entry| mark.read(&entry.weight).map(|reading| reading.value));
        values.enumerate().map(|(index, value)| value.ok_or(index)).collect()
    };
    match DecimalMark::BOTH.map(read_with) {
        [Ok(values), Err(_)] | [Err(_), Ok(values)] => Ok(values),
        [Err(first), Err(second)] => {
            let Entry { line, weight, .. } = &entries[first.max(second)];
            Err((*line, format!("{weight} has another decimal mark than the weights before it")))
        }
        [Ok(points), Ok(commas)] => {
            let differing = (0..entries.len()).find(|&i| points[i].total_cmp(&commas[i]).is_ne());
            let Some(Entry { line, weight, .. }) = differing.map(|index| &entries[index]) else {
                return Ok(points);
            };
            match (weight.contains(','), delimiter == Some(b';')) {
                (true, true) => Ok(commas),
                (false, false) => Ok(points),
                _ => Err((
                    *line,
                    format!(
                        "{weight} is ambiguous, as its mark may be decimal or may group thousands; drop the grouping, or add a decimal place"
                    ),
                )),
            }
        }
    }
}

/// Refuses rows that look like messages and probably are not: a repeated label, or a total.
fn check_labels(entries: &[Entry], weights: &[f64]) -> std::result::Result<(), Fault> {
    let total: f64 = weights.iter().sum();
    let mut lines = HashMap::new();
    for (Entry { line, label, .. }, weight) in
        entries.iter().zip(weights).filter(|(entry, _)| !entry.label.is_empty())
    {
        if let Some(earlier) = lines.insert(label, line) {
            return Err((
                *line,
                format!(
                    "the label {label:?} is also on line {earlier}; add the weights or rename one"
                ),
            ));
        }
        let named_total = label
            .to_lowercase()
            .split(|c: char| !c.is_alphabetic())
            .any(|word| ["total", "sum"].contains(&word));
        if named_total && (2.0 * weight - total).abs() <= 0.01 * total {
            return Err((
                *line,
                format!(
                    "{label:?} is the sum of the other rows; delete it, or rename it if it is a message"
                ),
            ));
        }
    }
    Ok(())
}
