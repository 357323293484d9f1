//! What both ends hold at one point of a frame, and the step from one packet to the next.

use std::cell::Cell;

use super::follower::Follower;
use super::quality::{Quality, tail_share};
use super::record::Record;
use super::rewind::Rewinder;
use super::tables::Tables;
use super::update::Update;
use crate::blocks::{Goal, Logged, Packet, Place, Vectors, Window};
use crate::wide::Wide;

#[derive(Clone, Debug, Default)]
pub(super) struct Course {
    pub(super) window: Window,
    /// The packet under way, and the steps that were received for it.
    pub(super) packet: Packet,
    pub(super) steps: Vec<i16>,
    /// The first level that has no blocks in that packet.
    tail: usize,
    pub(super) goal: Goal,
    /// The whole packets of the frame.
    pub(super) rounds: u64,
    /// The product of 2^D P(signs | sizes) over those packets.
    pub(super) likelihood: Wide,
    /// Whether the message is more likely out of the window than in it. No packet follows then.
    pub(super) is_lost: bool,
    /// The sums over the symbols of this attempt, and their number.
    quality: Quality,
    symbols: u64,
}

/// The storage of a step. All ends on a thread share one, as a batch can have thousands of them.
#[derive(Default)]
struct Storage {
    update: Update,
    trusted: Window,
    rewinder: Rewinder,
    /// The record of a sender, which keeps no log.
    done: Record,
}

thread_local!(static STORAGE: Cell<Option<Box<Storage>>> = const { Cell::new(None) });

fn with_storage<T>(work: impl FnOnce(&mut Storage) -> T) -> T {
    let mut storage = STORAGE.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let result = work(&mut storage);
    // This fails only while the thread is ending.
    let _ = STORAGE.try_with(|cell| cell.set(Some(storage)));
    result
}

impl Course {
    /// The start of a frame of `k` bits, but for its goal.
    pub(super) fn start(k: usize) -> Self {
        let (window, packet) = (Window::uniform(k), Packet::systematic(k));
        Self { window, packet, tail: 1, likelihood: Wide::ONE, ..Self::default() }
    }

    /// `clone_from` that keeps the storage, from a course that is between two packets.
    pub(super) fn copy(&mut self, other: &Self) {
        self.window.copy(&other.window);
        self.packet.copy(&other.packet);
        let Self { window, packet, steps, .. } = std::mem::take(self);
        *self = Self { window, packet, steps, ..*other };
    }

    /// [`Logged::step`] for a sender.
    pub(super) fn follow(&mut self, follower: &mut Follower, tables: &Tables, vectors: Vectors) {
        with_storage(|Storage { update, trusted, done, .. }| {
            self.take_in(done, Some(follower), tables, update, vectors);
            follower.settle(self.is_lost);
            if !self.has_ended() {
                self.plan(tables, trusted, vectors);
                follower.enter(&self.packet, self.tail);
            }
        });
    }

    /// Whether no packet follows in this attempt.
    pub(super) fn has_ended(&self) -> bool {
        self.is_lost || self.window.error_odds() <= self.goal.odds || self.goal.symbols == 0
    }

    fn take_in(
        &mut self,
        done: &mut Record,
        follower: Option<&mut Follower>,
        tables: &Tables,
        update: &mut Update,
        vectors: Vectors,
    ) {
        std::mem::swap(&mut self.packet, &mut done.packet);
        std::mem::swap(&mut self.steps, &mut done.steps);
        done.tail = self.tail;
        let size = done.steps.len() as u64;
        (self.rounds, self.symbols) = (self.rounds + 1, self.symbols + size);
        self.goal.symbols = self.goal.symbols.saturating_sub(size);
        let symbols = done.steps.iter().map(|steps| tables.quality(steps.unsigned_abs()));
        self.quality = symbols.fold(self.quality, Quality::plus);

        let likelihood =
            update.run(&mut self.window, done, follower, self.goal.odds, tables, vectors);
        self.likelihood = self.likelihood * likelihood.unwrap_or(Wide::ONE);
        self.is_lost = likelihood.is_none() || self.window.is_lost();
    }

    /// Lays out the next packet. `trusted` is storage.
    fn plan(&mut self, tables: &Tables, trusted: &mut Window, vectors: Vectors) {
        let trusted = match &tables.trusted {
            Some(weights) => vectors.run(
                #[inline(always)]
                || trusted.reweigh(&self.window, weights),
            ),
            None => &self.window,
        };
        let quality = self.quality.mean(self.symbols);
        let shape =
            quality.shape(self.rounds, trusted, self.window.error_odds(), self.goal, tables);
        let tail = Some(tail_share(shape));
        self.tail = vectors.run(
            #[inline(always)]
            || self.packet.lay_out(shape, trusted, tail, tables.k),
        );
    }
}

impl Logged for Course {
    type Tables = Tables;
    type Workshop = Vectors;
    type Record = Record;
    type Tape = Vec<i16>;

    fn step(&mut self, done: &mut Record, tables: &Tables, vectors: &mut Vectors) {
        with_storage(|Storage { update, trusted, .. }| {
            self.take_in(done, None, tables, update, *vectors);
            if !self.has_ended() {
                self.plan(tables, trusted, *vectors);
            }
        });
    }

    fn bytes(done: &Record) -> usize {
        size_of_val(&done.packet.blocks[..]) + size_of_val(&done.rows[..])
    }

    fn save(done: &Record, tape: &mut Vec<i16>) {
        tape.extend(&done.steps);
    }

    fn load(&mut self, tape: &Vec<i16>, position: usize) -> usize {
        tape[position..][..self.packet.shape.size].clone_into(&mut self.steps);
        self.steps.len()
    }

    fn rewind(
        done: &Record,
        place: &mut Place,
        tables: &Tables,
        vectors: &mut Vectors,
    ) -> Option<()> {
        with_storage(|Storage { rewinder, .. }| {
            vectors.run(
                #[inline(always)]
                || rewinder.rewind(done, place, tables),
            )
        })
    }
}
