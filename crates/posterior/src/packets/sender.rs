//! The followed word, and the packet that it sends.

use super::attempt::Attempt;
use super::course::Course;
use crate::Bits;
use crate::blocks::{Packet, Place};
use crate::index::Index;
use crate::ranking::Ranking;

#[derive(Clone, Debug)]
pub(super) struct Sender {
    pub(super) word: Bits,
    pub(super) place: Place,
    /// Its block in the packet under way, unless it has fallen out of the window.
    pub(super) block: Option<usize>,
    pub(super) codeword: Bits,
    /// The last whole packet.
    pub(super) done: Packet,
    errors: Bits,
}

impl Sender {
    pub(super) fn new(k: usize) -> Self {
        let place = Place { level: 0, index: Index::zero(k) };
        let [word, codeword, errors] = Default::default();
        Self { word, place, block: None, codeword, done: Packet::default(), errors }
    }

    /// Finds the word at the start of `attempt`.
    pub(super) fn begin(&mut self, attempt: &Attempt) {
        let Attempt { tables, systematic, start } = attempt;
        self.place.level = 0;
        let kept = if let Some(packet) = systematic {
            self.place.index.set(&Bits::default());
            self.place.advance(packet, 0, &self.word, &start.window, &tables.ranking)
        } else {
            self.place.index.set(&self.word);
            true
        };
        self.enter(kept, start);
    }

    /// Follows `course` past the packet that is `done`.
    pub(super) fn advance(&mut self, course: &Course, ranking: &Ranking) {
        let kept = self.block.is_some_and(|number| {
            let mut words = self.codeword.words().iter().zip(self.done.received.words());
            let free = self.done.blocks[number].free as usize;
            self.errors.fill(free, |_| words.next().map_or(0, |(sent, received)| sent ^ received));
            self.place.advance(&self.done, number, &self.errors, &course.window, ranking)
        });
        self.enter(kept, course);
    }

    fn enter(&mut self, kept: bool, course: &Course) {
        self.block = kept.then(|| self.place.enter(&course.packet, &mut self.codeword));
        if !kept {
            self.codeword.fill(course.packet.shape.size, |_| u64::MAX);
        }
    }
}
