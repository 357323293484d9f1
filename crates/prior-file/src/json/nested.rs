//! An object that holds arrays or objects: a prior under a key, or a table by columns or rows.

use std::collections::HashMap;

use super::items::Items;
use super::node::Node;
use crate::cell::Row;
use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorFault, Stop, excerpt};
use crate::names::Name;

/// The most columns of a table that is given by columns.
const MAX_COLUMNS: usize = 20;

/// Reads the `entries` of an object, of which there is at least one.
pub(super) fn read(
    mut entries: Vec<Node>,
    choice: Option<&WeightsColumn>,
    items: &mut Items,
) -> Outcome {
    let position = |entries: &[Node], name: &str| {
        entries.iter().position(|entry| key(entry) == name && entry.children.is_some())
    };
    // The `split` form of pandas.
    if let (Some(columns), Some(data)) = (position(&entries, "columns"), position(&entries, "data"))
    {
        let cells = children(&entries[columns]).iter().map(|name| name.text.clone()).collect();
        items.header = Some(Row { line: entries[columns].line, cells });
        return push_all(entries.swap_remove(data).children.unwrap_or_default(), items);
    }
    if let Some(stray) = entries.iter().find(|entry| entry.children.is_none()) {
        let cause = format!("{:?} stands beside arrays or objects; remove it", excerpt(key(stray)));
        return Err(Stop::At(stray.line, PriorFault::Json(cause)));
    }
    let wanted = choice.map(|choice| choice.to_string().to_lowercase());
    let is_column = |node: &Node| {
        Name::of(key(node)).says_weights() || wanted == Some(key(node).to_lowercase())
    };
    let first = children(&entries[0]);
    let is_flat = first.iter().all(|child| child.children.is_none());
    let holds_records = first.iter().any(|child| is_column(child) && key(child).len() > 1);
    if entries.len() == 1 && (!is_flat || choice.is_none()) {
        push_all(entries.swap_remove(0).children.unwrap_or_default(), items)
    } else if entries.len() <= MAX_COLUMNS
        && (entries.iter().any(is_column) || choice.is_some())
        && !holds_records
    {
        by_columns(&entries, items)
    } else if first.iter().any(is_column) || first.len() == 1 {
        push_all(entries, items)
    } else {
        let candidates =
            entries.iter().take(MAX_COLUMNS).map(|entry| format!("{:?}", excerpt(key(entry))));
        Err(Stop::At(entries[0].line, PriorFault::WhichColumn { candidates: candidates.collect() }))
    }
}

fn push_all(nodes: Vec<Node>, items: &mut Items) -> Outcome {
    nodes.into_iter().try_for_each(|node| items.push(node))
}

/// Columns are arrays, or objects whose keys name the rows, as pandas writes them.
fn by_columns(columns: &[Node], items: &mut Items) -> Outcome {
    let mut rows: Vec<Row> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for (index, column) in columns.iter().enumerate() {
        for (position, node) in children(column).iter().enumerate() {
            let place = node
                .key
                .as_deref()
                .map_or(position, |key| *places.entry(key).or_insert(rows.len()));
            if place == rows.len() {
                rows.push(Row { line: node.line, cells: Vec::new() });
            }
            let row = &mut rows[place];
            if row.width() > index {
                let (label, earlier) = (node.key.as_deref().map(excerpt), row.line);
                return Err(Stop::At(node.line, PriorFault::RepeatedLabel { label, earlier }));
            }
            row.cells.resize(index, String::new());
            row.cells.push(node.text.clone());
            if Name::of(key(column)).says_weights() {
                row.line = node.line;
            }
        }
    }
    let cells = columns.iter().map(|column| key(column).to_owned()).collect();
    items.header = Some(Row { line: columns[0].line, cells });
    rows.into_iter().try_for_each(|row| items.push_row(row))
}

fn key(node: &Node) -> &str {
    node.key.as_deref().unwrap_or_default()
}

fn children(node: &Node) -> &[Node] {
    node.children.as_deref().unwrap_or_default()
}
