//! A CSV table whose weights are in the chosen column, or else in the last.

use std::io::{self, BufRead};

use super::choice::WeightsColumn;
use super::fault::Outcome;
use super::file::Column;
use super::tally::Tally;
use super::weights::is_number;

pub(super) fn read(
    text: impl BufRead,
    choice: Option<&WeightsColumn>,
    tally: &mut Tally,
) -> Outcome {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text);
    for record in reader.records() {
        let record = record.map_err(io::Error::from)?;
        let line = record.position().map_or(1, |position| position.line() as usize);
        if tally.column.is_none() {
            let index = match choice {
                Some(WeightsColumn::Number(number)) => number.checked_sub(1),
                Some(WeightsColumn::Name(name)) => record.iter().position(|cell| cell == name),
                None => None,
            };
            let index = index.unwrap_or(record.len() - 1);
            let header = record.get(index).filter(|cell| !is_number(cell));
            tally.column = Some(Column { index, name: header.unwrap_or_default().to_owned() });
            if header.is_some() {
                continue;
            }
        }
        let index = tally.column.as_ref().map_or(0, |column| column.index);
        let label = if index == 0 { "" } else { &record[0] };
        tally.push(line, label, record.get(index).unwrap_or_default())?;
    }
    Ok(())
}
