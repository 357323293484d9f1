//! Collects the messages of a file, whatever its form, and checks them as a whole.

use bsc_channel::Prior;
use text_file::DecimalMark;

use crate::cell::bare;
use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorFault};
use crate::file::{Column, PriorFile};
use crate::foreign::LOGARITHMS;
use crate::labels::Labels;
use crate::reader::PriorReader;
use crate::totals::Totals;
use crate::warning::{Doubt, PriorWarning};
use crate::weights::Weights;

/// The most messages of any weight, which bounds the memory to about 1 GB.
const MAX_ROWS: usize = 1 << 25;

#[derive(Default)]
pub(crate) struct Tally<'a> {
    file: &'a str,
    pub(crate) choice: Option<&'a WeightsColumn>,
    max_positive: Option<usize>,
    pub(crate) column: Option<Column>,
    /// Whether the form of the file goes with a decimal comma.
    pub(crate) expects_comma: bool,
    warnings: Vec<PriorWarning>,
    weights: Weights,
    labels: Labels,
    totals: Totals,
    positive: usize,
    /// The lines of the first message, of the last but one, and of the last.
    lines: Option<[usize; 3]>,
    /// Whether the first positive weight has a percent sign.
    in_percent: Option<bool>,
    /// The line and the fault of a negative weight before any positive one.
    negative: Option<(usize, PriorFault)>,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(file: &'a str, reader: &'a PriorReader) -> Self {
        let (choice, max_positive) = (reader.weights.as_ref(), reader.max_messages);
        Self { file, choice, max_positive, ..Self::default() }
    }

    /// Whether the user has chosen the column with this `header`.
    pub(crate) fn wants(&self, header: &str) -> bool {
        self.choice.is_some_and(|choice| choice.to_string().to_lowercase() == header.to_lowercase())
    }

    /// Keeps the first doubt of each kind, and counts the others.
    pub(crate) fn doubt(&mut self, line: usize, doubt: Doubt) {
        let kind = std::mem::discriminant::<Doubt>;
        if let Some(first) = self.warnings.iter_mut().find(|one| kind(&one.doubt) == kind(&doubt)) {
            first.more += 1;
        } else {
            self.warnings.push(PriorWarning { file: self.file.into(), line, doubt, more: 0 });
        }
    }

    /// Adds a message, whose `label` may be empty.
    pub(crate) fn push(&mut self, line: usize, label: &str, weight: &str) -> Outcome {
        let (message, weight) = (self.weights.values.len(), bare(weight));
        let is_negative = self.positive == 0 && weight.starts_with(['-', '−']);
        // Two negative weights with no positive one before them are no slip of the pen.
        match (self.weights.push(line, weight), &self.negative) {
            (Err(PriorFault::OutOfRange(_)), Some((first, _))) if is_negative => {
                return LOGARITHMS.at(*first);
            }
            (Err(fault @ PriorFault::OutOfRange(_)), None) if is_negative => {
                self.negative = Some((line, fault));
            }
            (Ok(true) | Err(_), Some((first, fault))) => return fault.clone().at(*first),
            (Err(fault), None) => return fault.at(line),
            (Ok(is_positive), _) => self.positive += usize::from(is_positive),
        }
        let in_percent = weight.ends_with('%');
        if self.weights.values.get(message) > Some(&0.0)
            && *self.in_percent.get_or_insert(in_percent) != in_percent
        {
            self.doubt(line, Doubt::SomePercent);
        }
        let limit = self.max_positive.filter(|&limit| self.positive > limit);
        if let Some(limit) = limit.or((message == MAX_ROWS).then_some(MAX_ROWS)) {
            return PriorFault::TooManyMessages(limit).at(line);
        }
        self.labels.push(line, label);
        self.totals.push(message, line, label);
        self.lines = Some(self.lines.map_or([line; 3], |[first, _, last]| [first, last, line]));
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Outcome<PriorFile> {
        if let Some((line, fault)) = self.negative {
            return fault.at(line);
        }
        if let Some((mark, line, cell)) = self.weights.finish() {
            if (mark == DecimalMark::Comma) != self.expects_comma {
                return PriorFault::DecimalOrThousands(cell).at(line);
            }
            self.doubt(line, Doubt::DecimalMark(cell));
        }
        std::mem::take(&mut self.labels).check()?;
        let mut weights = std::mem::take(&mut self.weights).values;
        let [first, before_last, mut last] = self.lines.unwrap_or([1; 3]);
        for (line, doubt) in self.totals.check(&weights)? {
            if doubt == Doubt::SkippedTotal {
                weights.pop();
                last = before_last;
            }
            self.doubt(line, doubt);
        }
        // Each weight has been checked, so that only their number can be wrong.
        let Ok(prior) = Prior::new(&weights) else {
            return PriorFault::TooFewMessages(self.positive.min(1)).at(last);
        };
        let Self { file, column, mut warnings, .. } = self;
        warnings.sort_by_key(PriorWarning::line);
        let (file, weights) = (file.into(), weights.into());
        Ok(PriorFile { file, prior, weights, column, lines: first..=last, warnings })
    }
}
