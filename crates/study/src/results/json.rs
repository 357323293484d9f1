//! The rows of a JSON file: an object for each, in an array or on lines of their own.

use indexmap::IndexMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::sheet_row::{SheetRow, header};
use crate::error::{Error, Result};
use crate::fault::Fault;

const NOT_ROWS: &str = "the JSON must have an object of plain values for each row; from pandas, \
    save it with orient=\"records\"";

/// Whether `line` begins such a file, and not a title in brackets.
pub(super) fn opens(line: &str) -> bool {
    let opens = |bracket, next: [char; 2]| {
        let rest = line.trim_start().strip_prefix(bracket).map(str::trim_start);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(next))
    };
    opens('[', ['{', ']']) || opens('{', ['"', '}'])
}

/// Gives each object of `text`, which begins on `first_line` of `file`, to `take`.
pub(super) fn read<'a>(
    file: &'a str,
    text: &str,
    first_line: u64,
    mut take: impl FnMut(SheetRow<'a>) -> Result<()>,
) -> Result<()> {
    let fault = |line, fault| Error::Content { file: file.to_owned(), line: Some(line), fault };
    let objects = objects(text).map_err(|error| {
        let cause = if error.is_eof() { "is cut short" } else { "is not well formed" };
        let line = first_line + error.line().saturating_sub(1) as u64;
        fault(line, Fault::Syntax(format!("the JSON {cause}")))
    })?;
    let (mut line, mut counted) = (first_line, 0);
    for object in objects {
        let start = object.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count() as u64;
        counted = start;

        let members: IndexMap<String, Value> =
            serde_json::from_str(object.get()).unwrap_or_default();
        let is_nested = |value: &Value| value.is_object() || value.is_array();
        let names = header(members.keys().map(String::as_str));
        let names = names.filter(|_| !members.values().all(is_nested)).ok_or_else(|| {
            let holds_rows = members.values().any(is_nested);
            fault(line, if holds_rows { Fault::Syntax(NOT_ROWS.into()) } else { Fault::NoHeader })
        })?;
        take(SheetRow { file, line, names, cells: members.into_values().map(cell).collect() })?;
    }
    Ok(())
}

/// The values of `text`, with the members of an array in its place.
fn objects(text: &str) -> serde_json::Result<Vec<&RawValue>> {
    let mut objects = Vec::new();
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        match value? {
            array if array.get().starts_with('[') => {
                objects.append(&mut serde_json::from_str(array.get())?);
            }
            object => objects.push(object),
        }
    }
    Ok(objects)
}

fn cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    }
}
