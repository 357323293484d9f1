//! What both ends hold between two packets, and the way from one packet to the next.

use std::cell::Cell;
use std::thread::LocalKey;

use super::landing::Landing;
use super::plan::{Format, tail_rule};
use super::quality::Quality;
use super::record::Record;
use super::remade::RemadeRows;
use super::rewind::rewind;
use super::row::Row;
use super::stage::{Precision, Reading};
use super::tables::Tables;
use super::update::{Account, Update, Watchers};
use crate::blocks::{Goal, Logged, Packet, Place, Scratch, Vectors, Window, with_vectors};
use crate::wide::Wide;

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub(super) window: Window,
    /// The packet under way.
    pub(super) packet: Packet,
    pub(super) goal: Goal,
    /// The whole packets of the frame.
    pub(super) rounds: u64,
    /// The product of 2^D P(signs | sizes) over the packets of the frame.
    pub(super) likelihood: Wide,
    /// The error odds of the window.
    pub(super) odds: f64,
    /// Whether the message is more likely out of the window than in it. No packet follows then.
    pub(super) is_lost: bool,
    /// The sums over the symbols since the last start, and their number.
    quality: Quality,
    symbols: u64,
    pub(super) format: Format,
    pub(super) vectors: Vectors,
}

#[derive(Default)]
struct Storage {
    landing: Landing,
    row: Row,
    /// The window under the weights that packets are planned with.
    trusted: Window,
    rows: RemadeRows,
}

impl Scratch for Storage {
    fn home() -> &'static LocalKey<Cell<Option<Box<Self>>>> {
        thread_local!(static HOME: Cell<Option<Box<Storage>>> = const { Cell::new(None) });
        &HOME
    }

    fn bytes(&self) -> usize {
        self.landing.bytes() + self.row.bytes() + self.rows.bytes()
    }
}

impl State {
    /// The start of a frame of `k` bits, but for its goal.
    pub(super) fn start(k: usize) -> Self {
        let (window, packet) = (Window::uniform(k), Packet::systematic(k));
        Self { window, packet, odds: f64::INFINITY, likelihood: Wide::ONE, ..Self::default() }
    }

    /// `clone_from` that keeps the storage.
    pub(super) fn copy(&mut self, other: &Self) {
        self.window.copy(&other.window);
        self.packet.copy(&other.packet);
        let Self { window, packet, .. } = std::mem::take(self);
        *self = Self { window, packet, ..*other };
    }

    /// Step 1: whether no packet follows, unless the frame starts again.
    pub(super) fn has_ended(&self) -> bool {
        self.is_lost || self.odds <= self.goal.odds || self.goal.symbols == 0
    }

    /// Takes in the packet under way, whose LLRs are these `steps`, and plans the next.
    pub(super) fn take_in(&mut self, steps: &[i16], mut watchers: Watchers, tables: &Tables) {
        self.count(steps, tables);
        Storage::with(|storage| {
            self.update(steps, &mut watchers, tables, storage);
            self.odds = if self.is_lost { f64::INFINITY } else { self.window.error_odds() };
            if !self.has_ended() {
                self.plan(tables, &mut storage.trusted);
            }
        });
        if let Some(sender) = watchers.sender {
            sender.is_lost |= self.is_lost;
            sender.settle();
            if !self.has_ended() {
                sender.enter(&self.packet);
            }
        }
    }

    /// Adds a packet of these `steps` to the counts and the qualities of the frame.
    #[inline(always)]
    fn count(&mut self, steps: &[i16], tables: &Tables) {
        let length = steps.len() as u64;
        self.rounds += 1;
        self.symbols += length;
        self.goal.symbols = self.goal.symbols.saturating_sub(length);
        let qualities = steps.iter().map(|steps| tables.quality(steps.unsigned_abs()));
        self.quality = qualities.fold(self.quality, Quality::plus);
    }

    /// Steps 5 to 7, and whether they have lost the message.
    #[inline(always)]
    fn update(
        &mut self,
        steps: &[i16],
        watchers: &mut Watchers,
        tables: &Tables,
        storage: &mut Storage,
    ) {
        let Self { window, packet, vectors, .. } = self;
        let Storage { landing, row, .. } = storage;
        let thresholds = self.format.thresholds(self.goal.odds);
        landing.locate(packet, steps, tables, *vectors);
        with_vectors!(vectors, landing.weigh(packet, window, thresholds, tables));
        if let Some(record) = &mut watchers.record {
            record.begin(steps, packet);
        }
        if landing.rules_all_out() {
            self.is_lost = true;
            return;
        }
        let precision = Precision::new(packet, landing.nearest, thresholds, tables);
        let reading = Reading { steps, precision, tables };
        let account = Account::default();
        let mut update =
            Update { window, packet, landing, reading, thresholds, watchers, row, account };
        self.likelihood = self.likelihood * with_vectors!(vectors, update.run());
        self.is_lost = self.window.is_lost();
    }

    /// Steps 2 and 3: lays out the next packet. `trusted` is storage.
    fn plan(&mut self, tables: &Tables, trusted: &mut Window) {
        let trusted = match &tables.trusted {
            Some(weights) => with_vectors!(self.vectors, trusted.reweigh(&self.window, weights)),
            None => &self.window,
        };
        let quality = self.quality.mean(self.symbols);
        let shape = self.format.shape(self.rounds, &quality, trusted, self.odds, self.goal, tables);
        let tail = tail_rule(shape);
        with_vectors!(self.vectors, self.packet.lay_out(shape, trusted, tail, tables.k));
    }
}

impl Logged for State {
    type Tables = Tables;
    type Record = Record;
    type Received = Vec<i16>;

    fn bytes(record: &Record) -> usize {
        record.bytes()
    }

    fn save(record: &Record, received: &mut Vec<i16>) {
        received.extend(&record.steps);
    }

    fn replay(
        &mut self,
        received: &Vec<i16>,
        start: usize,
        record: &mut Record,
        tables: &Tables,
    ) -> usize {
        let steps = &received[start..][..self.packet.shape.length];
        self.take_in(steps, Watchers { sender: None, record: Some(record) }, tables);
        steps.len()
    }

    fn rewind(&self, record: &Record, place: &mut Place, tables: &Tables) -> Option<()> {
        Storage::with(|Storage { rows, .. }| {
            with_vectors!(self.vectors, rewind(record, place, rows, tables))
        })
    }
}
