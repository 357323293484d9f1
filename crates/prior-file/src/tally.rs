//! Collects the messages of a file, whatever its form, and checks them as a whole.

use bsc_channel::Prior;

use crate::cell::bare;
use crate::fault::{Outcome, PriorFault, Stop};
use crate::file::{Column, PriorFile};
use crate::labels::Labels;
use crate::totals::Totals;
use crate::warning::{Doubt, Doubts};
use crate::weights::Weights;
use text_file::DecimalMark;

/// The most messages of any weight, which bounds the memory to about 1 GB.
const MAX_ROWS: usize = 1 << 25;

pub(crate) struct Tally {
    pub(crate) doubts: Doubts,
    pub(crate) column: Option<Column>,
    /// The decimal mark that goes with the form of the file.
    pub(crate) usual_mark: DecimalMark,
    max_positive: usize,
    positive: usize,
    weights: Weights,
    labels: Labels,
    totals: Totals,
    last_label: String,
    first_line: usize,
    /// The lines of the last message but one, and of the last.
    last_lines: [usize; 2],
    /// Whether the first positive weight has a percent sign.
    in_percent: Option<bool>,
}

impl Tally {
    pub(crate) fn new(max_positive: Option<usize>) -> Self {
        Self {
            doubts: Doubts::default(),
            column: None,
            usual_mark: DecimalMark::Point,
            max_positive: max_positive.unwrap_or(usize::MAX),
            positive: 0,
            weights: Weights::default(),
            labels: Labels::default(),
            totals: Totals::default(),
            last_label: String::new(),
            first_line: 1,
            last_lines: [1; 2],
            in_percent: None,
        }
    }

    /// Adds a message, whose `label` may be empty.
    pub(crate) fn push(&mut self, line: usize, label: &str, weight: &str) -> Outcome {
        let (message, weight) = (self.weights.len(), bare(weight));
        if self.weights.push(line, weight).map_err(|fault| Stop::At(line, fault))? {
            self.positive += 1;
            let in_percent = weight.ends_with('%');
            if *self.in_percent.get_or_insert(in_percent) != in_percent {
                self.doubts.add(line, Doubt::SomePercent);
            }
        }
        if self.positive > self.max_positive || message == MAX_ROWS {
            let limit = if message == MAX_ROWS { MAX_ROWS } else { self.max_positive };
            return Err(Stop::At(line, PriorFault::TooManyMessages(limit)));
        }
        if !label.trim().is_empty() {
            self.labels.push(line, label);
        }
        self.totals.push(message, line, label);
        label.clone_into(&mut self.last_label);
        if message == 0 {
            self.first_line = line;
        }
        self.last_lines = [self.last_lines[1], line];
        Ok(())
    }

    pub(crate) fn finish(self, file: &str) -> Outcome<PriorFile> {
        let Self { mut doubts, column, first_line, last_lines, .. } = self;
        let (rows, labelled) = (self.weights.len(), self.labels.len());
        let mut weights = self.weights.finish(self.usual_mark, &mut doubts)?;
        self.labels.check()?;
        self.totals.check(&mut weights, &self.last_label, labelled, &mut doubts)?;
        let last_line = last_lines[usize::from(weights.len() == rows)];
        // Each weight has been checked, so that only their number can be wrong.
        let prior = Prior::new(&weights)
            .map_err(|_| Stop::At(last_line, PriorFault::TooFewMessages(self.positive.min(1))))?;
        let (lines, warnings) = (first_line..=last_line, doubts.in_file(file));
        Ok(PriorFile {
            file: file.to_owned(),
            prior,
            weights: weights.into(),
            column,
            lines,
            warnings,
        })
    }
}
