//! The receiver's record of a frame, from which it decodes.
//!
//! The latest packets are kept whole. A very long frame would fill the memory that way, so of the
//! earlier ones only the received symbols stay, and they are run again to decode.

use std::fmt::Debug;

use super::place::Place;

/// The bytes of packets that are kept whole, and about what a packet's own storage adds.
const MOST_BYTES: usize = 30 << 20;
const PACKET_BYTES: usize = 256;

/// What both ends of an engine hold between two packets.
pub(crate) trait Logged: Clone + Debug {
    type Tables;
    /// What it takes to undo one packet.
    type Record: Clone + Debug + Default;
    /// The symbols that were received in some packets.
    type Received: Clone + Debug + Default;

    /// The memory that `record` holds.
    fn bytes(record: &Self::Record) -> usize;

    /// Appends the symbols of `record`.
    fn save(record: &Self::Record, received: &mut Self::Received);

    /// Takes in the packet that was `received` from `start` on, and returns its length.
    fn replay(
        &mut self,
        received: &Self::Received,
        start: usize,
        record: &mut Self::Record,
        tables: &Self::Tables,
    ) -> usize;

    /// Undoes `record`. Gives `None` if the place turns out to be an unused one.
    fn rewind(&self, record: &Self::Record, place: &mut Place, tables: &Self::Tables)
    -> Option<()>;
}

/// Some packets, as the state that they led to and the symbols received.
#[derive(Clone, Debug)]
struct Earlier<S: Logged> {
    packets: usize,
    received: S::Received,
    end: S,
}

#[derive(Clone, Debug)]
pub(crate) struct Log<S: Logged> {
    earlier: Vec<Earlier<S>>,
    /// The first `used` are the latest packets, and the others are storage.
    packets: Vec<S::Record>,
    used: usize,
    bytes: usize,
}

impl<S: Logged> Default for Log<S> {
    fn default() -> Self {
        Self { earlier: Vec::new(), packets: Vec::new(), used: 0, bytes: 0 }
    }
}

impl<S: Logged> Log<S> {
    pub(crate) fn clear(&mut self) {
        self.earlier.clear();
        (self.used, self.bytes) = (0, 0);
    }

    /// The record that watches the next packet. [`Self::close`] follows the update.
    pub(crate) fn open(&mut self) -> &mut S::Record {
        if self.used == self.packets.len() {
            self.packets.push(S::Record::default());
        }
        self.used += 1;
        &mut self.packets[self.used - 1]
    }

    /// Ends the packet that has led to `state`.
    pub(crate) fn close(&mut self, state: &S) {
        self.bytes += S::bytes(&self.packets[self.used - 1]) + PACKET_BYTES;
        if self.bytes > MOST_BYTES {
            let mut received = S::Received::default();
            for packet in &self.packets[..self.used] {
                S::save(packet, &mut received);
            }
            self.earlier.push(Earlier { packets: self.used, received, end: state.clone() });
            (self.packets, self.used, self.bytes) = (Vec::new(), 0, 0);
        }
    }

    /// Takes `place` back to the `start` of the frame, unless it is an unused one.
    pub(crate) fn rewind(&self, place: &mut Place, start: &S, tables: &S::Tables) -> Option<()> {
        for record in self.packets[..self.used].iter().rev() {
            start.rewind(record, place, tables)?;
        }
        for (number, earlier) in self.earlier.iter().enumerate().rev() {
            let before = number.checked_sub(1).map_or(start, |before| &self.earlier[before].end);
            let (mut state, mut log, mut symbols) = (before.clone(), Self::default(), 0);
            for _ in 0..earlier.packets {
                symbols += state.replay(&earlier.received, symbols, log.open(), tables);
            }
            log.rewind(place, before, tables)?;
        }
        Some(())
    }
}
