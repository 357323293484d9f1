//! The followed word, and the packet that it sends.

use super::tables::Tables;
use crate::Bits;
use crate::blocks::{Packet, Place, Window};
use crate::index::Index;

#[derive(Clone, Debug)]
pub(super) struct Sender {
    pub(super) word: Bits,
    pub(super) place: Place,
    /// Whether the word has fallen out of the window. Its place then means nothing.
    is_lost: bool,
    /// The block of the word in the packet under way, unless the word is lost.
    pub(super) block: Option<usize>,
    pub(super) codeword: Bits,
    errors: Bits,
}

impl Sender {
    pub(super) fn new(k: usize) -> Self {
        Self {
            word: Bits::default(),
            place: Place { level: 0, index: Index::zero(k) },
            is_lost: true,
            block: None,
            codeword: Bits::default(),
            errors: Bits::default(),
        }
    }

    /// Finds the word in the first `window` of a frame, which may follow a `systematic` packet.
    pub(super) fn begin(&mut self, systematic: Option<&Packet>, window: &Window, tables: &Tables) {
        self.place.level = 0;
        if let Some(packet) = systematic {
            self.place.index.set(&Bits::default());
            self.is_lost = !self.place.advance(packet, 0, &self.word, window, &tables.ranking);
        } else {
            self.place.index.set(&self.word);
            self.is_lost = false;
        }
    }

    /// Moves past `packet` into the `window` that it has led to.
    pub(super) fn advance(&mut self, packet: &Packet, window: &Window, tables: &Tables) {
        let Some(number) = self.block else { return };
        let mut words = self.codeword.words().iter().zip(packet.received.words());
        let free = packet.blocks[number].free as usize;
        self.errors.fill(free, |_| words.next().map_or(0, |(sent, received)| sent ^ received));
        self.is_lost = !self.place.advance(packet, number, &self.errors, window, &tables.ranking);
    }

    /// Finds the codeword in the next `packet`. A word that is lost sends ones.
    pub(super) fn enter(&mut self, packet: &Packet) {
        if self.is_lost {
            self.block = None;
            self.codeword.fill(packet.shape.length, |_| u64::MAX);
        } else {
            self.block = Some(self.place.enter(packet, &mut self.codeword));
        }
    }
}
