//! One message's way through the packets: forwards for the sender, backwards for the receiver.
//!
//! A packet takes the index (copy, free bits) within a block to
//!
//! ```text
//! the spans of the earlier blocks + copy × the count of the class + the number of the error pattern
//! ```

use crate::Bits;
use crate::blocks::{Packet, Place, Window};
use crate::index::Index;
use crate::ranking::Ranking;

impl Place {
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
        if self.level > window.bottom() {
            return false;
        }
        let Some(class) = packet.class(own, self.level, ranking) else { return false };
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
        remainder: &mut Index,
        ranking: &Ranking,
    ) -> Option<()> {
        for block in &packet.blocks {
            let Some(class) = packet.class(block, self.level, ranking) else { continue };
            if self.index.try_take(class.span(block)) {
                continue;
            }
            self.index.divide(class.count, remainder);
            let errors = class.unrank(remainder, ranking)?;
            if !self.index.is_under(block.copies()) {
                return None;
            }
            self.leave(packet, block, errors);
            return Some(());
        }
        None
    }
}
