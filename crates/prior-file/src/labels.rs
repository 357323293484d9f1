//! Finds a label that occurs twice, in 16 bytes a label.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};

use crate::fault::{Outcome, PriorFault, excerpt};

/// How many labels are kept as text, for the error to quote.
const QUOTABLE: usize = 1 << 14;

#[derive(Default)]
pub(crate) struct Labels {
    /// Each label's digest and line. A file is too short for a line number to overflow.
    seen: Vec<(Digest, u32)>,
    texts: HashMap<Digest, String>,
}

/// With 96 bits, the chance that any two of 10^7 labels collide is below 10^-15.
type Digest = [u32; 3];

impl Labels {
    pub(crate) fn push(&mut self, line: usize, label: &str) {
        if label.trim().is_empty() {
            return;
        }
        let mut hasher = DefaultHasher::new();
        hasher.write(label.as_bytes());
        let first = hasher.finish();
        hasher.write_u8(0xFF);
        let digest = [first as u32, (first >> 32) as u32, hasher.finish() as u32];
        if self.seen.len() < QUOTABLE {
            self.texts.insert(digest, excerpt(label));
        }
        self.seen.push((digest, line as u32));
    }

    /// Refuses the first line that repeats a label.
    pub(crate) fn check(mut self) -> Outcome {
        self.seen.sort_unstable();
        let repeats = self.seen.array_windows().filter(|[first, second]| first.0 == second.0);
        let Some(&[(digest, earlier), (_, line)]) = repeats.min_by_key(|[_, second]| second.1)
        else {
            return Ok(());
        };
        let (label, earlier) = (self.texts.remove(&digest), earlier as usize);
        PriorFault::RepeatedLabel { label, earlier }.at(line as usize)
    }
}
