//! The weights of a file, all read with one decimal mark.

use crate::cell::is_number;
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::warning::{Doubt, Doubts};
use text_file::DecimalMark;

/// Follows both marks until a weight rules one out.
#[derive(Default)]
pub(crate) struct Weights {
    values: Vec<f64>,
    mark: Option<DecimalMark>,
    /// From the first weight that the marks read differently, until one of them is ruled out.
    fork: Option<Fork>,
}

struct Fork {
    line: usize,
    cell: String,
    with_comma: Vec<f64>,
}

impl Weights {
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// Adds the weight in `cell`, and says whether it is positive.
    pub(crate) fn push(&mut self, line: usize, cell: &str) -> Result<bool, PriorFault> {
        let value = match self.mark {
            Some(mark) => mark.value(cell),
            None => self.read_both_ways(line, cell),
        };
        match value {
            Some(value) if value.is_finite() && value >= 0.0 => {
                self.values.push(value);
                Ok(value > 0.0)
            }
            Some(_) => Err(PriorFault::OutOfRange(excerpt(cell))),
            None if cell.is_empty() => Err(PriorFault::MissingWeight),
            None if is_number(cell) => Err(PriorFault::MixedMarks(excerpt(cell))),
            None => Err(PriorFault::NotANumber(excerpt(cell))),
        }
    }

    fn read_both_ways(&mut self, line: usize, cell: &str) -> Option<f64> {
        match DecimalMark::BOTH.map(|mark| mark.value(cell)) {
            [Some(point), Some(comma)] => {
                if point != comma && self.fork.is_none() {
                    let with_comma = self.values.clone();
                    self.fork = Some(Fork { line, cell: excerpt(cell), with_comma });
                }
                if let Some(fork) = &mut self.fork {
                    fork.with_comma.push(comma);
                }
                Some(point)
            }
            [Some(point), None] => {
                (self.mark, self.fork) = (Some(DecimalMark::Point), None);
                Some(point)
            }
            [None, Some(comma)] => {
                self.mark = Some(DecimalMark::Comma);
                if let Some(fork) = self.fork.take() {
                    self.values = fork.with_comma;
                }
                Some(comma)
            }
            [None, None] => None,
        }
    }

    /// The weights. Where none has shown the mark, it is the `usual` one of the file's form.
    pub(crate) fn finish(self, usual: DecimalMark, doubts: &mut Doubts) -> Outcome<Vec<f64>> {
        let Some(Fork { line, cell, with_comma }) = self.fork else { return Ok(self.values) };
        let mark = if cell.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
        let (decimal, grouped) = match mark {
            DecimalMark::Point => (self.values, with_comma),
            DecimalMark::Comma => (with_comma, self.values),
        };
        // If every weight has the mark, the two readings differ only in scale.
        let scaled = |(small, large): (&f64, &f64)| (1e3 * small - large).abs() <= 1e-9 * large;
        if !decimal.iter().zip(&grouped).all(scaled) {
            if mark != usual {
                return Err(Stop::At(line, PriorFault::DecimalOrThousands(cell)));
            }
            doubts.add(line, Doubt::DecimalMark(cell));
        }
        Ok(decimal)
    }
}
