//! An object that holds arrays or objects: a prior under a key, or a table by columns or rows.

use std::collections::HashMap;

use super::items::Items;
use super::node::Node;
use crate::cell::Row;
use crate::fault::{Outcome, PriorFault, excerpt};
use crate::names::Name;

/// The most columns of a table that is given by columns.
const MAX_COLUMNS: usize = 20;

/// Reads the `entries` of an object, of which there is at least one.
pub(super) fn read(mut entries: Vec<Node>, items: &mut Items) -> Outcome {
    let place = |key| entries.iter().position(|node| node.key() == key && node.children.is_some());
    let is_column =
        |node: &Node| Name::of(node.key()).says_weights() || items.tally.wants(node.key());
    let (first, is_chosen) = (entries[0].children(), items.tally.choice.is_some());
    let is_flat = first.iter().all(|child| child.children.is_none());
    let holds_records = first.iter().any(|child| is_column(child) && child.key().len() > 1);
    let has_columns = entries.len() <= MAX_COLUMNS && (is_chosen || entries.iter().any(is_column));
    let messages = if let (Some(columns), Some(data)) = (place("columns"), place("data")) {
        // The `split` form of pandas.
        let cells = entries[columns].children().iter().map(|name| name.text.clone()).collect();
        items.header = Some(Row::new(entries[columns].line, cells));
        entries.swap_remove(data).children
    } else if let Some(stray) = entries.iter().find(|entry| entry.children.is_none()) {
        let cause =
            format!("{:?} stands beside arrays or objects; remove it", excerpt(stray.key()));
        return PriorFault::Json(cause).at(stray.line);
    } else if entries.len() == 1 && !(is_flat && is_chosen) {
        entries.swap_remove(0).children
    } else if has_columns && !holds_records {
        return by_columns(&entries, items);
    } else if first.iter().any(is_column) || first.len() == 1 {
        Some(entries)
    } else {
        let keys =
            entries.iter().take(MAX_COLUMNS).map(|node| format!("{:?}", excerpt(node.key())));
        return PriorFault::WhichColumn { candidates: keys.collect() }.at(entries[0].line);
    };
    messages.into_iter().flatten().try_for_each(|node| items.push(node))
}

/// Columns are arrays, or objects whose keys name the rows, as pandas writes them.
fn by_columns(columns: &[Node], items: &mut Items) -> Outcome {
    let mut rows: Vec<Row> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for (index, column) in columns.iter().enumerate() {
        let has_weights = Name::of(column.key()).says_weights();
        for (position, node) in column.children().iter().enumerate() {
            let key = node.key.as_deref();
            let place = key.map_or(position, |key| *places.entry(key).or_insert(rows.len()));
            if place == rows.len() {
                rows.push(Row::new(node.line, Vec::new()));
            }
            let row = &mut rows[place];
            if row.width() > index {
                return PriorFault::RepeatedLabel { label: key.map(excerpt), earlier: row.line }
                    .at(node.line);
            }
            row.cells.resize(index, String::new());
            row.cells.push(node.text.clone());
            row.line = if has_weights { node.line } else { row.line };
        }
    }
    let cells = columns.iter().map(|column| column.key().to_owned()).collect();
    items.header = Some(Row::new(columns[0].line, cells));
    rows.into_iter().try_for_each(|row| items.push_row(row))
}
