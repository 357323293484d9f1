//! Where the blocks of a packet land, and which of them are heavy enough to go on.

use super::record::Record;
use super::symbols::{FAR, Symbols};
use super::tables::Tables;
use crate::blocks::{Packet, Queue, Vectors, Window};
use crate::wide::Wide;

/// The heaviest block has a mass near 2^this, once all symbols are in.
const ONE_BITS: i64 = 480;

/// The tail of the window, whose levels all send ones and so move together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tail {
    /// Where its first level lands.
    pub(super) level: usize,
    /// The power of two that brings its heaviest level to a mass of 1 or a little more, and what
    /// the packet then multiplies its masses by. Their product could overflow.
    pub(super) lift: f64,
    pub(super) factor: Wide,
}

/// A block on its way into the row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arrival {
    /// That of its copies.
    pub(super) mass: Wide,
    pub(super) level: u32,
}

/// The storage is kept from one packet to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Landing {
    pub(super) symbols: Symbols,
    /// The blocks that no infinite LLR has ruled out.
    pub(super) queue: Queue<Arrival>,
    /// Their number, and that of the tail's levels unless it is ruled out.
    pub(super) possible: usize,
    /// The least level that any of them has landed on.
    pub(super) nearest: usize,
    /// Once all symbols are in, masses are in units of 2^`scale`. What is then under 2^`least`, not
    /// in those units, is too light to go on.
    pub(super) scale: i64,
    pub(super) least: i64,
    /// Of what goes on: the most free bits, and the tail.
    pub(super) most_free: usize,
    pub(super) tail: Option<Tail>,
}

impl Landing {
    /// Notes the landings in `record`. What weighs 2^`least_bits` of the heaviest block goes on.
    /// Gives `None` if nothing is possible.
    pub(super) fn land(
        &mut self,
        window: &Window,
        record: &mut Record,
        least_bits: i64,
        tables: &Tables,
        vectors: Vectors,
    ) -> Option<()> {
        vectors.run(
            #[inline(always)]
            || self.symbols.read(&mut record.packet, &record.steps, tables),
        );
        self.nearest = vectors.run(
            #[inline(always)]
            || self.symbols.land(&mut record.packet),
        ) as usize;
        let mut heaviest = vectors.run(
            #[inline(always)]
            || self.weigh(&record.packet, tables),
        );
        let tail = vectors.run(
            #[inline(always)]
            || self.land_tail(window, record.tail, tables),
        );
        if let Some(tail) = tail {
            self.possible += window.levels.len() - record.tail;
            (self.nearest, heaviest) =
                (self.nearest.min(tail.level), heaviest.max(tail.factor.exponent));
        }
        (self.possible > 0).then_some(())?;
        (self.scale, self.least) = (heaviest - ONE_BITS, heaviest + least_bits);
        self.tail = tail.filter(|tail| tail.factor.exponent >= self.least);
        record.tail_landing = self.tail.map(|tail| tail.level);
        let goes_on = |&free: &usize| {
            self.queue
                .with_free(free)
                .any(|(_, arrival)| arrival.mass.exponent >= self.least_at(free))
        };
        self.most_free = (1..=record.packet.shape.room()).rev().find(goes_on).unwrap_or(0);
        Some(())
    }

    /// The least exponent of the mass of a block with this many `free` bits that goes on.
    #[inline(always)]
    pub(super) fn least_at(&self, free: usize) -> i64 {
        self.least - self.symbols.growth[free].exponent
    }

    /// Queues the blocks, and returns about log2 of the greatest mass once all symbols are in.
    #[inline(always)]
    fn weigh(&mut self, packet: &Packet, tables: &Tables) -> i64 {
        let (mut lists, entries) = self.queue.refill(packet);
        let (growth, mut heaviest, mut possible) =
            (&self.symbols.growth[..], i64::MIN, packet.blocks.len());
        for (number, (block, entry)) in packet.blocks.iter().zip(entries).enumerate() {
            if block.landing < FAR {
                let mass = Record::mass(block, tables);
                heaviest = heaviest.max(mass.exponent + growth[block.free as usize].exponent);
                lists.push(entry, number, block.free, Arrival { mass, level: block.landing });
            } else {
                std::hint::cold_path();
                possible -= 1;
            }
        }
        self.possible = possible;
        heaviest
    }

    /// The levels of `window` from the `first` on, unless they have no mass left.
    #[inline(always)]
    fn land_tail(&self, window: &Window, first: usize, tables: &Tables) -> Option<Tail> {
        // Positive floats are ordered like their bits.
        let masses = window.levels.from(first).map(|level| level.mass().to_bits() as i64);
        let heaviest = Wide::from(f64::from_bits(masses.fold(0, i64::max) as u64));
        (heaviest > Wide::ZERO && self.symbols.ones < FAR).then(|| {
            let level = first + self.symbols.ones as usize;
            let weight = tables.ratio.get(level) / tables.ratio.get(first);
            let factor = Wide::new(1.0, window.scale + heaviest.exponent) * weight;
            Tail { level, lift: Wide::ONE.in_units(heaviest.exponent), factor }
        })
    }
}
