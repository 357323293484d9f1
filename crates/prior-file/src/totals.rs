//! Rows that sum the others.

use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::warning::{Doubt, Doubts};

/// A row with one of these words in its label is refused if it is the sum of the others.
const WORDS: [&str; 2] = ["total", "sum"];

/// Whole labels that spreadsheets give to a total.
const LABELS: &str = "total,totals,sum,subtotal,grand total,summe,gesamt,insgesamt,gesamtergebnis,\
    ergebnis,somme,total général,totale,somma,totaal,suma,soma,summa,totalt,razem,celkem,итого,\
    всего,合计,总计,合計,総計,합계";

/// The most rows called a total that are followed up.
const MAX_SUSPECTS: usize = 1000;

#[derive(Default)]
pub(crate) struct Totals {
    suspects: Vec<Suspect>,
    last_line: usize,
    last_is_labelled: bool,
}

struct Suspect {
    message: usize,
    line: usize,
    label: String,
}

fn has_word(label: &str) -> bool {
    let mut words = label.split(|c: char| !c.is_alphabetic());
    words.any(|word| WORDS.iter().any(|total| word.eq_ignore_ascii_case(total)))
}

fn is_label(label: &str) -> bool {
    let label = label.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    LABELS.split(',').any(|total| total == label)
}

impl Totals {
    pub(crate) fn push(&mut self, message: usize, line: usize, label: &str) {
        if self.suspects.len() < MAX_SUSPECTS && has_word(label) {
            self.suspects.push(Suspect { message, line, label: excerpt(label.trim()) });
        }
        (self.last_line, self.last_is_labelled) = (line, !label.trim().is_empty());
    }

    /// Refuses a row that says it is the total, and drops a last row that is plainly one. The
    /// last row has `last_label`, and `labelled` rows have any.
    pub(crate) fn check(
        self,
        weights: &mut Vec<f64>,
        last_label: &str,
        labelled: usize,
        doubts: &mut Doubts,
    ) -> Outcome {
        let sum: f64 = weights.iter().sum();
        let is_total = |weight: f64, slack: f64| {
            sum.is_finite() && weight > 0.0 && (2.0 * weight - sum).abs() <= slack * sum
        };
        if let Some(total) = self.suspects.iter().find(|row| is_total(weights[row.message], 0.01)) {
            return Err(Stop::At(total.line, PriorFault::Total(total.label.clone())));
        }
        let [others @ .., last] = &weights[..] else { return Ok(()) };
        let (last, rows) = (*last, weights.len());
        let alone_unlabelled = !self.last_is_labelled && 2 * labelled > rows;
        if rows > 2 && is_total(last, 0.01) && (alone_unlabelled || is_label(last_label)) {
            doubts.add(self.last_line, Doubt::SkippedTotal);
            weights.pop();
            return Ok(());
        }
        // Weights that double, such as 1, 1, 2, 4, end in the sum of the rest by design.
        let doubles =
            others.iter().all(|&weight| weight == 0.0 || (last / weight).log2().fract() == 0.0);
        // So do 1, 2, 3 by chance, and a half among shares that add up to one.
        let is_chance =
            rows < 4 && sum < 20.0 && last.fract() == 0.0 && last > 1.0 || (sum - 1.0).abs() < 1e-9;
        let is_mean =
            ["mean", "average"].iter().any(|mean| last_label.trim().eq_ignore_ascii_case(mean));
        if is_mean
            || is_total(last, 1e-4) && !doubles && !is_chance
            || alone_unlabelled && last > sum / 2.0
        {
            doubts.add(self.last_line, Doubt::KeptTotal);
        }
        // A subtotal, or the total of a longer table, outweighs the row above it. In a list of
        // words by frequency, "total" does not.
        let stands_out = |row: &&Suspect| {
            row.message > 0 && weights[row.message] > weights[row.message - 1]
                || row.message == 0 && weights[0] > sum / 2.0
        };
        for row in self.suspects.iter().filter(stands_out) {
            doubts.add(row.line, Doubt::KeptTotal);
        }
        Ok(())
    }
}
