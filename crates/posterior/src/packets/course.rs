//! What both ends hold at one point of a frame.

use super::Goal;
use super::packet::Packet;
use super::tables::Tables;
use super::update::Update;
use super::window::Window;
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

impl Course {
    /// Takes in the packet under way, which is whole, moves it to `done`, and plans the next.
    pub(super) fn step(&mut self, done: &mut Packet, tables: &Tables, update: &mut Update) {
        std::mem::swap(&mut self.packet, done);
        self.likelihood =
            self.likelihood * update.run(&mut self.window, done, self.goal.odds, tables);
        self.goal.symbols = self.goal.symbols.saturating_sub(done.size as u64);
        self.packet.round = done.round + 1;
        self.packet.plan(&self.window, self.goal, tables);
    }

    /// `clone_from` that keeps the storage.
    pub(super) fn copy(&mut self, other: &Self) {
        let mut levels = std::mem::take(&mut self.window.levels);
        let mut blocks = std::mem::take(&mut self.packet.blocks);
        levels.clone_from(&other.window.levels);
        blocks.clone_from(&other.packet.blocks);
        let mut received = std::mem::take(&mut self.packet.received);
        received.clone_from(&other.packet.received);
        self.window = other.window.with_levels(levels);
        self.packet = Packet { blocks, received, ..other.packet };
        (self.goal, self.likelihood) = (other.goal, other.likelihood);
    }
}
