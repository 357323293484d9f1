//! The blocks of a packet, by their number of free bits.

use super::lengthen;
use super::packet::Packet;

const NONE: u32 = u32::MAX;

/// A linked list of blocks for each number of free bits, with a `T` for each block.
#[derive(Clone, Debug, Default)]
pub(crate) struct Queue<T> {
    first: Vec<u32>,
    /// By the blocks' numbers.
    entries: Vec<Entry<T>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry<T> {
    value: T,
    /// The number of the next block in the list.
    next: u32,
}

/// Puts blocks at the heads of their lists.
pub(crate) struct Lists<'a>(&'a mut [u32]);

impl Lists<'_> {
    /// `entry` is that of the block of this `number`.
    #[inline(always)]
    pub(crate) fn push<T>(&mut self, entry: &mut Entry<T>, number: usize, free: u32, value: T) {
        let next = std::mem::replace(&mut self.0[free as usize], number as u32);
        *entry = Entry { value, next };
    }
}

impl<T: Copy + Default> Queue<T> {
    /// Empties the lists, and gives them with an entry for each block of `packet`.
    #[inline(always)]
    pub(crate) fn refill(&mut self, packet: &Packet) -> (Lists<'_>, &mut [Entry<T>]) {
        self.first.clear();
        self.first.resize(packet.shape.room() + 1, NONE);
        lengthen(&mut self.entries, packet.blocks.len());
        (Lists(&mut self.first), &mut self.entries)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.first[..])
    }

    /// The value of the block of this `number`, if it has been put in.
    #[inline(always)]
    pub(crate) fn get(&self, number: usize) -> T {
        self.entries[number].value
    }

    #[inline(always)]
    pub(crate) fn has(&self, free: usize) -> bool {
        self.first[free] != NONE
    }

    /// The blocks with this many `free` bits and their numbers, the last to be put in first.
    #[inline(always)]
    pub(crate) fn with_free(&self, free: usize) -> impl Iterator<Item = (usize, T)> {
        let (mut number, entries) = (self.first[free] as usize, &self.entries[..]);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let Entry { value, next } = *entries.get(number)?;
                Some((std::mem::replace(&mut number, next as usize), value))
            },
        )
    }
}
