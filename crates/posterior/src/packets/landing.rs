//! Where the blocks of a packet land, and how their free bits then spread them over the levels.
//!
//! A block with f free bits spreads by the binomial of f symbols. Horner's rule over f lets the
//! blocks share that work: those with the most free bits go in first, and each convolution covers
//! the gap to the next f for all that are in.

use super::kernel::{Kernel, ONE, ONE_BITS};
use super::spread::Spread;
use super::tables::Tables;
use crate::blocks::Packet;
use crate::wide::{Wide, power_of_two};

const NO_BLOCK: u32 = u32::MAX;

/// A block on its way into the spread.
#[derive(Clone, Copy, Debug, Default)]
struct Arrival {
    mass: f64,
    level: u32,
    /// The block before it with as many free bits.
    earlier: u32,
}

/// What a packet does to the masses. The storage is kept from one packet to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Landing {
    /// The least level that any block has landed on.
    pub(super) highest: usize,
    /// The masses below are in units of 2^this, where the old top's indices weighed 1 each.
    pub(super) scale: i64,
    pub(super) spread: Spread,
    /// At least the mass of the blocks and kernel tails that were too light to be spread.
    pub(super) skipped: f64,
    masses: Vec<Wide>,
    arrivals: Vec<Arrival>,
    /// For each number of free bits, the last of `arrivals` that has it.
    last: Vec<u32>,
    kernel: Kernel,
}

impl Landing {
    /// Finds each block's landing, and its mass times 2^D P(y | block).
    #[inline(always)]
    pub(super) fn land(&mut self, packet: &mut Packet, top: usize, tables: &Tables) {
        let Packet { shape, blocks, received, .. } = packet;
        let (shape, leaf, received) = (*shape, shape.leaf_of(received), received.words());
        let mut highest = u32::MAX;
        for (number, block) in blocks.iter_mut().enumerate() {
            let mut filler = 0;
            shape
                .filler_differences(number, block, received, |_, word| filler += word.count_ones());
            block.landing = block.level + filler + shape.leaf_distance(block, leaf);
            highest = highest.min(block.landing);
        }
        let mut heaviest = i64::MIN;
        self.masses.resize(blocks.len(), Wide::ZERO);
        for (block, mass) in blocks.iter().zip(&mut self.masses) {
            let weight = tables.ratio.get(block.landing as usize - top);
            let gain = tables.gain.get(shape.size - block.free as usize);
            *mass = Wide::normal(
                f64::from(block.size) * weight.mantissa * gain.mantissa,
                i64::from(block.shift) + weight.exponent + gain.exponent,
            );
            heaviest = heaviest.max(mass.exponent);
        }
        (self.highest, self.scale) = (highest as usize, heaviest - ONE_BITS);
    }

    /// Spreads the blocks that have landed. It skips what is under `least`, where the heaviest
    /// block and the mode of a kernel are about [`ONE`].
    #[inline(always)]
    pub(super) fn spread(&mut self, packet: &Packet, least: f64, tables: &Tables) {
        self.sort(packet, least);
        let (mut free, mut sum) = (self.last.len(), 0.0);
        let mut groups = self.last.iter().enumerate().rev().filter(|(_, last)| **last != NO_BLOCK);
        while free > 0 {
            let (next, last) = groups.next().unwrap_or((0, &NO_BLOCK));
            if sum > 0.0 {
                let kernel = tables.kernels.get(free - next, least, &mut self.kernel);
                self.spread.convolve(kernel);
                self.skipped += sum / ONE * kernel.omitted;
            }
            let mut number = *last;
            while let Some(arrival) = self.arrivals.get(number as usize) {
                self.spread.add(arrival.level as usize, arrival.mass);
                (sum, number) = (sum + arrival.mass, arrival.earlier);
            }
            free = next;
        }
    }

    /// Links the blocks by their free bits, and makes room for them in the spread.
    #[inline(always)]
    fn sort(&mut self, packet: &Packet, least: f64) {
        let (mut top, mut bottom, mut skipped) = (u32::MAX, 0, 0.0);
        self.last.clear();
        self.last.resize(packet.shape.room() + 1, NO_BLOCK);
        self.arrivals.resize(packet.blocks.len(), Arrival::default());
        let (scale, last) = (self.scale, &mut self.last[..]);
        let blocks = packet.blocks.iter().zip(&self.masses).zip(&mut self.arrivals);
        for (number, ((block, mass), arrival)) in blocks.enumerate() {
            let mass = mass.mantissa * power_of_two((mass.exponent - scale).max(-1022));
            if mass < least {
                skipped += mass;
            } else {
                let earlier = std::mem::replace(&mut last[block.free as usize], number as u32);
                *arrival = Arrival { mass, level: block.landing, earlier };
                (top, bottom) = (top.min(block.landing), bottom.max(block.landing));
            }
        }
        self.spread.reset(top as usize, bottom as usize);
        self.skipped = skipped;
    }
}
