//! What the first rows of a table show of each column.

use std::collections::HashSet;

use crate::cell::{Row, bare, counts_from, is_value, whole_number};
use crate::fault::excerpt;
use crate::file::Column;
use crate::names::{Name, names_a_trait};
use text_file::{DecimalMark, Reading};

/// The most columns that a header may name beyond those of most rows.
const MAX_SPARE_COLUMNS: usize = 1000;

/// A running sum stands at most this many columns from what it sums.
const NEAR: usize = 3;

pub(super) struct Profile<'a> {
    pub(super) column: Column,
    pub(super) name: Name,
    /// Whether the header names what weighs no message, such as its code or its length.
    pub(super) is_trait: bool,
    /// Whether it adds up another column, and no header says more.
    pub(super) is_running_sum: bool,
    /// How many cells are numbers or error values.
    pub(super) values: usize,
    cells: Vec<&'a str>,
    /// The numbers, under each decimal mark that reads every cell.
    readings: Vec<Vec<Reading>>,
}

impl<'a> Profile<'a> {
    /// One for each column, and at least one. With no header the table is as wide as most of its
    /// rows, so that a stray cell is reported and not taken for a column.
    pub(super) fn of_each(header: Option<&Row>, rows: &'a [Row]) -> Vec<Self> {
        let mut widths: Vec<usize> = rows.iter().map(Row::width).collect();
        widths.sort_unstable();
        let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let first = header.or(rows.first()).map_or(0, Row::width);
        let width = if header.is_some() { usual.max(first) } else { usual.max(first.min(2)) };
        let profile = |index| {
            let text = header.map_or("", |header| header.cell(index));
            let cells: Vec<&str> = rows.iter().map(|row| row.cell(index)).collect();
            let read = |mark: DecimalMark| cells.iter().map(|cell| mark.read(bare(cell))).collect();
            // R and pandas leave the header of their row names empty.
            let is_index = index == 0 && header.is_some() && text.is_empty();
            Self {
                column: Column { index, name: excerpt(text) },
                name: if is_index { Name::Label } else { Name::of(text) },
                is_trait: is_index || names_a_trait(text),
                is_running_sum: false,
                values: cells.iter().filter(|cell| is_value(cell)).count(),
                readings: DecimalMark::BOTH.into_iter().filter_map(read).collect(),
                cells,
            }
        };
        let mut all: Vec<Self> =
            (0..width.clamp(1, usual + MAX_SPARE_COLUMNS)).map(profile).collect();
        for index in 0..all.len() {
            let mut near = all.iter().skip(index.saturating_sub(NEAR)).take(2 * NEAR + 1);
            let is_unnamed = matches!(all[index].name, Name::Unknown | Name::Quantity);
            all[index].is_running_sum = is_unnamed && near.any(|other| all[index].adds_up(other));
        }
        all
    }

    /// Whether at least half of the cells are meant as numbers.
    pub(super) fn is_numeric(&self) -> bool {
        2 * self.values >= self.cells.len()
    }

    /// Whether the cells would do for weights.
    pub(super) fn has_weights(&self) -> bool {
        let is_negative = self.readings.iter().flatten().any(|number| number.value < 0.0);
        self.is_numeric() && !self.is_running_sum && !is_negative
    }

    /// Whether its numbers measure the messages, and do not just tell them apart.
    pub(super) fn is_measure(&self) -> bool {
        self.name != Name::Label && !self.numbers_rows()
    }

    /// Whether its header outranks any unknown one. Probabilities must also add up to one, as those
    /// of an error or a delay do not.
    pub(super) fn is_beyond_doubt(&self) -> bool {
        let is_unit = |sum: f64| (sum - 1.0).abs() < 0.02 || (sum - 100.0).abs() < 2.0;
        let adds_up = self.readings.iter().map(|numbers| sum(numbers)).any(is_unit);
        self.name == Name::Foremost && (adds_up || !self.column.name.starts_with(['p', 'P']))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.is_empty())
    }

    pub(super) fn is_whole(&self) -> bool {
        self.cells.iter().all(|cell| whole_number(cell).is_some())
    }

    pub(super) fn has_fractions(&self) -> bool {
        self.cells.iter().any(|cell| is_value(cell) && cell.contains('.'))
    }

    pub(super) fn has_repeats(&self) -> bool {
        let mut seen = HashSet::new();
        !self.cells.iter().all(|cell| seen.insert(cell))
    }

    /// Whether the column counts up in ones from 0 or 1, or from anywhere for long enough to be no
    /// accident. A last row without a number, as a total has, does not matter.
    pub(super) fn numbers_rows(&self) -> bool {
        let numbered = match &self.cells[..] {
            [rest @ .., last] if !is_value(last) => rest,
            all => all,
        };
        counts_from(numbered.iter().copied()).is_some_and(|first| first < 2 || numbered.len() > 3)
    }

    /// Whether the two give the same prior up to their rounding, as a count and its share do.
    pub(super) fn is_proportional_to(&self, other: &Self) -> bool {
        let close = |((a, slack), (b, more)): ((f64, f64), (f64, f64))| {
            (a - b).abs() <= slack + more + 1e-12
        };
        self.pairs(other)
            .any(|(ours, theirs)| self.shares(ours).zip(other.shares(theirs)).all(close))
    }

    /// Whether this is the running sum of `other` up to rounding: as it is, as a share or in percent.
    fn adds_up(&self, other: &Self) -> bool {
        let fits = |ours: &[Reading], theirs: &[Reading], scale: f64| {
            let (mut total, mut drift, most) = (0.0, 0.0, 0.01 * scale * sum(theirs));
            let rounding = if other.is_whole() { 0.0 } else { scale / 2.0 };
            ours.iter().zip(theirs).all(|(running, term)| {
                (total, drift) = (total + scale * term.value, drift + rounding * term.resolution);
                (running.value - total).abs() <= most.min(drift + running.resolution * 0.501)
            })
        };
        self.cells.len() > 2
            && !self.numbers_rows()
            && self.pairs(other).any(|(ours, theirs)| {
                let scales = [1.0, 100.0, 1.0 / sum(theirs), 100.0 / sum(theirs)];
                sum(theirs) > 0.0 && scales.into_iter().any(|scale| fits(ours, theirs, scale))
            })
            && other.is_measure()
            && !self.is_proportional_to(other)
    }

    fn pairs<'b>(
        &'b self,
        other: &'b Self,
    ) -> impl Iterator<Item = (&'b [Reading], &'b [Reading])> {
        self.readings
            .iter()
            .flat_map(|ours| other.readings.iter().map(|theirs| (&ours[..], &theirs[..])))
    }

    /// The `numbers` as parts of their sum, each with the most that rounding may have moved it.
    fn shares(&self, numbers: &[Reading]) -> impl Iterator<Item = (f64, f64)> {
        let sum = sum(numbers);
        // Whole numbers are exact, unless they are percentages.
        let is_exact = self.is_whole() && (sum - 100.0).abs() > 2.0;
        let rounding = if is_exact { 0.0 } else { 0.5 / sum };
        let drift = numbers.iter().map(|number| number.resolution).fold(1.0, f64::min)
            * numbers.len() as f64;
        numbers.iter().map(move |&Reading { value, resolution }| {
            (value / sum, (rounding * (resolution + drift * value / sum)).min(0.01))
        })
    }
}

fn sum(numbers: &[Reading]) -> f64 {
    numbers.iter().map(|number| number.value).sum()
}
