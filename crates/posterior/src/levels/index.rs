//! A message's index within its level: the only big integer of the engine.

use crate::Bits;
use crate::wide::Wide;

/// A whole number with room for K bits and 128 more.
///
/// Its operands have 53 significant bits, so an operation touches two words and a carry.
#[derive(Clone, Debug)]
pub(super) struct Index {
    words: Vec<u64>,
    /// The words from here on are 0.
    used: usize,
}

/// The integer part of an operand: two words, and the position of the lower one.
#[derive(Clone, Copy)]
struct Window {
    position: usize,
    value: u128,
}

impl Window {
    #[inline]
    fn of(operand: Wide) -> Self {
        let (digits, zeros) = operand.floor();
        Self { position: zeros / 64, value: u128::from(digits) << (zeros % 64) }
    }
}

impl Index {
    pub(super) fn zero(k: usize) -> Self {
        Self { words: vec![0; k / 64 + 3], used: 0 }
    }

    /// Takes the value of `number`, which has at most K bits.
    pub(super) fn set(&mut self, number: &Bits) {
        self.words.fill(0);
        self.used = number.words().len();
        self.words[..self.used].copy_from_slice(number.words());
    }

    /// The index as `k` bits, unless it is 2^k or more.
    pub(super) fn into_bits(mut self, k: usize) -> Option<Bits> {
        (self.truncated() < Wide::new(1.0, k as i64)).then(|| Bits::from_words(self.words, k))
    }

    /// The index, cut off after 53 significant bits.
    #[inline]
    pub(super) fn truncated(&mut self) -> Wide {
        self.trim(0);
        Wide::from_words(self.words[..self.used].iter().rev().copied())
    }

    /// Adds the integer part of `operand`.
    #[inline]
    pub(super) fn add(&mut self, operand: Wide) {
        let Window { position, value } = Window::of(operand);
        let (sum, mut carry) = self.read(position).overflowing_add(value);
        self.write(position, sum);
        let mut end = position + 2;
        while carry {
            (self.words[end], carry) = self.words[end].overflowing_add(1);
            end += 1;
        }
        self.used = self.used.max(end);
    }

    /// Subtracts the integer part of `operand` if the index is at least that, and says whether it was.
    #[inline]
    pub(super) fn try_subtract(&mut self, operand: Wide) -> bool {
        let Window { position, value } = Window::of(operand);
        let before = self.read(position);
        let (difference, mut borrow) = before.overflowing_sub(value);
        let mut end = position + 2;
        self.trim(end);
        if self.used <= end {
            self.write(position, if borrow { before } else { difference });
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
                let operand = Wide::new(digits as f64, zeros.into());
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
        index.add(Wide::new(1.0, 70));
        assert_eq!(index.clone().into_bits(70), None);
        assert!(index.try_subtract(Wide::ONE));
        assert_eq!(index.into_bits(70).unwrap().count_ones(), 70);
    }
}
