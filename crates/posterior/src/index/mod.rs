//! A message's index within its level: the only big integer of the levels and packets engines.

mod scaling;

use std::hint::{cold_path, select_unpredictable};

use crate::Bits;
use crate::bits::zero_words;

/// A whole number with room for K bits and 128 more, unless [`Self::reserve`] makes more.
///
/// Its operands have 53 significant bits, so an operation touches two words and a carry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    words: Vec<u64>,
    /// The words from here on are 0.
    used: usize,
}

impl Index {
    pub(crate) fn zero(k: usize) -> Self {
        Self { words: zero_words(k / 64 + 4), used: 0 }
    }

    /// Takes the value of `number`, which has at most K bits.
    pub(crate) fn set(&mut self, number: &Bits) {
        self.words.fill(0);
        self.used = number.words().len();
        self.words[..self.used].copy_from_slice(number.words());
    }

    /// The index as `k` bits, unless it is 2^k or more.
    pub(crate) fn into_bits(mut self, k: usize) -> Option<Bits> {
        (self.quotient(k) == 0).then(|| Bits::from_words(self.words, k))
    }

    /// Makes room for operands of up to `bits` bits.
    #[inline]
    pub(crate) fn reserve(&mut self, bits: usize) {
        if self.words.len() < bits / 64 + 4 {
            cold_path();
            self.words.resize(bits / 64 + 4, 0);
        }
    }

    pub(crate) fn is_zero(&mut self) -> bool {
        !self.has_words_from(0)
    }

    /// Subtracts `digits` × 2^`shift` if the index is at least that, and says whether it was. The
    /// index must be under 2^(64 + `shift`).
    #[inline(always)]
    pub(crate) fn try_subtract(&mut self, digits: i64, shift: usize) -> bool {
        let before = self.read(shift / 64);
        let (after, short) = before.overflowing_sub(u128::from(digits as u64) << (shift % 64));
        self.write(shift / 64, select_unpredictable(short, before, after));
        !short
    }

    /// [`Self::try_subtract`] with no shift.
    #[inline(always)]
    pub(crate) fn try_subtract_small(&mut self, amount: u64) -> bool {
        let (after, short) = self.words[0].overflowing_sub(amount);
        self.words[0] = select_unpredictable(short, self.words[0], after);
        !short
    }

    /// floor(index / 2^`shift`), or `u64::MAX` if it is more.
    #[inline(always)]
    pub(crate) fn quotient(&mut self, shift: usize) -> u64 {
        let (window, end) = (self.read(shift / 64) >> (shift % 64), shift / 64 + 2);
        if self.used > end {
            cold_path();
            if self.has_words_from(end) {
                return u64::MAX;
            }
        }
        u64::try_from(window).unwrap_or(u64::MAX)
    }

    /// Adds `digits` × 2^`shift`. The sum must not be negative.
    #[inline(always)]
    pub(crate) fn add(&mut self, digits: i64, shift: usize) {
        let position = shift / 64;
        let (sum, overflow) =
            self.read(position).overflowing_add_signed(i128::from(digits) << (shift % 64));
        self.write(position, sum);
        self.used = self.used.max(position + 2);
        if overflow {
            cold_path();
            self.carry(position + 2, digits.signum());
        }
    }

    #[inline(always)]
    fn carry(&mut self, mut position: usize, sign: i64) {
        let mut overflow = true;
        while overflow {
            (self.words[position], overflow) = self.words[position].overflowing_add_signed(sign);
            position += 1;
        }
        self.used = self.used.max(position);
    }

    #[inline(always)]
    fn has_words_from(&mut self, position: usize) -> bool {
        while self.used > position && self.words[self.used - 1] == 0 {
            self.used -= 1;
        }
        self.used > position
    }

    #[inline(always)]
    fn write(&mut self, position: usize, value: u128) {
        self.words[position..position + 2].copy_from_slice(&[value as u64, (value >> 64) as u64]);
    }

    #[inline(always)]
    fn read(&self, position: usize) -> u128 {
        let pair = &self.words[position..position + 2];
        u128::from(pair[1]) << 64 | u128::from(pair[0])
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn it_agrees_with_a_big_integer() {
        let mut random = Pcg64Mcg::new(1);
        for _ in 0..500 {
            let (mut index, mut exact) = (Index::zero(400), BigUint::ZERO);
            for _ in 0..60 {
                // Powers of two and runs of ones make long carries and borrows.
                let digits =
                    [1, (1 << 53) - 1, random.random::<u64>() >> 11][random.random_range(0..3)];
                let shift = random.random_range(0..=340_usize);
                let operand = BigUint::from(digits) << shift;
                let quotient = u64::try_from(&exact >> shift).unwrap_or(u64::MAX);
                assert_eq!(index.quotient(shift), quotient);
                if random.random_bool(0.3) {
                    index.add(digits as i64, shift);
                    exact += operand;
                } else if quotient == u64::MAX {
                    index.add(-(digits as i64), shift);
                    exact -= operand;
                } else if index.try_subtract(digits as i64, shift) {
                    exact -= operand;
                } else {
                    assert!(exact < operand);
                }
                assert_eq!(index.is_zero(), exact == BigUint::ZERO);
                let bits = index.clone().into_bits(400).unwrap();
                assert_eq!(bits, Bits::from_words(exact.iter_u64_digits(), 400));
            }
        }
    }

    #[test]
    fn an_index_past_the_last_word_has_no_bits() {
        let mut index = Index::zero(70);
        index.add(1, 70);
        assert_eq!(index.clone().into_bits(70), None);
        index.add(-1, 0);
        assert_eq!(index.into_bits(70).unwrap().count_ones(), 70);
    }
}
