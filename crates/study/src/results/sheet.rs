//! Streams the rows of a file, which may have passed through a spreadsheet or an editor.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use csv::{ReaderBuilder, StringRecord};

use super::json;
use super::sheet_row::{SheetRow, clean, header};
use crate::error::{Error, Result};
use crate::fault::Fault;
use crate::input::{self, is_blank};

/// The most bytes of a results file.
pub(super) const MAX_BYTES: u64 = 1 << 30;

/// What a file has besides its rows.
#[derive(Default)]
pub(super) struct Sheet {
    /// The names in its last header.
    pub(super) names: Arc<[String]>,
    /// The first line that is a title or a comment.
    pub(super) remark: Option<u64>,
    pub(super) is_json: bool,
}

impl Sheet {
    /// Gives each row of `text`, which is CSV or JSON, to `take`.
    pub(super) fn read<'a>(
        file: &'a str,
        mut text: impl BufRead,
        mut take: impl FnMut(SheetRow<'a>) -> Result<()>,
    ) -> Result<Self> {
        let unreadable = |cause| input::Error::reading(file, cause);
        let (mut sheet, mut line) = (Self::default(), String::new());
        for number in 1.. {
            line.clear();
            if text.read_line(&mut line).map_err(unreadable)? == 0 {
                break;
            } else if sheet.remark.is_none() && json::opens(&line) {
                text.read_to_string(&mut line).map_err(unreadable)?;
                json::read(file, &line, number, take)?;
                return Ok(Self { is_json: true, ..sheet });
            } else if let Some((delimiter, names)) = first_header(&line) {
                sheet.names = names;
                sheet.read_rows(file, text, delimiter, number, &mut take)?;
                return Ok(sheet);
            } else if !(is_blank(&line) || number == 1 && line.starts_with("sep=")) {
                sheet.remark.get_or_insert(number);
            }
        }
        match sheet.remark {
            None => Ok(sheet),
            line => Err(Error::Content { file: file.to_owned(), line, fault: Fault::NoHeader }),
        }
    }

    fn read_rows<'a>(
        &mut self,
        file: &'a str,
        text: impl Read,
        delimiter: u8,
        header_line: u64,
        take: &mut impl FnMut(SheetRow<'a>) -> Result<()>,
    ) -> Result<()> {
        // This ends the last row with a line break, even inside a quote, and is otherwise blank.
        let mut reader = splitter(delimiter).from_reader(text.chain(&b"\n\"\n"[..]));
        let mut cells = StringRecord::new();
        while reader.read_record(&mut cells).map_err(|error| unreadable(file, error))? {
            // The start that `csv` gives a record is that of the blank lines before it.
            let breaks = cells.as_slice().matches('\n').count() as u64;
            let line = header_line + reader.position().line() - 1 - breaks;
            let row = SheetRow { file, line, names: self.names.clone(), cells: cells.clone() };
            let is_comment = cells.as_slice().starts_with('#');
            let width = self.names.len();
            let holds_a_row = |cell: &str| cell.split(char::from(delimiter)).count() >= width;

            if breaks > 0 && (is_comment || cells.iter().any(holds_a_row)) {
                let cause = "a quote opens here and runs on into the next rows; close or remove it";
                return Err(row.fault(Fault::Syntax(cause.to_owned())));
            } else if is_comment {
                self.remark.get_or_insert(line);
            } else if let Some(names) = header(cells.iter()) {
                // Files that were joined with `cat` have several headers, perhaps of two versions.
                self.names = names;
            } else if !is_blank(cells.as_slice()) {
                if cells.len() < width || cells.iter().skip(width).any(|c| !clean(c).is_empty()) {
                    return Err(row.fault(Fault::Cells(cells.len(), width)));
                }
                take(row)?;
            }
        }
        Ok(())
    }
}

fn splitter(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    builder
}

/// The delimiter and the column names, if `line` is a header of ours.
fn first_header(line: &str) -> Option<(u8, Arc<[String]>)> {
    if !line.to_ascii_lowercase().contains("epsilon") {
        return None;
    }
    b"\t;|,".iter().find_map(|&delimiter| {
        let cells = splitter(delimiter).from_reader(line.as_bytes()).into_records().next()?.ok()?;
        Some((delimiter, header(cells.iter())?))
    })
}

fn unreadable(file: &str, error: csv::Error) -> input::Error {
    let cause = match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        _ => io::ErrorKind::InvalidData.into(),
    };
    input::Error::reading(file, cause)
}
