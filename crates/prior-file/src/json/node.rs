//! JSON values that keep their order, their repeated keys and their lines.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// The most bytes of JSON that are held at once. They take some 30 times as much memory.
const MAX_HELD_BYTES: usize = 8 << 20;

pub(super) struct Node {
    pub(super) line: usize,
    /// Its key, if it is in an object.
    pub(super) key: Option<String>,
    /// A number, string or literal, as a cell would hold it.
    pub(super) text: String,
    /// What an array or object holds.
    pub(super) children: Option<Vec<Node>>,
}

impl Node {
    pub(super) fn key(&self) -> &str {
        self.key.as_deref().unwrap_or_default()
    }

    pub(super) fn children(&self) -> &[Self] {
        self.children.as_deref().unwrap_or_default()
    }
}

/// How far the parser has read, which it does a byte at a time.
#[derive(Default)]
pub(super) struct Progress {
    /// The line breaks before the last byte, and up to it. The parser reads one to end a number.
    breaks: Cell<(usize, usize)>,
    /// The bytes since all values were last dropped.
    pub(super) held_bytes: Cell<usize>,
}

pub(super) struct Tracked<'a, R>(pub(super) R, pub(super) &'a Progress);

impl<R: Read> Read for Tracked<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(text, progress) = self;
        let count = text.read(buffer)?;
        for &byte in &buffer[..count] {
            progress.breaks.update(|(_, breaks)| (breaks, breaks + usize::from(byte == b'\n')));
        }
        progress.held_bytes.update(|held| held + count);
        Ok(count)
    }
}

/// Takes a child of the outermost value, or gives it back to be kept. An error ends the parsing.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Node) -> Result<Option<Node>, ()>;

/// Parses one value.
pub(super) struct Parse<'a> {
    pub(super) progress: &'a Progress,
    pub(super) sink: Option<Sink<'a>>,
}

impl<'a> Parse<'a> {
    fn leaf<E>(&self, text: impl ToString) -> Result<Node, E> {
        let line = self.progress.breaks.get().0 + 1;
        Ok(Node { line, key: None, text: text.to_string(), children: None })
    }

    fn gather<E: Error>(
        mut self,
        mut next: impl FnMut(Parse<'a>) -> Result<Option<Node>, E>,
    ) -> Result<Node, E> {
        let (node, mut children) = (self.leaf("[...]")?, Vec::new());
        while let Some(child) = next(Parse { progress: self.progress, sink: None })? {
            match &mut self.sink {
                Some(sink) => children.extend(sink(child).map_err(|()| E::custom("stopped"))?),
                None => children.push(child),
            }
            if self.progress.held_bytes.get() > MAX_HELD_BYTES {
                return Err(E::custom("over 8 MB it must be a plain object or array"));
            }
        }
        Ok(Node { children: Some(children), ..node })
    }
}

impl<'de> DeserializeSeed<'de> for Parse<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Parse<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        self.leaf("null")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node, E> {
        self.leaf(value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node, E> {
        self.leaf(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node, E> {
        self.leaf(value)
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node, E> {
        // A fourth decimal place shows that the point groups no thousands.
        let text = format!("{value:?}");
        let has_three_places = text.rfind('.').is_some_and(|point| point + 4 == text.len());
        self.leaf(if has_three_places && !text.contains('e') { text + "0" } else { text })
    }

    fn visit_str<E>(self, value: &str) -> Result<Node, E> {
        self.leaf(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        self.gather(|child| items.next_element_seed(child))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        self.gather(|child| {
            let Some(key) = entries.next_key()? else { return Ok(None) };
            Ok(Some(Node { key: Some(key), ..entries.next_value_seed(child)? }))
        })
    }
}
