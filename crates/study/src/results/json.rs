//! The rows of a JSON file: an array of objects.

use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use super::sheet_row::{SheetRow, header};
use crate::error::{Error, Result};
use crate::fault::Fault;

/// Whether `line` begins such an array, and not a title in brackets.
pub(super) fn opens(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix('[').map(str::trim_start);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['{', ']']))
}

/// Gives each object of `text`, which begins on `first_line` of `file`, to `take`.
pub(super) fn read<'a>(
    file: &'a str,
    text: &str,
    first_line: u64,
    mut take: impl FnMut(SheetRow<'a>) -> Result<()>,
) -> Result<()> {
    let fault = |line, fault| Error::Content { file: file.to_owned(), line: Some(line), fault };
    let objects: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| {
        let cause = if error.is_eof() { "is cut short" } else { "is not well formed" };
        let line = first_line + error.line().saturating_sub(1) as u64;
        fault(line, Fault::Syntax(format!("the JSON {cause}")))
    })?;
    let (mut line, mut counted) = (first_line, 0);
    for object in objects {
        let start = object.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count() as u64;
        counted = start;

        let (keys, cells) = object.deserialize_map(Members).unwrap_or_default();
        let names = header(keys.iter().map(String::as_str));
        let names = names.ok_or_else(|| fault(line, Fault::NoHeader))?;
        take(SheetRow { file, line, names, cells })?;
    }
    Ok(())
}

/// Reads an object as its keys and the text of its values, in the order of the file.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = (Vec<String>, csv::StringRecord);

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(
        self,
        mut map: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        let (mut keys, mut cells) = Self::Value::default();
        while let Some((key, value)) = map.next_entry()? {
            keys.push(key);
            cells.push_field(&match value {
                Value::Null => String::new(),
                Value::String(text) => text,
                other => other.to_string(),
            });
        }
        Ok((keys, cells))
    }
}
