//! What both ends hold between two packets, and the way from one packet to the next.

use std::cell::Cell;
use std::thread::LocalKey;

use super::landing::Landing;
use super::sender::Sender;
use super::tables::Tables;
use crate::Bits;
use crate::blocks::{
    Goal, LengthRule, Logged, Packet, Place, Scratch, Shape, TailRule, Vectors, Watchers, Window,
    with_vectors,
};
use crate::index::Index;
use crate::wide::Wide;

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub(super) window: Window,
    /// The packet under way.
    pub(super) packet: Packet,
    pub(super) goal: Goal,
    /// The product of 2^D P(y) over the packets so far.
    pub(super) likelihood: Wide,
    pub(super) vectors: Vectors,
}

#[derive(Default)]
struct Storage {
    landing: Landing,
    /// The remainder of an index that is being undone.
    remainder: Index,
}

impl Scratch for Storage {
    fn home() -> &'static LocalKey<Cell<Option<Box<Self>>>> {
        thread_local!(static HOME: Cell<Option<Box<Storage>>> = const { Cell::new(None) });
        &HOME
    }

    fn bytes(&self) -> usize {
        self.landing.bytes()
    }
}

impl State {
    /// `clone_from` that keeps the storage.
    pub(super) fn copy(&mut self, other: &Self) {
        self.window.copy(&other.window);
        self.packet.copy(&other.packet);
        (self.goal, self.likelihood, self.vectors) = (other.goal, other.likelihood, other.vectors);
    }

    /// Takes in the packet under way, which is whole, and plans the next.
    pub(super) fn take_in(&mut self, watchers: Watchers<Sender, Packet>, tables: &Tables) {
        let (Watchers { mut sender, record }, vectors) = (watchers, self.vectors);
        let Self { window, packet, goal, likelihood, .. } = self;
        let update = |storage: &mut Storage| {
            window.update(packet, goal.odds, tables, &mut storage.landing, vectors)
        };
        *likelihood = *likelihood * Storage::with(update);
        if let Some(record) = record {
            record.copy(packet);
        }
        if let Some(sender) = &mut sender {
            sender.advance(packet, window, tables);
        }
        goal.symbols = goal.symbols.saturating_sub(packet.shape.length as u64);
        with_vectors!(vectors, packet.plan(packet.shape.round + 1, window, *goal, tables));
        if let Some(sender) = sender {
            sender.enter(packet);
        }
    }
}

impl Logged for State {
    type Tables = Tables;
    type Record = Packet;
    type Received = Bits;

    fn bytes(record: &Packet) -> usize {
        size_of_val(&record.blocks[..])
    }

    fn save(record: &Packet, received: &mut Bits) {
        received.append(&record.received);
    }

    fn replay(
        &mut self,
        received: &Bits,
        start: usize,
        record: &mut Packet,
        tables: &Tables,
    ) -> usize {
        self.packet.received = received.slice(start, self.packet.shape.length);
        self.take_in(Watchers { sender: None, record: Some(record) }, tables);
        record.shape.length
    }

    fn rewind(&self, record: &Packet, place: &mut Place, tables: &Tables) -> Option<()> {
        Storage::with(|Storage { remainder, .. }| {
            remainder.reserve(tables.k);
            place.rewind(record, remainder, &tables.ranking)
        })
    }
}

impl Packet {
    /// Becomes packet number `round`, which follows `window`.
    #[inline(always)]
    pub(super) fn plan(&mut self, round: u64, window: &Window, goal: Goal, tables: &Tables) {
        let odds = window.error_odds();
        let shape = if odds.is_finite() {
            Shape::confirmation(round, tables.confirmation.length(odds, goal.odds), goal)
        } else {
            let depth = LengthRule::depth(tables.rule.round_trip);
            Shape::communication(round, tables.rule.communication(window), depth, goal)
        };
        self.lay_out(shape, window, TailRule::NoTail, tables.k);
    }
}
