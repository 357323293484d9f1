//! The items of an array or object, each of which is a message.

use super::node::Node;
use crate::cell::Row;
use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorFault, excerpt};
use crate::table::Table;
use crate::tally::Tally;

/// How many rows show which column has the weights.
const SAMPLE_ROWS: usize = 1000;

/// The most keys of a record.
const MAX_KEYS: usize = 1000;

/// Takes weights, or else rows: arrays such as `["idle", 900]`, or objects with a key a column.
pub(super) struct Items<'a, 'b> {
    pub(super) tally: &'a mut Tally<'b>,
    pub(super) header: Option<Row>,
    /// Whether the first item was a row.
    has_rows: Option<bool>,
    sample: Vec<Row>,
    table: Option<Table>,
}

impl<'a, 'b> Items<'a, 'b> {
    pub(super) fn new(tally: &'a mut Tally<'b>) -> Self {
        Self { tally, header: None, has_rows: None, sample: Vec::new(), table: None }
    }

    pub(super) fn push(&mut self, Node { line, key, text, children }: Node) -> Outcome {
        let position = 1 + usize::from(key.is_some());
        match (*self.has_rows.get_or_insert(children.is_some()), children, self.tally.choice) {
            (true, Some(children), _) => {
                self.row(line, key, children).and_then(|row| self.push_row(row))
            }
            (true, None, _) => {
                let stray = excerpt(&key.unwrap_or(text));
                PriorFault::Json(format!("{stray:?} stands among rows; remove it")).at(line)
            }
            (.., Some(choice)) if *choice != WeightsColumn::Number(position) => {
                let columns = vec![format!("column {position}")];
                PriorFault::NoSuchColumn { wanted: choice.to_string(), columns }.at(line)
            }
            _ => self.tally.push(line, &key.unwrap_or_default(), &text),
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
            let blank = || Row::new(line, vec![String::new(); cells.len()]);
            let names = &mut self.header.get_or_insert_with(blank).cells;
            let index = names.iter().position(|name| *name == key).unwrap_or(names.len());
            if taken.contains(&index) || index == MAX_KEYS {
                let cause = format!("the key {:?} is one too many in its record", excerpt(&key));
                return PriorFault::Json(cause).at(line);
            } else if index == names.len() {
                names.push(key);
            }
            taken.push(index);
            cells.resize(cells.len().max(index + 1), String::new());
            cells[index] = text;
        }
        Ok(Row::new(line, cells))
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
        if !self.sample.is_empty() {
            let table = Table::new(self.header.as_ref(), &self.sample, false, self.tally)?;
            self.sample.drain(..).try_for_each(|row| table.push(&row, self.tally))?;
            self.table = Some(table);
        }
        Ok(())
    }
}
