//! The weights of a file, all read with one decimal mark.

use text_file::DecimalMark::{self, Comma, Point};

use crate::cell::is_number;
use crate::fault::{PriorFault, excerpt};

/// Follows both marks until a weight rules one out.
#[derive(Default)]
pub(crate) struct Weights {
    /// As the point reads them, while the mark is open.
    pub(crate) values: Vec<f64>,
    mark: Option<DecimalMark>,
    /// The places where the comma reads another value, and that value.
    forks: Vec<(usize, f64)>,
    /// The line and the text of the first of them.
    first_fork: (usize, String),
}

impl Weights {
    /// Adds the weight in `cell`, and says whether it is positive.
    pub(crate) fn push(&mut self, line: usize, cell: &str) -> Result<bool, PriorFault> {
        let read = |mark| self.mark.is_none_or(|known| known == mark).then(|| mark.value(cell))?;
        let value = match DecimalMark::BOTH.map(read) {
            [Some(point), Some(comma)] if point != comma => {
                if self.forks.is_empty() {
                    self.first_fork = (line, excerpt(cell));
                }
                self.forks.push((self.values.len(), comma));
                point
            }
            [Some(value), Some(_)] => value,
            [point @ Some(value), None] | [point @ None, Some(value)] => {
                self.settle(if point.is_some() { Point } else { Comma });
                value
            }
            _ if cell.is_empty() => return Err(PriorFault::MissingWeight),
            _ if is_number(cell) => return Err(PriorFault::MixedMarks(excerpt(cell))),
            _ => return Err(PriorFault::NotANumber(excerpt(cell))),
        };
        if !(value.is_finite() && value >= 0.0) {
            return Err(PriorFault::OutOfRange(excerpt(cell)));
        }
        self.values.push(value);
        Ok(value > 0.0)
    }

    fn settle(&mut self, mark: DecimalMark) {
        self.mark = Some(mark);
        for (place, value) in self.forks.drain(..).filter(|_| mark == Comma) {
            self.values[place] = value;
        }
    }

    /// Where no weight has shown the mark, takes the first in doubt for a decimal one. Gives that
    /// mark with its line and its cell, unless the other would only scale every weight.
    pub(crate) fn finish(&mut self) -> Option<(DecimalMark, usize, String)> {
        self.forks.first()?;
        let (line, cell) = std::mem::take(&mut self.first_fork);
        let mark = if cell.contains(',') { Comma } else { Point };
        let is_alike =
            |&(place, comma): &(usize, f64)| (comma < self.values[place]) == (mark == Comma);
        let positive = self.values.iter().filter(|&&value| value > 0.0).count();
        let only_scales = self.forks.len() == positive && self.forks.iter().all(is_alike);
        self.settle(mark);
        (!only_scales).then_some((mark, line, cell))
    }
}
