//! The receiver's record of a frame, from which it decodes.
//!
//! The latest packets are kept whole. A frame of very many packets would fill the memory that way,
//! so of the earlier ones only the received symbols stay, and they are run again to decode.

use super::course::{Course, Workshop};
use super::packet::Packet;
use super::place::Place;
use super::tables::Tables;
use crate::Bits;
use crate::index::Index;

/// The blocks that are kept whole: about 30 MB. A packet's own storage counts as a few more.
const MOST_BLOCKS: usize = 1 << 20;
const PACKET_BLOCKS: usize = 8;

/// Some packets, as the course that they led to and the symbols received.
#[derive(Clone, Debug)]
struct Stretch {
    received: Bits,
    end: Course,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    earlier: Vec<Stretch>,
    /// The first `used` are the latest packets, and the others are storage.
    packets: Vec<Packet>,
    used: usize,
    blocks: usize,
}

impl Log {
    pub(super) fn clear(&mut self) {
        self.earlier.clear();
        (self.used, self.blocks) = (0, 0);
    }

    /// Steps `course`, and records its packet.
    pub(super) fn step(&mut self, course: &mut Course, tables: &Tables, workshop: &mut Workshop) {
        self.keep(course, tables, workshop);
        if self.blocks > MOST_BLOCKS {
            let received =
                self.packets[..self.used].iter().flat_map(|packet| packet.received.iter());
            self.earlier.push(Stretch { received: received.collect(), end: course.clone() });
            (self.packets, self.used, self.blocks) = (Vec::new(), 0, 0);
        }
    }

    /// Takes `place` back to the `start` of the frame, unless it is an unused one.
    pub(super) fn rewind(
        &self,
        place: &mut Place,
        spare: &mut Index,
        start: &Course,
        tables: &Tables,
    ) -> Option<()> {
        for packet in self.packets[..self.used].iter().rev() {
            place.rewind(packet, spare, &tables.ranking)?;
        }
        for (number, stretch) in self.earlier.iter().enumerate().rev() {
            let before = number.checked_sub(1).map_or(start, |before| &self.earlier[before].end);
            let (mut course, mut log, mut workshop) =
                (before.clone(), Self::default(), Workshop::default());
            let mut position = 0;
            while position < stretch.received.len() {
                course.packet.received = stretch.received.slice(position, course.packet.shape.size);
                position += course.packet.shape.size;
                log.keep(&mut course, tables, &mut workshop);
            }
            log.rewind(place, spare, before, tables)?;
        }
        Some(())
    }

    fn keep(&mut self, course: &mut Course, tables: &Tables, workshop: &mut Workshop) {
        if self.used == self.packets.len() {
            self.packets.push(Packet::default());
        }
        self.blocks += course.packet.blocks.len() + PACKET_BLOCKS;
        course.step(&mut self.packets[self.used], tables, workshop);
        self.used += 1;
    }
}
