//! Rows of cells as messages: which column has the weights, and what is left for the label.

mod columns;
mod pick;

use super::cell::Row;
use super::choice::WeightsColumn;
use super::fault::{Outcome, PriorFault, Stop};
use super::file::Column;
use super::names::Name;
use super::tally::Tally;
use super::warning::{Doubt, Doubts};
use columns::Profile;

/// A table whose weights have been found.
pub(super) struct Table {
    pub(super) column: Column,
    width: usize,
    /// The columns that make up a label.
    labels: Vec<usize>,
}

/// The first rows of a table, by which its columns are judged.
pub(super) struct Sample<'a> {
    pub(super) header: Option<&'a Row>,
    /// At least one.
    pub(super) rows: &'a [Row],
    /// Whether the rows are laid out as by `uniq -c`.
    pub(super) counts_first: bool,
}

impl Table {
    pub(super) fn new(
        sample: &Sample,
        choice: Option<&WeightsColumn>,
        doubts: &mut Doubts,
    ) -> Outcome<Self> {
        let profiles = Profile::of_each(sample.header, sample.rows);
        let line = sample.header.or(sample.rows.first()).map_or(1, |row| row.line);
        let picked = match choice {
            Some(choice) => pick::chosen(&profiles, choice).map(|profile| (profile, None)),
            None => pick::likeliest(&profiles, sample.counts_first),
        };
        let (weights, doubt) = picked.map_err(|fault| Stop::At(line, fault))?;
        if let Some(doubt) = doubt {
            doubts.add(line, doubt);
        }
        let column = weights.column.clone();
        let others = || {
            profiles.iter().filter(|other| other.column.index != column.index && !other.is_blank())
        };
        // A share beside a count labels nothing, and nor does a length that several words have.
        let is_share = |other: &Profile| {
            other.is_numeric()
                && (other.name >= Name::Quantity || other.is_proportional_to(weights))
        };
        let is_trait = |other: &Profile| {
            other.is_numeric()
                && sample.header.is_some()
                && other.name == Name::Unknown
                && other.has_repeats()
        };
        let mut labels: Vec<usize> =
            (0..profiles.len()).filter(|&index| index != column.index).collect();
        if others().next().is_some() && others().all(|other| is_share(other) || is_trait(other)) {
            labels.clear();
            if let Some(other) = others().find(|other| !is_share(other)) {
                doubts.add(line, Doubt::RepeatedNumbers(other.column.to_string()));
            }
        }
        Ok(Self { column, width: profiles.len(), labels })
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn push(&self, row: &Row, tally: &mut Tally) -> Outcome {
        if row.width() > self.width {
            let fault = PriorFault::TooManyCells { cells: row.width(), columns: self.width };
            return Err(Stop::At(row.line, fault));
        }
        let weight = row.cell(self.column.index);
        // Padding is kept, as " the" and "the" are two tokens.
        let mut cells = self.labels.iter().filter_map(|&index| row.cells.get(index));
        if self.labels.len() < 2 {
            return tally.push(row.line, cells.next().map_or("", String::as_str), weight);
        }
        let label = cells.map(String::as_str).collect::<Vec<_>>().join(" ");
        // A row of totals has numbers in other columns too, which are no label.
        let only_sums = self.column.index > 0
            && (0..self.column.index).all(|index| row.cell(index).is_empty())
            && !label.contains(char::is_alphabetic);
        tally.push(row.line, if only_sums { "" } else { &label }, weight)
    }
}
