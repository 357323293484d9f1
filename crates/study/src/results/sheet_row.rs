//! One row of a file, as text under its header.

use std::sync::Arc;

use csv::StringRecord;

use crate::error::{Error, Result};
use crate::fault::Fault;
use crate::input::DecimalMark;

pub(super) struct SheetRow<'a> {
    pub(super) file: &'a str,
    pub(super) line: u64,
    /// In lower case.
    pub(super) names: Arc<[String]>,
    pub(super) cells: StringRecord,
}

impl SheetRow<'_> {
    /// The name and text of each cell that holds something.
    pub(super) fn filled(&self) -> impl Iterator<Item = (&str, &str)> {
        (0..self.names.len()).filter_map(|index| Some((&*self.names[index], self.at(index)?)))
    }

    /// The cell in this column, unless there is none or it is empty.
    pub(super) fn get(&self, column: &str) -> Option<&str> {
        self.at(self.names.iter().position(|name| name == column)?)
    }

    /// As [`Self::get`], and quicker if the column is where it was written.
    pub(super) fn get_near(&self, index: usize, column: &str) -> Option<&str> {
        match self.names.get(index) {
            Some(name) if name == column => self.at(index),
            _ => self.get(column),
        }
    }

    /// The number in this column, which may not be negative.
    pub(super) fn number(&self, column: &'static str) -> Result<Option<f64>> {
        let read = |cell: &str| {
            let value = number(cell).filter(|value| *value >= 0.0);
            value.ok_or_else(|| self.fault(Fault::NotANumber(column, cell.to_owned())))
        };
        self.get(column).map(read).transpose()
    }

    pub(super) fn fault(&self, fault: Fault) -> Error {
        Error::Content { file: self.file.to_owned(), line: Some(self.line), fault }
    }

    fn at(&self, index: usize) -> Option<&str> {
        // R and MATLAB write an empty cell back as NA or NaN.
        self.cells.get(index).map(clean).filter(|cell| !["", "NA", "NaN"].contains(cell))
    }
}

/// A finite number. A cell like 1,234 is taken to have a decimal mark, as ours do.
pub(super) fn number(cell: &str) -> Option<f64> {
    let values = DecimalMark::BOTH.into_iter().filter_map(|mark| mark.value(cell));
    values.min_by(|a, b| a.abs().total_cmp(&b.abs())).filter(|value| value.is_finite())
}

/// Excel marks a number as text with a leading apostrophe, or as `="..."`.
pub(super) fn clean(cell: &str) -> &str {
    let plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
    if plain(cell.as_bytes().first()) && plain(cell.as_bytes().last()) {
        return cell;
    }
    cell.trim().trim_start_matches(['\'', '=']).trim_matches('"').trim()
}

/// The names of the columns, if `cells` are a header of ours.
pub(super) fn header<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Arc<[String]>> {
    let has = |needed| cells.clone().any(|cell| clean(cell).eq_ignore_ascii_case(needed));
    ["epsilon", "k", "p"].into_iter().all(has).then(|| {
        let mut names: Vec<String> = cells.map(|cell| clean(cell).to_lowercase()).collect();
        while names.pop_if(|name| name.is_empty()).is_some() {}
        names.into()
    })
}
