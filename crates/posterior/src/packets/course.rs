//! What both ends hold at one point of a frame, and the step from one packet to the next.

use super::landing::Landing;
use super::tables::Tables;
use crate::Bits;
use crate::blocks::{Goal, Logged, Packet, Place, Shape, Vectors, Window};
use crate::index::Index;
use crate::wide::Wide;

#[derive(Clone, Debug, Default)]
pub(super) struct Course {
    pub(super) window: Window,
    /// The packet under way.
    pub(super) packet: Packet,
    pub(super) goal: Goal,
    /// The product of 2^D P(y) over the packets so far.
    pub(super) likelihood: Wide,
}

/// What an end computes a step with: its storage, and the instruction set chosen at run time.
#[derive(Clone, Debug, Default)]
pub(super) struct Workshop {
    pub(super) vectors: Vectors,
    pub(super) landing: Landing,
    /// The remainder of an index that is being undone.
    pub(super) spare: Index,
}

impl Course {
    /// `clone_from` that keeps the storage, from a course that is between two packets.
    pub(super) fn copy(&mut self, other: &Self) {
        self.window.copy(&other.window);
        self.packet.copy(&other.packet);
        (self.goal, self.likelihood) = (other.goal, other.likelihood);
    }
}

impl Logged for Course {
    type Tables = Tables;
    type Workshop = Workshop;
    type Record = Packet;
    type Tape = Bits;

    fn step(&mut self, done: &mut Packet, tables: &Tables, workshop: &mut Workshop) {
        std::mem::swap(&mut self.packet, done);
        let (Self { window, packet, goal, likelihood }, vectors) = (self, workshop.vectors);
        *likelihood = *likelihood * window.update(done, goal.odds, tables, workshop);
        goal.symbols = goal.symbols.saturating_sub(done.shape.size as u64);
        vectors.run(
            #[inline(always)]
            || packet.plan(done.shape.round + 1, window, *goal, tables),
        );
    }

    fn bytes(done: &Packet) -> usize {
        size_of_val(&done.blocks[..])
    }

    fn save(done: &Packet, tape: &mut Bits) {
        tape.append(&done.received);
    }

    fn load(&mut self, tape: &Bits, position: usize) -> usize {
        self.packet.received = tape.slice(position, self.packet.shape.size);
        self.packet.shape.size
    }

    fn rewind(
        done: &Packet,
        place: &mut Place,
        tables: &Tables,
        workshop: &mut Workshop,
    ) -> Option<()> {
        place.rewind(done, &mut workshop.spare, &tables.ranking)
    }
}

impl Packet {
    /// Becomes packet number `round`, which follows `window`.
    #[inline(always)]
    pub(super) fn plan(&mut self, round: u64, window: &Window, goal: Goal, tables: &Tables) {
        let odds = window.error_odds();
        let wanted = if odds.is_finite() {
            tables.confirmation.size(odds, goal.odds)
        } else {
            tables.sizing.communication(window)
        };
        let shape = Shape::new(round, wanted, odds.is_finite(), tables.sizing.depth, goal);
        self.lay_out(shape, window, None, tables.k);
    }
}
