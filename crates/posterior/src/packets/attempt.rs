//! Where a frame starts, and where it starts again.
//!
//! The window keeps the levels that the code's channel can reach. On a much worse channel the
//! message falls out of it and says so by sending ones. Both ends then go back to the start of the
//! frame, with the same systematic block, and assume a noisier channel. A channel that is better
//! than the assumed one always decodes, so the attempts come to an end.

use std::sync::Arc;

use super::Goal;
use super::course::Course;
use super::packet::{Block, Packet};
use super::tables::Tables;
use super::update::Update;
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
    pub(super) fn new(tables: Arc<Tables>, goal: Goal, round: u64, update: &mut Update) -> Self {
        let (k, mut window) = (tables.k, Window::uniform(tables.k));
        let systematic = (tables.start == Start::AfterSystematic).then(|| {
            let blocks = vec![Block { free: k as u32, ..Block::whole(0, &window.levels[0]) }];
            let mut packet =
                Packet { size: k, blocks, received: Bits::zeros(k), ..Packet::default() };
            update.run(&mut window, &mut packet, goal.odds, &tables);
            packet
        });
        let mut packet = Packet { round, ..Packet::default() };
        packet.plan(&window, goal, &tables);
        Self { tables, systematic, start: Course { window, packet, goal, likelihood: Wide::ONE } }
    }

    /// The attempt that follows this one, which has lost the message at `course`.
    pub(super) fn next(&self, course: &Course, update: &mut Update) -> Self {
        let mut next = Self::new(self.tables.noisier(), course.goal, course.packet.round, update);
        next.start.likelihood = course.likelihood;
        next
    }
}
