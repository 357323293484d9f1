//! What a packet does to an index. Each operation takes time linear in the index's present length.

use super::Index;
use crate::bits::{Bits, low_bits};
use crate::wide::Wide;

impl Index {
    /// Adds the whole number `count`.
    #[inline]
    pub(crate) fn add_count(&mut self, count: Wide) {
        let (digits, zeros) = count.floor();
        self.reserve(zeros + 64);
        self.add(digits as i64, zeros);
    }

    /// Whether the index is under the whole number `count`.
    #[inline(always)]
    pub(crate) fn is_under(&mut self, count: Wide) -> bool {
        let (digits, zeros) = count.floor();
        self.reserve(zeros + 64);
        self.quotient(zeros) < digits
    }

    /// Subtracts the whole number `count` if the index is at least that, and says whether it was.
    #[inline(always)]
    pub(crate) fn try_take(&mut self, count: Wide) -> bool {
        if self.is_under(count) {
            return false;
        }
        let (digits, zeros) = count.floor();
        self.add(-(digits as i64), zeros);
        true
    }

    /// Multiplies by the whole number `count`.
    pub(crate) fn multiply(&mut self, count: Wide) {
        let (digits, zeros) = count.floor();
        self.reserve(64 * self.used);
        self.used += 1;
        let mut carry = 0;
        for word in &mut self.words[..self.used] {
            (*word, carry) = word.carrying_mul(digits, carry);
        }
        self.shift_up(zeros);
    }

    /// Divides by the whole number `count`, which is not 0, and puts what is left in `remainder`.
    pub(crate) fn divide(&mut self, count: Wide, remainder: &mut Self) {
        let (digits, zeros) = count.floor();
        remainder.words[..remainder.used].fill(0);
        remainder.reserve(zeros + 64);
        remainder.used = zeros.div_ceil(64);
        for (position, word) in remainder.words[..remainder.used].iter_mut().enumerate() {
            *word = self.word(position) & low_bits(zeros - 64 * position);
        }
        self.shift_down(zeros);
        let mut left = 0;
        for word in self.words[..self.used].iter_mut().rev() {
            let part = u128::from(left) << 64 | u128::from(*word);
            *word = (part / u128::from(digits)) as u64;
            left = (part as u64).wrapping_sub(word.wrapping_mul(digits));
        }
        remainder.add(left as i64, zeros);
    }

    /// Bits 64 × `position` and up.
    #[inline]
    pub(crate) fn word(&self, position: usize) -> u64 {
        self.words.get(position).copied().unwrap_or(0)
    }

    /// Drops the lowest `bits` bits.
    pub(crate) fn shift_down(&mut self, bits: usize) {
        self.has_words_from(0);
        let (skipped, before) = (bits / 64, self.used);
        self.reserve(64 * before);
        self.used = before.saturating_sub(skipped);
        for position in 0..self.used {
            self.words[position] = (self.read(position + skipped) >> (bits % 64)) as u64;
        }
        self.words[self.used..before].fill(0);
    }

    /// Puts `low` under the present bits.
    pub(crate) fn append(&mut self, low: &Bits) {
        self.shift_up(low.len());
        for (word, low) in self.words.iter_mut().zip(low.words()) {
            *word |= low;
        }
    }

    fn shift_up(&mut self, bits: usize) {
        self.has_words_from(0);
        let (skipped, before) = (bits / 64, self.used);
        self.reserve(64 * before + bits);
        let mut higher = 0;
        for position in (0..=before).rev() {
            let word = position.checked_sub(1).map_or(0, |lower| self.words[lower]);
            let pair = u128::from(higher) << 64 | u128::from(word);
            self.words[position + skipped] = (pair << (bits % 64) >> 64) as u64;
            higher = word;
        }
        self.words[..skipped.min(before)].fill(0);
        self.used = before + skipped + 1;
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    fn value(index: &Index) -> BigUint {
        assert!(index.words[index.used..].iter().all(|&word| word == 0));
        BigUint::from_bytes_le(
            &index.words.iter().flat_map(|w| w.to_le_bytes()).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn it_agrees_with_a_big_integer() {
        let mut random = Pcg64Mcg::new(1);
        for _ in 0..500 {
            let (mut index, mut exact) = (Index::zero(1), BigUint::ZERO);
            let mut remainder = Index::zero(1);
            for _ in 0..40 {
                let digits = (random.random::<u64>() >> random.random_range(11..64)).max(1);
                let bits = [0, 64, 128, random.random_range(0..300)][random.random_range(0..4)];
                let count = Wide::new(digits as f64, bits as i64);
                let operand = BigUint::from(digits) << bits;
                match random.random_range(0..6) {
                    0 => {
                        index.add_count(count);
                        exact += operand;
                    }
                    1 => {
                        index.multiply(count);
                        exact *= operand;
                    }
                    2 => {
                        index.shift_down(bits);
                        exact >>= bits;
                    }
                    3 if index.try_take(count) => exact -= operand,
                    3 => assert!(exact < operand),
                    4 => {
                        index.divide(count, &mut remainder);
                        assert_eq!(value(&remainder), &exact % &operand);
                        exact /= operand;
                    }
                    _ => {
                        let low: Bits = (0..bits).map(|_| random.random::<bool>()).collect();
                        index.append(&low);
                        exact <<= bits;
                        for position in low.ones() {
                            exact.set_bit(position as u64, true);
                        }
                    }
                }
                assert_eq!(value(&index), exact);
            }
        }
    }
}
