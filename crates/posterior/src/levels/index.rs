//! A message's index within its level: the only big integer of the engine.

use crate::Bits;
use crate::wide::Wide;

/// A whole number with room for K bits and 128 more.
///
/// Its operands have 53 significant bits, so an operation touches two words and a carry.
#[derive(Clone, Debug)]
pub(super) struct Index {
    /// The lowest word is a fraction that stays 0. It lets a small operand be placed like any other.
    words: Vec<u64>,
    /// The words from here on are 0.
    used: usize,
}

/// A whole number of 53 significant bits, as two words and the position of the lower one.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    position: usize,
    value: u128,
}

impl Operand {
    /// A count in units of 2^`scale`.
    #[inline(always)]
    pub(super) fn count(count: f64, scale: i32) -> Self {
        let (bits, one) = (count.to_bits(), 1.0_f64.to_bits());
        let digits = if bits == 0 { 0 } else { bits & ((1 << 52) - 1) | 1 << 52 };
        Self::new(digits, (bits.saturating_sub(one) >> 52) as usize + scale as usize + (64 - 52))
    }

    /// The integer part of `value`.
    #[inline]
    pub(super) fn floor(value: Wide) -> Self {
        let (digits, zeros) = value.floor();
        Self::new(digits, zeros + 64)
    }

    #[inline(always)]
    fn new(digits: u64, shift: usize) -> Self {
        Self { position: shift / 64, value: u128::from(digits) << (shift % 64) }
    }
}

impl Index {
    pub(super) fn zero(k: usize) -> Self {
        Self { words: vec![0; k / 64 + 5], used: 1 }
    }

    /// Takes the value of `number`, which has at most K bits.
    pub(super) fn set(&mut self, number: &Bits) {
        self.words.fill(0);
        self.used = 1 + number.words().len();
        self.words[1..self.used].copy_from_slice(number.words());
    }

    /// The index as `k` bits, unless it is 2^k or more.
    pub(super) fn into_bits(mut self, k: usize) -> Option<Bits> {
        (self.truncated() < Wide::new(1.0, k as i64))
            .then(|| Bits::from_words(self.words.into_iter().skip(1), k))
    }

    /// The index, cut off after 53 significant bits.
    #[inline]
    pub(super) fn truncated(&mut self) -> Wide {
        self.trim(1);
        Wide::from_words(self.words[1..self.used].iter().rev().copied())
    }

    #[inline(always)]
    pub(super) fn add(&mut self, Operand { position, value }: Operand) {
        let (sum, mut carry) = self.read(position).overflowing_add(value);
        self.write(position, sum);
        let mut end = position + 2;
        while carry {
            (self.words[end], carry) = self.words[end].overflowing_add(1);
            end += 1;
        }
        self.used = self.used.max(end);
    }

    /// Subtracts the operand if the index is at least that, and says whether it was.
    #[inline(always)]
    pub(super) fn try_subtract(&mut self, Operand { position, value }: Operand) -> bool {
        let before = self.read(position);
        let (difference, mut borrow) = before.overflowing_sub(value);
        let mut end = position + 2;
        self.trim(end);
        if self.used <= end {
            self.write(position, std::hint::select_unpredictable(borrow, before, difference));
            return !borrow;
        }
        self.write(position, difference);
        while borrow {
            (self.words[end], borrow) = self.words[end].overflowing_sub(1);
            end += 1;
        }
        true
    }

    /// Drops leading zero words, down to `least` words.
    #[inline]
    fn trim(&mut self, least: usize) {
        while self.used > least && self.words[self.used - 1] == 0 {
            self.used -= 1;
        }
    }

    #[inline]
    fn read(&self, position: usize) -> u128 {
        let pair = &self.words[position..position + 2];
        u128::from(pair[1]) << 64 | u128::from(pair[0])
    }

    #[inline]
    fn write(&mut self, position: usize, value: u128) {
        self.words[position..position + 2].copy_from_slice(&[value as u64, (value >> 64) as u64]);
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
                let zeros = random.random_range(0..=340_u32);
                let operand = Operand::count(digits as f64, zeros as i32);
                let exact_operand = BigUint::from(digits) << zeros;
                if random.random_bool(0.3) {
                    index.add(operand);
                    exact += exact_operand;
                } else if index.try_subtract(operand) {
                    exact -= exact_operand;
                } else {
                    assert!(exact < exact_operand);
                }
                let bits = index.clone().into_bits(400).unwrap();
                assert_eq!(bits, Bits::from_words(exact.iter_u64_digits(), 400));
            }
        }
    }

    #[test]
    fn an_index_past_the_last_word_has_no_bits() {
        let mut index = Index::zero(70);
        index.add(Operand::count(1.0, 70));
        assert_eq!(index.clone().into_bits(70), None);
        assert!(index.try_subtract(Operand::floor(Wide::ONE)));
        assert_eq!(index.into_bits(70).unwrap().count_ones(), 70);
    }
}
