//! What the first rows of a table show of each column.

use std::collections::HashSet;

use crate::cell::{Row, bare, counts_from, is_value, whole_number};
use crate::fault::excerpt;
use crate::file::Column;
use crate::names::Name;
use text_file::{DecimalMark, Reading};

/// The most columns that a header may name beyond those of most rows.
const MAX_SPARE_COLUMNS: usize = 1000;

pub(super) struct Profile<'a> {
    pub(super) column: Column,
    pub(super) name: Name,
    cells: Vec<&'a str>,
    /// How many cells are numbers or error values.
    values: usize,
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
            let name = header.map_or("", |header| header.cell(index));
            let cells: Vec<&str> = rows.iter().map(|row| row.cell(index)).collect();
            let values = cells.iter().filter(|cell| is_value(cell)).count();
            // R and pandas leave the header of their row names empty.
            let unheaded = index == 0 && header.is_some() && name.is_empty();
            let column = Column { index, name: excerpt(name) };
            Self {
                column,
                name: if unheaded { Name::Label } else { Name::of(name) },
                cells,
                values,
            }
        };
        (0..width.clamp(1, usual + MAX_SPARE_COLUMNS)).map(profile).collect()
    }

    /// Whether at least half of the cells are meant as numbers.
    pub(super) fn is_numeric(&self) -> bool {
        2 * self.values >= self.cells.len()
    }

    pub(super) fn has_values(&self) -> bool {
        self.values > 0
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
        let (ours, theirs) = (self.shares(), other.shares());
        let agree = |ours: &Vec<Reading>, theirs: &Vec<Reading>| {
            let close = |(a, b): (&Reading, &Reading)| {
                (a.value - b.value).abs() <= a.resolution + b.resolution + 1e-12
            };
            ours.iter().zip(theirs).all(close)
        };
        ours.iter().any(|ours| theirs.iter().any(|theirs| agree(ours, theirs)))
    }

    /// Under each decimal mark that fits: the cells as parts of their sum, each with the most that
    /// rounding may have moved it, up to 0.01.
    fn shares(&self) -> Vec<Vec<Reading>> {
        let shares = |mark: DecimalMark| {
            let readings = self.cells.iter().map(|cell| mark.read(bare(cell)));
            let readings: Vec<Reading> = readings.collect::<Option<_>>()?;
            let sum: f64 = readings.iter().map(|reading| reading.value).sum();
            // Whole numbers are exact, unless they are percentages.
            let exact = self.is_whole() && (sum - 100.0).abs() > 2.0;
            let finest = readings.iter().map(|reading| reading.resolution).fold(1.0, f64::min);
            let drift = if exact { 0.0 } else { finest * readings.len() as f64 / 2.0 / sum };
            let share = |reading: &Reading| {
                let value = reading.value / sum;
                let rounding = if exact { 0.0 } else { reading.resolution / 2.0 / sum };
                Reading { value, resolution: (rounding + drift * value).min(0.01) }
            };
            Some(readings.iter().map(share).collect())
        };
        DecimalMark::BOTH.into_iter().filter_map(shares).collect()
    }
}
