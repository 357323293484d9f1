//! One packet: the codeword of every index, and what was received.
//!
//! The indices are laid out in blocks. A codeword has three parts:
//!
//! | part | symbols | what it is |
//! |---|---|---|
//! | free | the first `free` | the low bits of the index within its block |
//! | filler | those between | pseudo-random bits, the same for the whole block |
//! | leaf | the last `depth` | which of 2^`depth` equal slices of the posterior the block is in |

use super::counts::{Level, to_integer};
use super::length::Goal;
use crate::bits::{Bits, low_bits};
use crate::index::Index;
use crate::wide::Wide;

/// A run of indices in one level, over which the free bits take each value equally often.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub(crate) level: u32,
    /// The first index and the number of them, in units of 2^`shift`.
    pub(crate) first: u32,
    pub(crate) count: u32,
    pub(crate) shift: u32,
    pub(crate) free: u32,
    pub(crate) leaf: u32,
    /// The level plus the distance of the filler and the leaf from what was received.
    pub(crate) landing: u32,
}

impl Block {
    /// All of the level of this `number`, with no free bits.
    #[inline(always)]
    pub(crate) fn whole(number: u32, level: Level) -> Self {
        let (count, shift) = (to_integer(level.digits), level.shift as u32);
        Self { level: number, first: 0, count, shift, free: 0, leaf: 0, landing: 0 }
    }

    /// The number of indices that share each codeword.
    #[inline]
    pub(crate) fn copies(&self) -> Wide {
        Wide::new(f64::from(self.count), i64::from(self.shift) - i64::from(self.free))
    }
}

/// How far the parts of a codeword are from what was received.
pub(crate) trait Ruler {
    fn leaf(&self, leaf: u32) -> u32;

    /// The distance of a filler that has these `differences` in the symbols from 64 × `position` on.
    fn filler(&self, position: usize, differences: u64) -> u32;
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Packet {
    pub(crate) shape: Shape,
    /// In the order of their levels and indices.
    pub(crate) blocks: Vec<Block>,
    /// The number of levels of the window that have blocks. The tail begins there.
    pub(crate) tail: usize,
    pub(crate) received: Bits,
    /// With the packets engine, the level that took in all that landed above it, if anything did.
    pub(crate) fold: Option<usize>,
}

impl Packet {
    /// `clone_from` that keeps the storage.
    pub(crate) fn copy(&mut self, other: &Self) {
        (self.shape, self.tail, self.fold) = (other.shape, other.tail, other.fold);
        self.blocks.clone_from(&other.blocks);
        self.received.clone_from(&other.received);
    }

    /// Gives each block its level plus its distance from what was received, and returns the least.
    #[inline(always)]
    pub(crate) fn set_landings(&mut self, ruler: &impl Ruler) -> u32 {
        let (shape, received, mut least) = (self.shape, self.received.words(), u32::MAX);
        let (room, last) = (shape.room(), shape.room().saturating_sub(1) / 64);
        let (last_received, last_mask) = (received[last], low_bits(room - 64 * last));
        for (number, block) in self.blocks.iter_mut().enumerate() {
            let (free, mut landing) = (block.free as usize, block.level + ruler.leaf(block.leaf));
            if free < room {
                let mut mask = u64::MAX << (free % 64);
                for (position, received) in (free / 64..).zip(&received[free / 64..last]) {
                    std::hint::cold_path();
                    let differences = shape.filler(number, block.leaf, position) ^ received;
                    landing = landing.saturating_add(ruler.filler(position, differences & mask));
                    mask = u64::MAX;
                }
                let differences = shape.filler(number, block.leaf, last) ^ last_received;
                landing =
                    landing.saturating_add(ruler.filler(last, differences & mask & last_mask));
            }
            (block.landing, least) = (landing, least.min(landing));
        }
        least
    }

    /// The codeword of `index` within block `number`.
    pub(crate) fn write_codeword(&self, number: usize, index: &Index, codeword: &mut Bits) {
        let (shape, Block { free, leaf, .. }) = (self.shape, self.blocks[number]);
        let mut position = 0;
        codeword.fill(shape.room(), |_| {
            let mask = low_bits((free as usize).saturating_sub(64 * position));
            let word = index.word(position) & mask | shape.filler(number, leaf, position) & !mask;
            position += 1;
            word
        });
        codeword.push_number(leaf.into(), shape.depth);
    }
}

/// What the codewords of a packet have in common.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    /// The packet's number in its frame, which seeds the filler. The systematic one has 0.
    pub(crate) round: u64,
    pub(crate) length: usize,
    pub(crate) depth: usize,
    /// Whether the filler repeats `leaf`, which is then 0 for the leader and 1 for the others.
    pub(crate) confirms: bool,
}

impl Shape {
    /// A packet that communicates, of `wanted` symbols or as many as the `goal` has left.
    #[inline(always)]
    pub(crate) fn communication(round: u64, wanted: usize, depth: usize, goal: Goal) -> Self {
        let length = goal.allows(wanted);
        Self { round, length, depth: length.min(depth), confirms: false }
    }

    /// The same for one that confirms the leader.
    #[inline(always)]
    pub(crate) fn confirmation(round: u64, wanted: usize, goal: Goal) -> Self {
        Self { round, length: goal.allows(wanted), depth: 0, confirms: true }
    }

    /// The symbols before the leaf.
    #[inline(always)]
    pub(crate) fn room(self) -> usize {
        self.length - self.depth
    }

    #[inline(always)]
    pub(crate) fn leaf_of(self, received: &Bits) -> u32 {
        received.word_at(self.room()) as u32
    }

    /// The filler for the symbols from 64 × `position` on.
    #[inline(always)]
    fn filler(self, number: usize, leaf: u32, position: usize) -> u64 {
        if self.confirms {
            u64::from(leaf).wrapping_neg()
        } else {
            self.random_bits(number, position)
        }
    }

    /// Word `position` of this packet's stream of that `number`, by the output function of SplitMix64.
    #[inline(always)]
    pub(crate) fn random_bits(self, number: usize, position: usize) -> u64 {
        let counter = self.round << 40 ^ (number as u64) << 16 ^ position as u64;
        let mut bits = counter.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    }
}
