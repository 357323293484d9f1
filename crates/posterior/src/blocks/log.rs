//! The receiver's record of a frame, from which it decodes.
//!
//! The latest packets are kept whole. A very long frame would fill the memory that way, so of the
//! earlier ones only the received symbols stay, and they are run again to decode.

use std::fmt::Debug;

use super::place::Place;

/// The bytes of packets that are kept whole, and about what a packet's own storage adds.
const MOST_BYTES: usize = 30 << 20;
const PACKET_BYTES: usize = 256;

/// What both ends of an engine hold at one point of a frame.
pub(crate) trait Logged: Clone + Debug {
    type Tables;
    /// What a packet is taken in and undone with.
    type Workshop;
    /// A packet that is done.
    type Record: Clone + Debug + Default;
    /// Received symbols.
    type Tape: Clone + Debug + Default;

    /// Takes in the packet under way, which is whole, moves it to `done`, and plans the next.
    fn step(&mut self, done: &mut Self::Record, _: &Self::Tables, _: &mut Self::Workshop);

    /// The memory that `done` holds.
    fn bytes(done: &Self::Record) -> usize;

    /// Appends the symbols of `done`.
    fn save(done: &Self::Record, tape: &mut Self::Tape);

    /// Fills the packet under way from `position` on, and returns its size.
    fn load(&mut self, tape: &Self::Tape, position: usize) -> usize;

    /// Undoes `done`. Gives `None` if the place turns out to be an unused one.
    fn rewind(
        done: &Self::Record,
        place: &mut Place,
        tables: &Self::Tables,
        workshop: &mut Self::Workshop,
    ) -> Option<()>;
}

/// Some packets, as the course that they led to and the symbols received.
#[derive(Clone, Debug)]
struct Stretch<C: Logged> {
    packets: usize,
    received: C::Tape,
    end: C,
}

#[derive(Clone, Debug)]
pub(crate) struct Log<C: Logged> {
    earlier: Vec<Stretch<C>>,
    /// The first `used` are the latest packets, and the others are storage.
    packets: Vec<C::Record>,
    used: usize,
    bytes: usize,
}

impl<C: Logged> Default for Log<C> {
    fn default() -> Self {
        Self { earlier: Vec::new(), packets: Vec::new(), used: 0, bytes: 0 }
    }
}

impl<C: Logged> Log<C> {
    pub(crate) fn clear(&mut self) {
        self.earlier.clear();
        (self.used, self.bytes) = (0, 0);
    }

    /// Steps `course`, and records its packet.
    pub(crate) fn step(&mut self, course: &mut C, tables: &C::Tables, workshop: &mut C::Workshop) {
        self.keep(course, tables, workshop);
        if self.bytes > MOST_BYTES {
            let mut received = C::Tape::default();
            self.packets[..self.used].iter().for_each(|packet| C::save(packet, &mut received));
            self.earlier.push(Stretch { packets: self.used, received, end: course.clone() });
            (self.packets, self.used, self.bytes) = (Vec::new(), 0, 0);
        }
    }

    /// Takes `place` back to the `start` of the frame, unless it is an unused one.
    pub(crate) fn rewind(
        &self,
        place: &mut Place,
        start: &C,
        tables: &C::Tables,
        workshop: &mut C::Workshop,
    ) -> Option<()> {
        for packet in self.packets[..self.used].iter().rev() {
            C::rewind(packet, place, tables, workshop)?;
        }
        for (number, stretch) in self.earlier.iter().enumerate().rev() {
            let before = number.checked_sub(1).map_or(start, |before| &self.earlier[before].end);
            let (mut course, mut log) = (before.clone(), Self::default());
            let mut position = 0;
            for _ in 0..stretch.packets {
                position += course.load(&stretch.received, position);
                log.keep(&mut course, tables, workshop);
            }
            log.rewind(place, before, tables, workshop)?;
        }
        Some(())
    }

    fn keep(&mut self, course: &mut C, tables: &C::Tables, workshop: &mut C::Workshop) {
        if self.used == self.packets.len() {
            self.packets.push(C::Record::default());
        }
        course.step(&mut self.packets[self.used], tables, workshop);
        self.bytes += C::bytes(&self.packets[self.used]) + PACKET_BYTES;
        self.used += 1;
    }
}
