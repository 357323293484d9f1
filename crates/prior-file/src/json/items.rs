//! The items of an array or object, each of which is a message.

use super::node::Node;
use crate::cell::Row;
use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::table::{Sample, Table};
use crate::tally::Tally;

/// How many rows show which column has the weights.
const SAMPLE_ROWS: usize = 1000;

/// The most keys of a record.
const MAX_KEYS: usize = 1000;

/// Takes weights, or else rows: arrays such as `["idle", 900]`, or objects with a key a column.
pub(super) struct Items<'a> {
    choice: Option<&'a WeightsColumn>,
    tally: &'a mut Tally,
    /// Whether the first item was a row.
    has_rows: Option<bool>,
    pub(super) header: Option<Row>,
    sample: Vec<Row>,
    table: Option<Table>,
}

impl<'a> Items<'a> {
    pub(super) fn new(choice: Option<&'a WeightsColumn>, tally: &'a mut Tally) -> Self {
        Self { choice, tally, has_rows: None, header: None, sample: Vec::new(), table: None }
    }

    pub(super) fn push(&mut self, item: Node) -> Outcome {
        let Node { line, key, text, children } = item;
        match (*self.has_rows.get_or_insert(children.is_some()), children) {
            (true, Some(children)) => {
                let row = self.row(line, key, children)?;
                self.push_row(row)
            }
            (true, None) => {
                let cause =
                    format!("{:?} stands among rows; remove it", excerpt(&key.unwrap_or(text)));
                Err(Stop::At(line, PriorFault::Json(cause)))
            }
            (false, _) => {
                let position = 1 + usize::from(key.is_some());
                if let Some(choice) =
                    self.choice.filter(|&choice| *choice != WeightsColumn::Number(position))
                {
                    let columns = vec![format!("column {position}")];
                    return Err(Stop::At(
                        line,
                        PriorFault::NoSuchColumn { wanted: choice.to_string(), columns },
                    ));
                }
                self.tally.push(line, &key.unwrap_or_default(), &text)
            }
        }
    }

    /// The key of the row itself is its first cell. Keys within it may come in any order.
    fn row(&mut self, line: usize, key: Option<String>, children: Vec<Node>) -> Outcome<Row> {
        let mut cells: Vec<String> = key.into_iter().collect();
        let mut taken = Vec::new();
        for Node { key, text, .. } in children {
            let Some(key) = key else {
                cells.push(text);
                continue;
            };
            let blank = || Row { line, cells: vec![String::new(); cells.len()] };
            let names = &mut self.header.get_or_insert_with(blank).cells;
            let index = names.iter().position(|name| *name == key).unwrap_or(names.len());
            if taken.contains(&index) || index == MAX_KEYS {
                let cause = format!("the key {:?} is one too many in its record", excerpt(&key));
                return Err(Stop::At(line, PriorFault::Json(cause)));
            }
            if index == names.len() {
                names.push(key);
            }
            taken.push(index);
            cells.resize(cells.len().max(index + 1), String::new());
            cells[index] = text;
        }
        Ok(Row { line, cells })
    }

    pub(super) fn push_row(&mut self, row: Row) -> Outcome {
        if let Some(table) = &self.table {
            return table.push(&row, self.tally);
        }
        self.sample.push(row);
        if self.sample.len() == SAMPLE_ROWS { self.flush() } else { Ok(()) }
    }

    /// Hands over the rows that wait for their columns to be judged.
    pub(super) fn flush(&mut self) -> Outcome {
        let rows = std::mem::take(&mut self.sample);
        if rows.is_empty() {
            return Ok(());
        }
        let sample = Sample { header: self.header.as_ref(), rows: &rows, counts_first: false };
        let table = Table::new(&sample, self.choice, &mut self.tally.doubts)?;
        self.tally.column = Some(table.column.clone());
        rows.iter().try_for_each(|row| table.push(row, self.tally))?;
        self.table = Some(table);
        Ok(())
    }
}
