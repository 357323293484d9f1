//! What both ends hold at one point of a frame, and the step from one packet to the next.

use pulp::{Arch, Simd, WithSimd};

use super::Goal;
use super::landing::Landing;
use super::packet::Packet;
use super::tables::Tables;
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

/// What an end computes a step with: its storage, and the instruction set chosen at run time.
#[derive(Clone, Debug, Default)]
pub(super) struct Workshop {
    pub(super) vectors: Arch,
    landing: Landing,
}

impl Course {
    /// Takes in the packet under way, which is whole, moves it to `done`, and plans the next.
    pub(super) fn step(&mut self, done: &mut Packet, tables: &Tables, workshop: &mut Workshop) {
        std::mem::swap(&mut self.packet, done);
        workshop.vectors.dispatch(Step {
            course: self,
            done,
            tables,
            landing: &mut workshop.landing,
        });
    }

    /// `clone_from` that keeps the storage, from a course that is between two packets.
    pub(super) fn copy(&mut self, other: &Self) {
        self.window.copy(&other.window);
        self.packet.shape = other.packet.shape;
        self.packet.blocks.clone_from(&other.packet.blocks);
        self.packet.received.clear();
        (self.goal, self.likelihood) = (other.goal, other.likelihood);
    }
}

/// This is compiled once for each instruction set, with all that is inlined into it.
struct Step<'a> {
    course: &'a mut Course,
    done: &'a mut Packet,
    tables: &'a Tables,
    landing: &'a mut Landing,
}

impl WithSimd for Step<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { course: Course { window, packet, goal, likelihood }, done, tables, landing } =
            self;
        *likelihood = *likelihood * window.update(done, goal.odds, tables, landing);
        goal.symbols = goal.symbols.saturating_sub(done.shape.size as u64);
        packet.plan(done.shape.round + 1, window, *goal, tables);
    }
}
