//! Priors as JSON. A plain object or array is read as a stream, and so are JSON Lines.

mod items;
mod nested;
mod node;

use std::io::BufRead;

use serde::de::{DeserializeSeed, IgnoredAny};
use serde_json::Deserializer;

use crate::fault::{Outcome, PriorFault, Stop};
use crate::tally::Tally;
use items::Items;
use node::{Node, Parse, Progress, Tracked};

/// Whether a file that begins with `start` is meant as JSON, and is no `[4 2 1]` or `{,5`.
pub(crate) fn opens(start: &[u8]) -> bool {
    let mut marks = start.iter().filter(|byte| !byte.is_ascii_whitespace());
    match (marks.next(), marks.next()) {
        (Some(b'{'), Some(b'"' | b'\'')) | (Some(b'['), Some(b'{')) => true,
        (Some(b'{' | b'['), _) => {
            serde_json::from_slice::<IgnoredAny>(start).err().is_none_or(|error| error.is_eof())
        }
        _ => false,
    }
}

pub(crate) fn read(mut text: impl BufRead, tally: &mut Tally) -> Outcome {
    let is_lines = is_lines(text.fill_buf()?);
    let progress = Progress::default();
    let mut parser = Deserializer::from_reader(Tracked(text, &progress));
    let mut items = Items::new(tally);
    if is_lines {
        while parser.end().is_err() {
            let record = Parse { progress: &progress, sink: None }.deserialize(&mut parser);
            items.push(record.map_err(malformed)?)?;
            progress.held_bytes.set(0);
        }
        return items.flush();
    }
    let (mut stop, mut is_nested) = (None, None);
    let mut sink = |item: Node| {
        if *is_nested.get_or_insert(item.key.is_some() && item.children.is_some()) {
            return Ok(Some(item));
        }
        progress.held_bytes.set(0);
        items.push(item).map(|()| None).map_err(|fault| stop = Some(fault))
    };
    let outer = Parse { progress: &progress, sink: Some(&mut sink) }.deserialize(&mut parser);
    if let Some(stop) = stop {
        return Err(stop);
    }
    let kept = outer.and_then(|outer| parser.end().map(|()| outer.children)).map_err(malformed)?;
    if let Some(entries) = kept.filter(|entries| !entries.is_empty()) {
        nested::read(entries, &mut items)?;
    }
    items.flush()
}

/// Whether `start` has one object after another, even if the first has a fault such as NaN.
fn is_lines(start: &[u8]) -> bool {
    let mut values = Deserializer::from_slice(start).into_iter::<IgnoredAny>();
    match values.next() {
        Some(Ok(_)) => start[values.byte_offset()..].trim_ascii_start().starts_with(b"{"),
        _ => start.windows(3).any(|bytes| bytes == b"}\n{") && start.starts_with(b"{"),
    }
}

fn malformed(error: serde_json::Error) -> Stop {
    if error.is_io() {
        return Stop::Io(error.into());
    }
    let cause = error.to_string().replace(&format!(" line {} column", error.line()), " character");
    let cause =
        cause.replace("expected value", "expected a value, which NaN and Infinity are not,");
    Stop::At(error.line().max(1), PriorFault::Json(cause))
}
