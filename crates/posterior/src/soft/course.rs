//! What both ends hold at one point of a frame, and the step from one packet to the next.

use std::cell::Cell;

use pulp::{Arch, Simd, WithSimd};

use super::follower::Follower;
use super::quality::{Quality, tail_share};
use super::record::Record;
use super::rewind::Rewinder;
use super::symbols::unmask;
use super::tables::Tables;
use super::update::Update;
use crate::blocks::{Goal, Logged, Packet, Place, Window};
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
    pub(super) fn follow(&mut self, follower: &mut Follower, tables: &Tables, vectors: Arch) {
        with_storage(|Storage { update, trusted, done, .. }| {
            let follower = Some(follower);
            vectors.dispatch(Step { course: self, done, follower, tables, update, trusted });
        });
    }
}

impl Logged for Course {
    type Tables = Tables;
    type Workshop = Arch;
    type Record = Record;
    type Tape = Vec<i16>;
    type Scratch = Arch;

    fn step(&mut self, done: &mut Record, tables: &Tables, vectors: &mut Arch) {
        with_storage(|Storage { update, trusted, .. }| {
            vectors.dispatch(Step { course: self, done, follower: None, tables, update, trusted });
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

    fn rewind(done: &Record, place: &mut Place, vectors: &mut Arch, tables: &Tables) -> Option<()> {
        with_storage(|Storage { rewinder, .. }| {
            vectors.dispatch(Rewind { done, place, tables, rewinder })
        })
    }
}

/// This is compiled once for each instruction set, with all that is inlined into it.
struct Step<'a> {
    course: &'a mut Course,
    done: &'a mut Record,
    follower: Option<&'a mut Follower>,
    tables: &'a Tables,
    update: &'a mut Update,
    trusted: &'a mut Window,
}

impl WithSimd for Step<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { course, done, mut follower, tables, update, trusted } = self;
        std::mem::swap(&mut course.packet, &mut done.packet);
        std::mem::swap(&mut course.steps, &mut done.steps);
        done.tail = course.tail;
        unmask(done.packet.shape, &done.steps, &mut done.packet.received);
        let size = done.steps.len() as u64;
        (course.rounds, course.symbols) = (course.rounds + 1, course.symbols + size);
        course.goal.symbols = course.goal.symbols.saturating_sub(size);
        let symbols = done.steps.iter().map(|steps| tables.quality(steps.unsigned_abs()));
        course.quality = symbols.fold(course.quality, Quality::plus);

        let window = &mut course.window;
        let likelihood =
            update.run(window, done, follower.as_deref_mut(), course.goal.odds, tables);
        course.likelihood = course.likelihood * likelihood.unwrap_or(Wide::ONE);
        course.is_lost = likelihood.is_none() || window.is_lost();
        follower.iter_mut().for_each(|follower| follower.settle(course.is_lost));
        let odds = window.error_odds();
        if course.is_lost || odds <= course.goal.odds || course.goal.symbols == 0 {
            return;
        }
        let trusted = match &tables.trusted {
            Some(weights) => trusted.reweigh(window, weights),
            None => window,
        };
        let quality = course.quality.mean(course.symbols);
        let shape = quality.shape(course.rounds, trusted, odds, course.goal, tables);
        course.tail = course.packet.lay_out(shape, trusted, Some(tail_share(shape)), tables.k);
        if let Some(follower) = follower {
            follower.enter(&course.packet, course.tail);
        }
    }
}

struct Rewind<'a> {
    done: &'a Record,
    place: &'a mut Place,
    tables: &'a Tables,
    rewinder: &'a mut Rewinder,
}

impl WithSimd for Rewind<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Option<()> {
        self.rewinder.rewind(self.done, self.place, self.tables)
    }
}
