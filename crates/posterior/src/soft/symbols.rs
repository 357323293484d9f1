//! The received symbols of one packet, and how far each block's codewords are from them.
//!
//! A distance is the sum of the sizes of the LLRs whose sign a codeword goes against. With the sizes
//! split into their binary digits, that is one count of ones for each digit.

use super::tables::{CERTAIN, Tables};
use crate::Bits;
use crate::blocks::{Block, Packet, Shape};
use crate::wide::Wide;

/// The distance or level of what an infinite LLR has ruled out. Finite ones stay under it.
pub(super) const FAR: u32 = 1 << 30;
/// The binary digits of a size. Only an infinite LLR has the last.
const DIGITS: usize = CERTAIN.ilog2() as usize + 1;

#[derive(Clone, Debug, Default)]
pub(super) struct Symbols {
    /// For each 64 symbols before the leaf, each binary digit of their sizes.
    planes: Vec<[u64; DIGITS]>,
    /// The digits that any of those sizes has.
    digits: usize,
    /// The distance of each leaf. If the packet confirms, that of all zeros and of all ones.
    leaves: Vec<u32>,
    /// Entry i is the product of 1 + the odds of a flip, over the symbols before i.
    pub(super) growth: Vec<Wide>,
    /// The distance of a codeword of all ones.
    pub(super) ones: u32,
}

/// The bits that hide the symbols from 64 × `position` on. They break up the long runs of a packet
/// that confirms. The systematic packet has none.
#[inline(always)]
pub(super) fn mask(shape: Shape, position: usize) -> u64 {
    if shape.round == 0 { 0 } else { shape.random_bits((1 << 24) - 1, position) }
}

/// Writes the signs of `steps` without their mask. An LLR of 0 has the sign of a 0.
#[inline(always)]
pub(super) fn unmask(shape: Shape, steps: &[i16], received: &mut Bits) {
    let mut words = steps.chunks(64).enumerate().map(|(position, steps)| {
        let signs = (0..).zip(steps).map(|(bit, &steps)| u64::from(steps < 0) << bit);
        signs.fold(0, |word, sign| word | sign) ^ mask(shape, position)
    });
    received.fill(steps.len(), |_| words.next().unwrap_or(0));
}

impl Symbols {
    /// Takes the `steps` of `packet`, whose signs it has received.
    #[inline(always)]
    pub(super) fn read(&mut self, packet: &Packet, steps: &[i16], tables: &Tables) {
        let (mut growth, mut against) = (Wide::ONE, [0; 2]);
        self.growth.clear();
        self.growth.push(growth);
        let signs = packet.received.words();
        self.growth.extend(steps.iter().enumerate().map(|(position, steps)| {
            let size = steps.unsigned_abs();
            let distance = if size == CERTAIN { FAR.into() } else { u64::from(size) };
            let sign = signs[position / 64] >> (position % 64) & 1;
            against = [against[0] + distance * sign, against[1] + distance * (1 - sign)];
            growth =
                Wide::normal(growth.mantissa * (1.0 + tables.flip_odds(size)), growth.exponent);
            growth
        }));
        let against = against.map(|distance| distance.min(FAR.into()) as u32);
        self.ones = against[1];
        self.leaves.clear();
        if packet.shape.confirms {
            self.leaves.extend(against);
        } else {
            let (before, leaf) = steps.split_at(packet.shape.room());
            self.split_sizes(before);
            self.list_leaves(leaf, packet.shape.leaf_of(&packet.received));
        }
    }

    /// The level of block `number` after its filler and its leaf, or [`FAR`] and more.
    #[inline(always)]
    pub(super) fn landing(&self, shape: Shape, number: usize, block: &Block, signs: &[u64]) -> u32 {
        let mut distance = 0;
        if !shape.confirms {
            shape.filler_differences(number, block, signs, |position, differences| {
                let planes = &self.planes[position];
                for (digit, plane) in planes[..self.digits].iter().enumerate() {
                    distance += (differences & plane).count_ones() << digit;
                }
                if differences & planes[DIGITS - 1] != 0 {
                    distance |= FAR;
                }
            });
        }
        block.level + distance + self.leaves[block.leaf as usize]
    }

    #[inline(always)]
    fn split_sizes(&mut self, steps: &[i16]) {
        let all = steps.iter().fold(0, |all, steps| all | steps.unsigned_abs());
        self.digits = (u16::BITS - (all % CERTAIN).leading_zeros()) as usize;
        self.planes.clear();
        for steps in steps.chunks(64) {
            let mut planes = [0; DIGITS];
            for digit in (0..DIGITS).filter(|digit| all >> digit & 1 == 1) {
                let bits = (0..)
                    .zip(steps)
                    .map(|(bit, steps)| u64::from(steps.unsigned_abs() >> digit & 1) << bit);
                planes[digit] = bits.fold(0, |plane, bit| plane | bit);
            }
            self.planes.push(planes);
        }
    }

    #[inline(always)]
    fn list_leaves(&mut self, steps: &[i16], signs: u32) {
        self.leaves.resize(1 << steps.len(), 0);
        for (digit, steps) in steps.iter().enumerate() {
            let size = steps.unsigned_abs();
            let distance = if size == CERTAIN { FAR } else { size.into() };
            let [zero, one] = if signs >> digit & 1 == 1 { [distance, 0] } else { [0, distance] };
            let (zeros, ones) = self.leaves.split_at_mut(1 << digit);
            for (with_zero, with_one) in zeros.iter_mut().zip(ones) {
                (*with_zero, *with_one) =
                    ((*with_zero + zero).min(FAR), (*with_zero + one).min(FAR));
            }
        }
    }
}
