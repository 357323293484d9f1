//! From the rows of a file to exact records, or to a plain table.

use std::io::BufRead;
use std::mem;
use std::ops::ControlFlow;

use super::columns::{COLUMNS, PENDING, SECONDS, STATE, VERSION, View, cells};
use super::record::Record;
use super::sheet::{MAX_BYTES, Sheet};
use super::sheet_row::{SheetRow, number};
use super::state::{Packed, decode};
use crate::error::{Error, Result};
use crate::fault::{FORMAT_VERSION, Fault};
use crate::input::{DecimalMark, Reading, Source};
use crate::parallel;
use crate::report::{Cell, Event, Note, Observer, Table};

/// Reads what `simulate`, `merge` or `bounds` wrote, as CSV or JSON, even after a spreadsheet.
///
/// A row with a `state` cell gets every column of a simulation, with the exact values that the state
/// gives. Other cells are taken as they stand, and so are the rows of a later release. Column names
/// are in lower case.
///
/// # Errors
/// If the file cannot be read or has no such header, if a row is damaged or contradicts its state,
/// or if `observe` cancels.
pub fn read_table(
    source: &Source,
    mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>,
) -> Result<Table> {
    let (mut table, mut observer) = (Table::default(), Observer::new(&mut observe));
    restore_rows(&source.to_string(), source.open(MAX_BYTES)?, &mut observer, |row, record| {
        let exact = match record {
            Ok(record) => cells(&record),
            Err(Error::Content { fault: Fault::NoState | Fault::NewerField(_), .. }) => Vec::new(),
            Err(error) => return Err(error),
        };
        let known = &COLUMNS[..exact.len()];
        let own = row.names.iter().filter(|name| known.iter().all(|spec| spec.name != *name));
        let own = own.map(|name| (name.as_str(), row.get(name).map_or(Cell::Empty, typed)));
        let named = known.iter().map(|spec| spec.name).zip(exact).chain(own);
        let placed: Vec<_> = named.map(|(name, cell)| (table.place(name), cell)).collect();
        let mut cells = vec![Cell::Empty; table.columns().len()];
        for (index, cell) in placed {
            cells[index] = cell;
        }
        table.push(cells, Some(row.line));
        Ok(())
    })?;
    Ok(table)
}

fn typed(cell: &str) -> Cell {
    let real = || number(cell).map_or_else(|| Cell::text(cell), Cell::short);
    cell.parse().map_or_else(|_| real(), Cell::Count)
}

/// Gives the exact record of each row of `source` to `take`, both whole and packed.
pub(crate) fn read_records(
    source: &Source,
    observer: &mut Observer,
    mut take: impl FnMut(&Record, Packed),
) -> Result<()> {
    read_sheet(&source.to_string(), source.open(MAX_BYTES)?, observer, |row, record| {
        let state = row.get(STATE).unwrap_or_default().into();
        take(&record, Packed { state, seconds: record.seconds });
        Ok(())
    })?;
    Ok(())
}

/// Gives each row of `text` to `take`, with its exact record.
pub(super) fn read_sheet(
    file: &str,
    text: impl BufRead,
    observer: &mut Observer,
    mut take: impl FnMut(&SheetRow, Record) -> Result<()>,
) -> Result<Sheet> {
    let sheet = restore_rows(file, text, observer, |row, record| take(row, record?))?;
    if !sheet.names.is_empty() {
        require_state(file, &sheet.names)?;
    }
    Ok(sheet)
}

/// Gives each row of `text` to `take`, with its record or the reason why it has none.
fn restore_rows(
    file: &str,
    text: impl BufRead,
    observer: &mut Observer,
    mut take: impl FnMut(&SheetRow, Result<Record>) -> Result<()>,
) -> Result<Sheet> {
    let (mut batch, mut first_rounded) = (Vec::new(), None);
    let mut flush = |rows: Vec<SheetRow>| {
        rows.iter().zip(parallel::map(&rows, restore)).try_for_each(|(row, restored)| {
            if let (None, Ok((_, Some(column)))) = (&first_rounded, &restored) {
                first_rounded = Some(Note::Rounded { file: file.into(), line: row.line, column });
            }
            take(row, restored.map(|(record, _)| record))
        })
    };
    let sheet = Sheet::read(file, text, |row| {
        batch.push(row);
        match batch.len() {
            parallel::BATCH => flush(mem::take(&mut batch)).and_then(|()| observer.tick(file)),
            _ => Ok(()),
        }
    });
    // A fault in the rows that wait is on an earlier line than one that ended the reading.
    let sheet = flush(batch).and(sheet)?;
    if let Some(note) = first_rounded {
        observer.ask(Event::Note(note))?;
    }
    Ok(sheet)
}

fn require_state(file: &str, names: &[String]) -> Result<()> {
    match names.iter().any(|name| name == STATE) {
        true => Ok(()),
        false => Err(Error::Content { file: file.to_owned(), line: None, fault: Fault::NoState }),
    }
}

/// The record of `row`, checked against its other cells, and the first column that has lost digits.
fn restore(row: &SheetRow) -> Result<(Record, Option<&'static str>)> {
    if let Some(version) = row.number(VERSION)?.filter(|&version| version > FORMAT_VERSION as f64) {
        return Err(row.fault(Fault::NewerFormat(version as u64)));
    }
    require_state(row.file, &row.names)?;
    let (state, seconds) = (row.get(STATE).unwrap_or_default(), row.number(SECONDS)?);
    let mut record = decode(state, seconds.unwrap_or(0.0)).map_err(|fault| row.fault(fault))?;
    record.pending = row.get(PENDING).unwrap_or_default().replace([',', '"', '\n'], "");

    let (view, mut rounded) = (View::of(&record), None);
    for (index, spec) in COLUMNS.iter().enumerate() {
        let column = spec.name;
        let Some(cell) = row.get_near(index, column).filter(|_| view.fixes(column)) else {
            continue;
        };
        let exact = (spec.cell)(&view);
        if shows(cell, &exact) {
            continue;
        }
        let former = (spec.cell)(&view.with_posterior_length());
        if shows(cell, &former) {
            continue;
        }
        if !rounds_to(&exact, cell) && !rounds_to(&former, cell) {
            let (cell, exact) = (cell.to_owned(), exact.to_string());
            return Err(row.fault(Fault::Contradiction { column, cell, exact }));
        }
        rounded.get_or_insert(column);
    }
    Ok((record, rounded))
}

/// Whether `cell` is `exact` in full, perhaps in another locale.
fn shows(cell: &str, exact: &Cell) -> bool {
    match (exact, exact.number()) {
        (Cell::Text(text), _) => cell.eq_ignore_ascii_case(text),
        (_, Some(exact)) => DecimalMark::BOTH.iter().any(|mark| mark.value(cell) == Some(exact)),
        _ => false,
    }
}

fn rounds_to(exact: &Cell, cell: &str) -> bool {
    let Some(exact) = exact.number() else { return false };
    DecimalMark::readings(cell).any(|Reading { value, resolution }| {
        (value - exact).abs() <= 0.5 * resolution + 1e-9 * exact.abs()
    })
}
