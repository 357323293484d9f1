//! Where a frame starts, and where it starts again.
//!
//! The window keeps the levels that the code's channel can reach. On a much worse channel the
//! message falls out of it and says so by sending ones. Both ends then go back to the start of the
//! frame, with the same systematic block, and assume a noisier channel. The ones are noticed while
//! they gain weight against a uniform word, which holds up to a crossover of log(2q)/log(1/r).

use std::sync::Arc;

use super::Goal;
use super::course::{Course, Workshop};
use super::packet::{Block, Packet};
use super::tables::Tables;
use super::window::Window;
use crate::wide::Wide;
use crate::{Bits, Start};

#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) tables: Arc<Tables>,
    /// For the error pattern, the systematic phase is a packet of free bits, received as zeros.
    pub(super) systematic: Option<Packet>,
    pub(super) start: Course,
}

impl Attempt {
    /// An attempt whose first packet is number `round` of the frame.
    pub(super) fn new(
        tables: Arc<Tables>,
        goal: Goal,
        round: u64,
        workshop: &mut Workshop,
    ) -> Self {
        let (k, window) = (tables.k, Window::uniform(tables.k));
        let mut start = Course { window, packet: Packet::default(), goal, likelihood: Wide::ONE };
        let systematic = (tables.start == Start::AfterSystematic).then(|| {
            start.packet.shape.size = k;
            start
                .packet
                .blocks
                .push(Block { free: k as u32, ..Block::whole(0, &start.window.levels[0]) });
            start.packet.received = Bits::zeros(k);
            let mut packet = Packet::default();
            start.step(&mut packet, &tables, workshop);
            packet
        });
        (start.goal, start.likelihood) = (goal, Wide::ONE);
        start.packet.plan(round, &start.window, goal, &tables);
        Self { tables, systematic, start }
    }

    /// The attempt that follows this one, which has lost the message at `course`.
    pub(super) fn next(&self, course: &Course, workshop: &mut Workshop) -> Self {
        let mut next =
            Self::new(self.tables.noisier(), course.goal, course.packet.shape.round, workshop);
        next.start.likelihood = course.likelihood;
        next
    }
}
