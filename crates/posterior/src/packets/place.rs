//! One message's way through the packets: forwards for the sender, backwards for the receiver.
//!
//! A packet takes the index (copy, free bits) within a block to
//!
//! ```text
//! the spans of the earlier blocks + copy × the size of the class + the number of the error pattern
//! ```

use super::packet::{Block, Packet};
use super::window::Window;
use crate::Bits;
use crate::index::Index;
use crate::ranking::Ranking;

/// Where a message is.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) level: usize,
    pub(super) index: Index,
}

impl Place {
    /// Writes the codeword that the message sends, and returns the number of its block. The index
    /// is then the copy.
    pub(super) fn enter(&mut self, packet: &Packet, codeword: &mut Bits) -> usize {
        let level = self.level as u32;
        let start = packet.blocks.partition_point(|block| block.level < level);
        let shift = packet.blocks[start].shift as usize;
        self.index.reserve(shift + 64);
        let own = (level, self.index.quotient(shift));
        let after = |block: &&Block| (block.level, u64::from(block.first)) <= own;
        let number = start + packet.blocks[start + 1..].iter().take_while(after).count();
        let Block { first, free, .. } = packet.blocks[number];
        self.index.add(-i64::from(first), shift);
        packet.write_codeword(number, &self.index, codeword);
        self.index.shift_down(free as usize);
        number
    }

    /// Moves from block `number` to the next `window`, given the `errors` on the free bits. Says
    /// whether the message is still in the window.
    pub(super) fn advance(
        &mut self,
        packet: &Packet,
        number: usize,
        errors: &Bits,
        window: &Window,
        ranking: &Ranking,
    ) -> bool {
        let own = &packet.blocks[number];
        self.level = window.top.max(own.landing as usize + errors.count_ones());
        let class = packet.class(own, self.level, ranking);
        let Some(class) = class.filter(|_| self.level <= window.bottom()) else { return false };
        self.index.multiply(class.count);
        class.rank(errors, &mut self.index, ranking);
        for block in &packet.blocks[..number] {
            if let Some(class) = packet.class(block, self.level, ranking) {
                self.index.add_count(class.span(block));
            }
        }
        true
    }

    /// Undoes `packet`. Gives `None` if the place turns out to be an unused one.
    pub(super) fn rewind(
        &mut self,
        packet: &Packet,
        spare: &mut Index,
        ranking: &Ranking,
    ) -> Option<()> {
        let (block, class) = packet.blocks.iter().find_map(|block| {
            let class = packet.class(block, self.level, ranking)?;
            (!self.index.pass(class.span(block))).then_some((block, class))
        })?;
        self.index.divide(class.count, spare);
        let mut free_bits = class.unrank(spare, ranking)?;
        self.index.is_under(block.copies()).then_some(())?;
        free_bits.xor(&packet.received);
        self.index.append(&free_bits);
        self.index.reserve(block.shift as usize + 64);
        self.index.add(block.first.into(), block.shift as usize);
        self.level = block.level as usize;
        Some(())
    }
}
