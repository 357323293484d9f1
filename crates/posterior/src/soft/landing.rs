//! The start of step 5: where the blocks of a packet land, and which are heavy enough to go on.

use super::row::Joining;
use super::stage::{Stage, Thresholds};
use super::symbols::{FAR, Symbols};
use super::tables::Tables;
use crate::blocks::{Block, Packet, Queue, Vectors, Window, with_vectors};
use crate::wide::Wide;

/// The heaviest block has a mass near 2^this, once all symbols are in.
const ONE_BITS: i64 = 480;

/// The tail of the window, whose levels all send ones and so move together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tail {
    /// The first level of the tail, and its landing.
    pub(super) first: usize,
    pub(super) landing: usize,
    /// The power of two that brings the heaviest level to a mass of about 1, and what the packet
    /// then multiplies every mass by. The two are apart, as their product could overflow.
    pub(super) lift: f64,
    pub(super) factor: Wide,
}

/// A block on its way into the row. It is packed so that its entry in the queue has no padding.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
struct Landed {
    /// The mass of its copies: the protocol's a.
    mass: Wide,
    level: u32,
}

/// Where one packet has landed.
#[derive(Clone, Debug, Default)]
pub(super) struct Landing {
    symbols: Symbols,
    /// The blocks that are not ruled out.
    queue: Queue<Landed>,
    /// The number of blocks and of levels of the tail that are not ruled out.
    pub(super) possible: usize,
    /// The least landing of a block or of the tail.
    pub(super) nearest: usize,
    /// s. Once all symbols are in, the row's masses are in units of 2^this.
    pub(super) scale: i64,
    /// A block or the tail *goes on* into the row if it will end with a mass of 2^this or more.
    pub(super) least: i64,
    /// F, the most free bits of a block that goes on.
    most_free: usize,
    /// The tail, if it goes on.
    pub(super) tail: Option<Tail>,
}

impl Landing {
    pub(super) fn bytes(&self) -> usize {
        self.symbols.bytes() + self.queue.bytes()
    }

    /// Reads the `steps` of `packet`, and gives each of its blocks its landing.
    #[inline(always)]
    pub(super) fn locate(
        &mut self,
        packet: &mut Packet,
        steps: &[i16],
        tables: &Tables,
        vectors: Vectors,
    ) {
        with_vectors!(vectors, self.symbols.read(packet, steps, tables));
        self.nearest = with_vectors!(vectors, packet.set_landings(&self.symbols.ruler())) as usize;
    }

    /// Weighs the blocks and the tail of `packet`, and finds what goes on.
    #[inline(always)]
    pub(super) fn weigh(
        &mut self,
        packet: &Packet,
        window: &Window,
        thresholds: Thresholds,
        tables: &Tables,
    ) {
        let mut greatest = self.weigh_blocks(packet, tables);
        let tail = self.weigh_tail(window, packet.tail, tables);
        if let Some(tail) = tail {
            self.possible += window.levels.len() - tail.first;
            self.nearest = self.nearest.min(tail.landing);
            greatest = greatest.max(tail.factor.exponent);
        }
        if self.rules_all_out() {
            return;
        }
        self.scale = greatest - ONE_BITS;
        self.least = greatest + thresholds.skipped();
        self.tail = tail.filter(|tail| tail.factor.exponent >= self.least);
        let has_one = |&free: &usize| self.has_blocks(free) && self.going_on(free).next().is_some();
        self.most_free = (1..=packet.shape.room()).rev().find(has_one).unwrap_or(0);
    }

    /// Whether certain symbols contradict every block and the tail. Nothing else holds then.
    pub(super) fn rules_all_out(&self) -> bool {
        self.possible == 0
    }

    /// The stage that begins at position F.
    #[inline(always)]
    pub(super) fn first_stage(&self) -> Stage {
        self.stage_from(self.most_free)
    }

    #[inline(always)]
    pub(super) fn stage_after(&self, stage: &Stage) -> Stage {
        self.stage_from(stage.positions.start - 1)
    }

    /// The stage from this `position` down to a multiple of B.
    #[inline(always)]
    fn stage_from(&self, position: usize) -> Stage {
        // Longer stages mean fewer rows to keep, and more light levels to carry.
        let length = 1 << (self.most_free.max(1).ilog2() / 2).clamp(4, 8);
        let positions = position / length * length..position + 1;
        let symbols_end = positions.end.min(self.most_free);
        let scale = self.scale - self.growth(symbols_end).exponent;
        Stage { positions, symbols_end, scale, kept: 0..0 }
    }

    /// Z: the factor by which the symbols before `position` raise the sum of a row.
    #[inline(always)]
    pub(super) fn growth(&self, position: usize) -> Wide {
        self.symbols.growth[position]
    }

    /// The weight that a codeword of all ones has kept.
    #[inline(always)]
    pub(super) fn weight_of_ones(&self, tables: &Tables) -> Wide {
        let ones = self.symbols.ones;
        if ones < FAR { tables.ratio.get(ones as usize) } else { Wide::ZERO }
    }

    /// Whether any block that is not ruled out has this many `free` bits.
    #[inline(always)]
    pub(super) fn has_blocks(&self, free: usize) -> bool {
        self.queue.has(free)
    }

    /// The blocks that join the row at `position` of `stage`, by falling number.
    #[inline(always)]
    pub(super) fn joining(&self, position: usize, stage: &Stage) -> impl Iterator<Item = Joining> {
        let scale = stage.scale;
        self.going_on(position).map(
            #[inline(always)]
            move |(number, Landed { mass, level })| Joining {
                number: number as u32,
                free: position as u32,
                level,
                mass: mass.in_near_units(scale),
            },
        )
    }

    /// Whether the `block` of this `number` goes on.
    #[inline(always)]
    pub(super) fn goes_on(&self, number: usize, block: &Block) -> bool {
        block.landing < FAR
            && self.queue.get(number).mass.exponent >= self.least_at(block.free as usize)
    }

    /// The blocks with this many `free` bits that go on, and their numbers.
    #[inline(always)]
    fn going_on(&self, free: usize) -> impl Iterator<Item = (usize, Landed)> {
        let least = self.least_at(free);
        self.queue.with_free(free).filter(
            #[inline(always)]
            move |(_, landed)| landed.mass.exponent >= least,
        )
    }

    /// The least exponent of the mass of a block with this many `free` bits that goes on.
    #[inline(always)]
    fn least_at(&self, free: usize) -> i64 {
        self.least - self.growth(free).exponent
    }

    /// Queues the blocks, and returns the greatest weight: about log2 of a mass once all symbols
    /// are in.
    #[inline(always)]
    fn weigh_blocks(&mut self, packet: &Packet, tables: &Tables) -> i64 {
        let (mut lists, entries) = self.queue.refill(packet);
        let growth = &self.symbols.growth[..=packet.shape.room()];
        let (mut greatest, mut ruled_out) = (i64::MIN, 0);
        let weights = tables.ratio.tabled(0);
        for (number, (block, entry)) in packet.blocks.iter().zip(entries).enumerate() {
            let weight = match weights.get(block.landing as usize) {
                Some(&weight) => weight,
                None if block.landing < FAR => tables.ratio.get(block.landing as usize),
                None => {
                    ruled_out += 1;
                    continue;
                }
            };
            let exponent = weight.exponent + i64::from(block.shift) - i64::from(block.free);
            let mass = Wide::normal(f64::from(block.count) * weight.mantissa, exponent);
            greatest = greatest.max(mass.exponent + growth[block.free as usize].exponent);
            lists.push(entry, number, block.free, Landed { mass, level: block.landing });
        }
        self.possible = packet.blocks.len() - ruled_out;
        greatest
    }

    /// The levels of `window` from the `first` on, unless they are ruled out.
    #[inline(always)]
    fn weigh_tail(&self, window: &Window, first: usize, tables: &Tables) -> Option<Tail> {
        // Positive floats are ordered like their bits.
        let masses = window.levels.from(first).map(|level| level.mass().to_bits() as i64);
        let heaviest = f64::from_bits(masses.fold(0, i64::max) as u64);
        if heaviest == 0.0 || self.symbols.ones >= FAR {
            return None;
        }
        let exponent = Wide::from(heaviest).exponent;
        let landing = first + self.symbols.ones as usize;
        let weight = tables.ratio.get(landing) / tables.ratio.get(first);
        let factor = Wide::new(1.0, window.scale + exponent) * weight;
        Some(Tail { first, landing, lift: Wide::ONE.in_units(exponent), factor })
    }
}
