//! Rows that sum the others.

use crate::fault::{Outcome, PriorFault, excerpt};
use crate::warning::Doubt;

/// Whole labels that spreadsheets give to a total.
const LABELS: &str = "total,totals,sum,subtotal,grand total,summe,gesamt,insgesamt,gesamtergebnis,\
    ergebnis,somme,total général,totale,somma,totaal,suma,soma,summa,totalt,razem,celkem,итого,\
    всего,合计,总计,合計,総計,합계";

/// The most rows called a total that are followed up.
const MAX_SUSPECTS: usize = 1000;

#[derive(Default)]
pub(crate) struct Totals {
    /// The index, line and label of each message that has `total` or `sum` in its label.
    suspects: Vec<(usize, usize, String)>,
    labelled: usize,
    last_line: usize,
    last_label: String,
}

impl Totals {
    pub(crate) fn push(&mut self, message: usize, line: usize, label: &str) {
        let is_total = |word: &str| ["total", "sum"].iter().any(|w| word.eq_ignore_ascii_case(w));
        let mut words = label.split(|c: char| !c.is_alphabetic());
        if self.suspects.len() < MAX_SUSPECTS && words.any(is_total) {
            self.suspects.push((message, line, excerpt(label.trim())));
        }
        label.trim().clone_into(&mut self.last_label);
        self.labelled += usize::from(!self.last_label.is_empty());
        self.last_line = line;
    }

    /// Refuses a row that says it is the total, and gives the lines in doubt. A last row that is
    /// plainly a total is to be skipped.
    pub(crate) fn check(&self, weights: &[f64]) -> Outcome<Vec<(usize, Doubt)>> {
        let sum: f64 = weights.iter().sum();
        let is_total = |weight: f64, slack: f64| {
            sum.is_finite() && weight > 0.0 && (2.0 * weight - sum).abs() <= slack * sum
        };
        if let Some((_, line, label)) =
            self.suspects.iter().find(|row| is_total(weights[row.0], 0.01))
        {
            return PriorFault::Total(label.clone()).at(*line);
        }
        let &[ref others @ .., last] = weights else { return Ok(Vec::new()) };
        let (rows, label) = (weights.len(), self.last_label.to_lowercase());
        let alone_unlabelled = label.is_empty() && 2 * self.labelled > rows;
        let is_named =
            LABELS.split(',').any(|name| name == label.trim_matches(|c: char| !c.is_alphabetic()));
        if rows > 2 && is_total(last, 0.01) && (alone_unlabelled || is_named) {
            return Ok(vec![(self.last_line, Doubt::SkippedTotal)]);
        }
        // Weights that double, such as 1, 1, 2, 4, end in the sum of the rest by design. So do
        // 1, 2, 3 by chance, and a half among shares that add up to one.
        let is_chance =
            others.iter().all(|&other| other == 0.0 || (last / other).log2().fract() == 0.0)
                || rows < 4 && sum < 20.0 && last.fract() == 0.0 && last > 1.0
                || (sum - 1.0).abs() < 1e-9;
        let doubts_last = ["mean", "average"].contains(&label.as_str())
            || is_total(last, 1e-4) && !is_chance
            || alone_unlabelled && last > sum / 2.0;
        // A subtotal, or the total of a longer table, outweighs the row above it. In a list of
        // words by frequency, "total" does not.
        let above = |message: usize| message.checked_sub(1).map_or(sum / 2.0, |row| weights[row]);
        let heavy = self.suspects.iter().filter(|row| weights[row.0] > above(row.0));
        let lines = doubts_last.then_some(self.last_line).into_iter().chain(heavy.map(|row| row.1));
        Ok(lines.map(|line| (line, Doubt::KeptTotal)).collect())
    }
}
