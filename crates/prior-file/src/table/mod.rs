//! Rows of cells as messages: which column has the weights, and what is left for the label.

mod columns;
mod pick;

use crate::cell::Row;
use crate::fault::{Outcome, PriorFault};
use crate::names::Name;
use crate::tally::Tally;
use crate::warning::Doubt;
use columns::Profile;

/// A table whose weights have been found.
pub(crate) struct Table {
    pub(crate) column: usize,
    pub(crate) width: usize,
    /// The columns that make up a label.
    labels: Vec<usize>,
}

impl Table {
    /// Judges by a `sample` of the first rows, which is not empty. With `counts_first` they are
    /// laid out as by `uniq -c`.
    pub(crate) fn new(
        header: Option<&Row>,
        sample: &[Row],
        counts_first: bool,
        tally: &mut Tally,
    ) -> Outcome<Self> {
        let (all, line) = (Profile::of_each(header, sample), header.unwrap_or(&sample[0]).line);
        let weights = match tally.choice {
            Some(choice) => pick::chosen(&all, choice),
            None => pick::likeliest(&all, counts_first),
        };
        let weights = weights.or_else(|fault| fault.at(line))?;
        if let Some(doubt) =
            pick::doubt(weights, &all, counts_first).filter(|_| tally.choice.is_none())
        {
            tally.doubt(line, doubt);
        }
        tally.column = Some(weights.column.clone());

        // A share beside a count labels nothing, and nor does a length that several words have.
        let column = weights.column.index;
        let mut labels: Vec<usize> = (0..all.len()).filter(|&index| index != column).collect();
        let mut others = labels.iter().map(|&index| &all[index]).filter(|other| !other.is_blank());
        let is_share = |other: &Profile| {
            other.name >= Name::Quantity
                || other.is_running_sum
                || other.is_proportional_to(weights)
        };
        let is_trait = |other: &Profile| {
            header.is_some() && other.name == Name::Unknown && other.has_repeats()
        };
        let is_no_label =
            |other: &Profile| other.is_numeric() && (is_share(other) || is_trait(other));
        if others.clone().next().is_some() && others.clone().all(is_no_label) {
            if let Some(other) = others.find(|other| !is_share(other)) {
                tally.doubt(line, Doubt::RepeatedNumbers(other.column.to_string()));
            }
            labels.clear();
        }
        Ok(Self { column, width: all.len(), labels })
    }

    pub(crate) fn push(&self, row: &Row, tally: &mut Tally) -> Outcome {
        if row.width() > self.width {
            return PriorFault::TooManyCells { cells: row.width(), columns: self.width }
                .at(row.line);
        }
        // Padding is kept, as " the" and "the" are two tokens.
        let mut cells =
            self.labels.iter().filter_map(|&index| Some(row.cells.get(index)?.as_str()));
        if self.labels.len() < 2 {
            return tally.push(row.line, cells.next().unwrap_or_default(), row.cell(self.column));
        }
        let label = cells.collect::<Vec<_>>().join(" ");
        // A row of totals has numbers in other columns too, which are no label.
        let only_sums = self.column > 0
            && row.cells().take(self.column).all(str::is_empty)
            && !label.contains(char::is_alphabetic);
        tally.push(row.line, if only_sums { "" } else { &label }, row.cell(self.column))
    }
}
