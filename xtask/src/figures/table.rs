//! A figure's data: a row for each point, with its K. The SVG is drawn from the very numbers that the CSV holds.

use std::collections::HashSet;

use anyhow::Result;
use plot::{Series, Style};

/// Named values. Some rows may lack a column.
pub(super) type Row = Vec<(String, f64)>;

pub(super) fn cells<'a>(values: impl IntoIterator<Item = (&'a str, f64)>) -> Row {
    values.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

#[derive(Default)]
pub(super) struct Table {
    rows: Vec<(usize, Row)>,
}

impl Table {
    pub(super) fn push(&mut self, k: usize, row: Row) {
        self.rows.push((k, row));
    }

    pub(super) fn add_column(&mut self, name: &str, value: impl Fn(f64) -> f64) {
        self.rows.iter_mut().for_each(|(k, row)| row.push((name.to_owned(), value(*k as f64))));
    }

    pub(super) fn sizes(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|(k, _)| *k as f64)
    }

    /// K and the value, for the rows that have this column.
    pub(super) fn column(&self, name: &str) -> Vec<(f64, f64)> {
        self.rows.iter().filter_map(|(k, row)| Some((*k as f64, value(row, name)?))).collect()
    }

    pub(super) fn series(&self, name: &str, label: &str, style: Style) -> Series {
        Series::new(label, style, self.column(name))
    }

    pub(super) fn values(&self, name: &str) -> impl Iterator<Item = f64> {
        self.rows.iter().filter_map(move |(_, row)| value(row, name))
    }

    /// The column `y` against the column `x`, with the error bars of `Y_se` where there is one.
    pub(super) fn curve(&self, x: &str, y: &str, label: &str, style: Style) -> Series {
        let error = |row| value(row, &format!("{y}_se")).unwrap_or(0.0);
        let points = self
            .rows
            .iter()
            .filter_map(|(_, row)| Some((value(row, x)?, value(row, y)?, error(row))));
        Series::with_errors(label, style, points)
    }

    /// The columns are in the order in which they first appear. Numbers have eight significant digits.
    pub(super) fn to_csv(&self) -> Result<Vec<u8>> {
        let mut seen = HashSet::new();
        let names = self.rows.iter().flat_map(|(_, row)| row).map(|(name, _)| name.as_str());
        let names: Vec<_> = names.filter(|&name| seen.insert(name)).collect();
        let names = || names.iter().copied();
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(["k"].into_iter().chain(names()))?;
        for (k, row) in &self.rows {
            let rounded =
                |name| Some(format!("{:.7e}", value(row, name)?).parse::<f64>().ok()?.to_string());
            writer.write_record(
                [k.to_string()]
                    .into_iter()
                    .chain(names().map(|name| rounded(name).unwrap_or_default())),
            )?;
        }
        Ok(writer.into_inner()?)
    }
}

fn value(row: &Row, name: &str) -> Option<f64> {
    row.iter().find(|(column, _)| column == name).map(|&(_, value)| value)
}
