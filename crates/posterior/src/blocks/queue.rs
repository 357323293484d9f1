//! The blocks of a packet, by their number of free bits.

use super::packet::{Block, Packet};

const NONE: u32 = u32::MAX;

/// A linked list of block numbers for each number of free bits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Queue {
    first: Vec<u32>,
    next: Vec<u32>,
}

impl Queue {
    /// Lists the blocks of `packet` that are `wanted`, and returns their most free bits.
    #[inline(always)]
    pub(crate) fn sort(&mut self, packet: &Packet, wanted: impl Fn(&Block) -> bool) -> usize {
        self.first.clear();
        self.first.resize(packet.shape.room() + 1, NONE);
        self.next.resize(packet.blocks.len(), NONE);
        let mut most = 0;
        for (number, (block, next)) in packet.blocks.iter().zip(&mut self.next).enumerate().rev() {
            if wanted(block) {
                *next = std::mem::replace(&mut self.first[block.free as usize], number as u32);
                most = most.max(block.free);
            }
        }
        most as usize
    }

    /// The numbers of the blocks with this many `free` bits, rising.
    #[inline(always)]
    pub(crate) fn with_free(&self, free: usize) -> impl Iterator<Item = usize> {
        let mut number = self.first[free] as usize;
        std::iter::from_fn(move || {
            let next = *self.next.get(number)?;
            Some(std::mem::replace(&mut number, next as usize))
        })
    }
}
