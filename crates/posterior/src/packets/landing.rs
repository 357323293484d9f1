//! Where the blocks of a packet land, and how their free bits then spread them over the levels.
//!
//! A block with f free bits spreads by the binomial of f symbols. Horner's rule over f lets the
//! blocks share that work: those with the most free bits go in first, and each convolution covers
//! the gap to the next f for all that are in.

use super::kernel::{Kernel, ONE, ONE_BITS};
use super::spread::{Arrival, Spread};
use super::tables::Tables;
use crate::blocks::{Packet, Queue, Ruler, lengthen};
use crate::wide::{Wide, power_of_two};

/// On the BSC, a distance is the number of symbols that differ.
struct Hamming {
    received_leaf: u32,
    /// A one for each symbol of the leaf. A packet that confirms has none.
    leaf_mask: u32,
}

impl Ruler for Hamming {
    #[inline(always)]
    fn leaf(&self, leaf: u32) -> u32 {
        ((leaf ^ self.received_leaf) & self.leaf_mask).count_ones()
    }

    #[inline(always)]
    fn filler(&self, _position: usize, differences: u64) -> u32 {
        differences.count_ones()
    }
}

/// What a packet does to the masses. The storage is kept from one packet to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Landing {
    /// The least level that any block has landed on.
    pub(super) highest: usize,
    /// The masses below are in units of 2^this, where the old top's indices weighed 1 each.
    pub(super) scale: i64,
    pub(super) spread: Spread,
    /// At least the mass of the blocks and ends of kernels that were too light to be spread.
    pub(super) skipped: f64,
    masses: Vec<Wide>,
    /// The blocks that are spread.
    queue: Queue<Arrival>,
    kernel: Kernel,
}

impl Landing {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.masses[..]) + self.queue.bytes() + self.spread.bytes()
    }

    /// Finds each block's landing.
    #[inline(always)]
    pub(super) fn locate(&mut self, packet: &mut Packet) {
        let received_leaf = packet.shape.leaf_of(&packet.received);
        let leaf_mask = (1 << packet.shape.depth) - 1;
        self.highest = packet.set_landings(&Hamming { received_leaf, leaf_mask }) as usize;
    }

    /// Finds each block's mass times 2^D P(y | block).
    #[inline(always)]
    pub(super) fn weigh(&mut self, packet: &Packet, top: usize, tables: &Tables) {
        lengthen(&mut self.masses, packet.blocks.len());
        let (ratio, gain, length, mut heaviest) =
            (&tables.ratio, &tables.gain, packet.shape.length, i64::MIN);
        for (block, mass) in packet.blocks.iter().zip(&mut self.masses) {
            let (weight, gain) =
                (ratio.get(block.landing as usize - top), gain.get(length - block.free as usize));
            *mass = Wide::normal(
                f64::from(block.count) * weight.mantissa * gain.mantissa,
                i64::from(block.shift) + weight.exponent + gain.exponent,
            );
            heaviest = heaviest.max(mass.exponent);
        }
        self.scale = heaviest - ONE_BITS;
    }

    /// Spreads the blocks that have landed. It skips what is under `least`, where the heaviest
    /// block and the mode of a kernel are about [`ONE`].
    #[inline(always)]
    pub(super) fn spread(&mut self, packet: &Packet, least: f64, tables: &Tables) {
        let (mut before, mut sum) = (0, 0.0);
        for free in
            (0..=packet.shape.room()).rev().filter(|&free| free == 0 || self.queue.has(free))
        {
            if sum > 0.0 {
                let kernel = tables.kernels.get(before - free, least, &mut self.kernel);
                self.spread.convolve(kernel);
                self.skipped += sum / ONE * kernel.omitted;
            }
            sum = self.spread.add(self.queue.with_free(free).map(|(_, arrival)| arrival), sum);
            before = free;
        }
    }

    /// Links the blocks of `least` or more by their free bits, and makes room for them in the spread.
    #[inline(always)]
    pub(super) fn sort(&mut self, packet: &Packet, least: f64) {
        let (mut top, mut bottom, mut skipped) = (u32::MAX, 0, 0.0);
        let (scale, (mut lists, entries)) = (self.scale, self.queue.refill(packet));
        let blocks = packet.blocks.iter().zip(&self.masses).zip(entries);
        for (number, ((block, mass), entry)) in blocks.enumerate() {
            let mass = mass.mantissa * power_of_two((mass.exponent - scale).max(-1022));
            if mass < least {
                skipped += mass;
            } else {
                lists.push(entry, number, block.free, Arrival { mass, level: block.landing });
                (top, bottom) = (top.min(block.landing), bottom.max(block.landing));
            }
        }
        self.spread.reset(top as usize, bottom as usize);
        self.skipped = skipped;
    }
}
