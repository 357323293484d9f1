//! Weights that stand side by side, as MATLAB, NumPy and R print a vector.

use super::dressing::Dressing;
use super::records::Record;
use crate::cell::{Row, is_number, is_value};
use crate::fault::{Outcome, PriorFault, Stop};
use crate::names::Name;
use crate::tally::Tally;

/// A row of weights, which may be broken into lines or pieces.
pub(super) struct Vector {
    /// The header, if it has a label for each weight.
    labels: Option<Row>,
    /// Whether the first cell names the row.
    named: bool,
    /// The line of a row that is not broken.
    only_line: Option<usize>,
}

impl Vector {
    /// The vector that `data` start, if they are no table.
    pub(super) fn of(header: Option<&Row>, data: &[&Record], dressing: Dressing) -> Option<Self> {
        let rows: Vec<&Row> = data.iter().map(|record| &record.row).collect();
        let (first, last) = (*rows.first()?, *rows.last()?);
        let values = first.cells.iter().filter(|cell| is_value(cell)).count();
        let is_ragged = dressing.bracketed
            && first.width() > 2
            && (last.width() < first.width() || rows.len() > 100);
        if dressing.wrapped || is_ragged && header.is_none() {
            return Some(Self { labels: None, named: false, only_line: None });
        }
        let heads_table = |header: &Row| {
            header.width() < 10 && header.cells.iter().any(|cell| Name::of(cell) >= Name::Usual)
        };
        let is_one_line = first.line == rows.get(1).unwrap_or(&first).line;
        if !is_one_line
            || first.width() < 2
            || 2 * values <= first.width()
            || header.is_some_and(|header| header.width() == first.width() && heads_table(header))
        {
            return None;
        }
        let mut labels = header.filter(|header| header.width() > 1 && rows.len() == 1).cloned();
        let named = labels.as_ref().is_some_and(|labels| labels.cell(0).is_empty())
            || !is_number(first.cell(0)) && Name::of(first.cell(0)).says_weights();
        labels.take_if(|labels| labels.width() < first.width());
        Some(Self { labels, named, only_line: Some(first.line) })
    }

    pub(super) fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    pub(super) fn push(&mut self, row: &Row, tally: &mut Tally) -> Outcome {
        if self.only_line.is_some_and(|line| line != row.line) {
            return Err(Stop::At(row.line, PriorFault::SecondRow));
        }
        let labels = self.labels.take().unwrap_or_default();
        let start = usize::from(std::mem::take(&mut self.named));
        (start..row.width().max(labels.width()))
            .try_for_each(|index| tally.push(row.line, labels.cell(index), row.cell(index)))
    }
}
