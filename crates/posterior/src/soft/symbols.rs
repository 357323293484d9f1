//! The received symbols of one packet, and how far each block's codewords are from them.
//!
//! A distance is the sum of the sizes of the LLRs whose sign a codeword goes against. With the sizes
//! split into their binary digits, that is one count of ones for each digit.

use super::tables::{CERTAIN, Tables};
use crate::Bits;
use crate::blocks::{Packet, Ruler, Shape, lengthen};
use crate::wide::Wide;

/// The distance or level of what an infinite LLR has ruled out. Finite ones stay under it.
pub(super) const FAR: u32 = 1 << 30;
/// The binary digits of a finite size, and those that most packets stay within.
const DIGITS: usize = CERTAIN.ilog2() as usize;
const USUAL_DIGITS: usize = 5;

/// For each binary digit, those of up to 64 symbols whose size has it. Digit [`DIGITS`] marks the
/// certain ones, and the last planes only fill a vector.
type Planes = [u64; 16];

#[derive(Clone, Debug, Default)]
pub(super) struct Symbols {
    /// The sizes of the symbols before the leaf.
    planes: Vec<Planes>,
    has_high_digits: bool,
    /// The distance of each leaf.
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
fn unmask(shape: Shape, steps: &[i16], received: &mut Bits) {
    let signs =
        |steps: &[i16]| steps.iter().rev().fold(0, |word, &steps| word << 1 | u64::from(steps < 0));
    let mut words =
        steps.chunks(64).enumerate().map(|(position, steps)| signs(steps) ^ mask(shape, position));
    received.fill(steps.len(), |_| words.next().unwrap_or(0));
}

impl Symbols {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.growth[..])
    }

    /// Takes the `steps` of `packet`, and gives it their signs.
    #[inline(always)]
    pub(super) fn read(&mut self, packet: &mut Packet, steps: &[i16], tables: &Tables) {
        unmask(packet.shape, steps, &mut packet.received);
        self.list_growth(steps, tables);
        let (before, leaf) = steps.split_at(packet.shape.room());
        self.list_leaves(leaf, packet.shape.leaf_of(&packet.received));
        if packet.shape.round == 0 {
            // The systematic packet has no filler, and nothing sends ones in it.
            self.ones = FAR;
        } else {
            self.split_sizes(before);
            self.ones = self.distance_of_ones(&packet.received);
        }
    }

    /// Measures distances, of which [`FAR`] and more are ruled out.
    #[inline(always)]
    pub(super) fn ruler(&self) -> SoftRuler<'_> {
        let Self { planes, leaves, has_high_digits, .. } = self;
        SoftRuler { planes, leaves, has_high_digits: *has_high_digits }
    }

    #[inline(always)]
    fn list_growth(&mut self, steps: &[i16], tables: &Tables) {
        // Powers of two leave the product only after each run, which keeps the loop's chain short.
        const RUN: usize = 512;
        lengthen(&mut self.growth, steps.len() + 1);
        let mut growth = Wide::ONE;
        self.growth[0] = growth;
        for (steps, entries) in steps.chunks(RUN).zip(self.growth[1..].chunks_mut(RUN)) {
            let Wide { mantissa: mut product, exponent } = growth;
            for (steps, entry) in steps.iter().zip(entries) {
                product *= 1.0 + tables.flip_odds(steps.unsigned_abs());
                *entry = Wide::normal(product, exponent);
            }
            growth = Wide::normal(product, exponent);
        }
    }

    #[inline(always)]
    fn distance_of_ones(&self, received: &Bits) -> u32 {
        let ruler = self.ruler();
        let mut distance = ruler.leaf(self.leaves.len() as u32 - 1);
        for (position, word) in received.words()[..self.planes.len()].iter().enumerate() {
            distance = (distance + ruler.filler(position, !word)).min(FAR);
        }
        distance
    }

    #[inline(always)]
    fn split_sizes(&mut self, steps: &[i16]) {
        self.planes.clear();
        self.has_high_digits = false;
        for steps in steps.chunks(64) {
            let mut planes = Planes::default();
            for steps in steps.iter().rev() {
                let size = u64::from(steps.unsigned_abs());
                planes = std::array::from_fn(|digit| planes[digit] << 1 | size >> digit & 1);
                self.has_high_digits |= size >> USUAL_DIGITS != 0;
            }
            self.planes.push(planes);
        }
    }

    #[inline(always)]
    fn list_leaves(&mut self, steps: &[i16], signs: u32) {
        self.leaves.resize(1 << steps.len(), 0);
        self.leaves[0] = 0;
        for (digit, steps) in steps.iter().enumerate() {
            let size = steps.unsigned_abs();
            let distance = if size == CERTAIN { FAR } else { size.into() };
            let zero = distance * (signs >> digit & 1);
            let one = distance - zero;
            let (zeros, ones) = self.leaves.split_at_mut(1 << digit);
            for (with_zero, with_one) in zeros.iter_mut().zip(ones) {
                *with_one = (*with_zero + one).min(FAR);
                *with_zero = (*with_zero + zero).min(FAR);
            }
        }
    }
}

/// The parts of [`Symbols`] that measure a codeword. As a copy, they stay in registers.
pub(super) struct SoftRuler<'a> {
    planes: &'a [Planes],
    leaves: &'a [u32],
    has_high_digits: bool,
}

impl Ruler for SoftRuler<'_> {
    #[inline(always)]
    fn leaf(&self, leaf: u32) -> u32 {
        self.leaves[leaf as usize]
    }

    #[inline(always)]
    fn filler(&self, position: usize, differences: u64) -> u32 {
        let planes = &self.planes[position];
        let (low, high) = planes[..DIGITS].split_at(USUAL_DIGITS);
        let count = |sum, plane: &u64| 2 * sum + (differences & plane).count_ones();
        let mut sum = 0;
        if self.has_high_digits {
            std::hint::cold_path();
            if differences & planes[DIGITS] != 0 {
                return FAR;
            }
            sum = high.iter().rev().fold(0, count);
        }
        low.iter().rev().fold(sum, count)
    }
}
