//! Working memory that all ends on a thread share, as a batch can have thousands of them.

use std::cell::Cell;
use std::thread::LocalKey;

/// A thread keeps no more than this between two uses.
const MOST_BYTES: usize = 4 << 20;

/// Makes `list` at least this long. Doubling its memory would waste much of what a small end has.
#[inline(always)]
pub(crate) fn lengthen<T: Clone + Default>(list: &mut Vec<T>, length: usize) {
    if list.len() < length {
        grow(list, length);
    }
}

#[cold]
#[inline(never)]
fn grow<T: Clone + Default>(list: &mut Vec<T>, length: usize) {
    if list.capacity() < length {
        list.reserve_exact(length + length / 8 - list.len());
    }
    list.resize(length, T::default());
}

pub(crate) trait Scratch: Default + 'static {
    fn home() -> &'static LocalKey<Cell<Option<Box<Self>>>>;

    /// The memory that its larger parts hold.
    fn bytes(&self) -> usize;

    fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        let mut scratch = Self::home().try_with(Cell::take).ok().flatten().unwrap_or_default();
        let result = work(&mut scratch);
        if scratch.bytes() <= MOST_BYTES {
            // This fails only while the thread is ending.
            let _ = Self::home().try_with(|home| home.set(Some(scratch)));
        }
        result
    }
}
