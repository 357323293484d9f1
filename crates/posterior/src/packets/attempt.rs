//! Where a frame starts, and where it starts again.
//!
//! The window keeps the levels that the code's channel can reach. On a much worse channel the
//! message falls out of it and says so by sending ones. Both ends then go back to the start of the
//! frame, with the same systematic block, and assume a noisier channel. The ones are noticed while
//! they gain weight against a uniform word, which holds up to a crossover of log(2q)/log(1/r).

use std::sync::Arc;

use super::landing::Landing;
use super::sender::Sender;
use super::state::State;
use super::tables::Tables;
use crate::blocks::{Goal, Packet, Vectors, Window};
use crate::wide::Wide;
use crate::{Bits, Start};

#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) tables: Arc<Tables>,
    /// For the error pattern, the systematic phase is a packet of free bits, received as zeros.
    pub(super) systematic: Option<Packet>,
    pub(super) start: State,
}

impl Attempt {
    /// An attempt whose first packet is number `round` of the frame.
    pub(super) fn new(tables: Arc<Tables>, goal: Goal, round: u64, vectors: Vectors) -> Self {
        let (k, mut window) = (tables.k, Window::uniform(tables.k));
        let systematic = (tables.start == Start::AfterSystematic).then(|| {
            let mut packet = Packet { received: Bits::zeros(k), ..Packet::systematic(k) };
            window.update(&mut packet, goal.odds, &tables, &mut Landing::default(), vectors);
            packet
        });
        let mut packet = Packet::default();
        packet.plan(round, &window, goal, &tables);
        let start = State { window, packet, goal, likelihood: Wide::ONE, vectors };
        Self { tables, systematic, start }
    }

    /// The attempt that follows this one, which has lost the message at `state`.
    pub(super) fn next(&self, state: &State) -> Self {
        let mut next =
            Self::new(self.tables.noisier(), state.goal, state.packet.shape.round, state.vectors);
        next.start.likelihood = state.likelihood;
        next
    }

    /// Puts `sender` at the start.
    pub(super) fn place(&self, sender: &mut Sender) {
        sender.begin(self.systematic.as_ref(), &self.start.window, &self.tables);
        sender.enter(&self.start.packet);
    }
}
