//! The table of binomial coefficients, and exact rank and unrank: Algorithms 5 and 6 of the paper.

use std::sync::OnceLock;

use num_bigint::BigUint;

use crate::Bits;

static ZERO: BigUint = BigUint::ZERO;

/// C(n, h) for n < K. A column h is computed when it is first used, since a run only meets error
/// patterns of weight up to about K p.
#[derive(Debug)]
pub(super) struct Binomials {
    /// Column h holds C(h, h) to C(K - 1, h).
    columns: Vec<OnceLock<Vec<BigUint>>>,
}

impl Binomials {
    pub(super) fn new(k: usize) -> Self {
        Self { columns: vec![OnceLock::new(); k] }
    }

    /// Algorithm 5: the index of an error pattern among those of its weight.
    pub(super) fn rank(&self, pattern: &Bits) -> BigUint {
        let mut index = BigUint::ZERO;
        let mut ones = pattern.count_ones();
        for (bit, later) in pattern.iter().zip((0..pattern.len()).rev()) {
            if ones == 0 {
                break;
            } else if bit {
                ones -= 1;
            } else {
                index += self.get(later, ones - 1);
            }
        }
        index
    }

    /// Algorithm 6: the error pattern of this weight and index.
    pub(super) fn unrank(&self, mut ones: usize, mut index: BigUint) -> Bits {
        let k = self.columns.len();
        let mut pattern = Bits::zeros(k);
        for position in 0..k {
            if ones == 0 {
                break;
            }
            let with_a_one_here = self.get(k - 1 - position, ones - 1);
            if index < *with_a_one_here {
                pattern.flip(position);
                ones -= 1;
            } else {
                index -= with_a_one_here;
            }
        }
        pattern
    }

    fn get(&self, n: usize, h: usize) -> &BigUint {
        let column = self.columns[h].get_or_init(|| {
            let mut column = vec![BigUint::from(1_u8)];
            for n in h + 1..self.columns.len() {
                column.push(&column[n - h - 1] * n / (n - h));
            }
            column
        });
        n.checked_sub(h).map_or(&ZERO, |row| &column[row])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_patterns_of_a_weight_get_consecutive_indices() {
        let table = Binomials::new(10);
        let mut next = [0_u32; 11];
        // The order is lexicographic, with a one before a zero.
        for number in (0..1024_u64).rev() {
            let pattern = Bits::from_number(number.reverse_bits() >> 54, 10);
            let weight = pattern.count_ones();
            assert_eq!(table.rank(&pattern), next[weight].into());
            assert_eq!(table.unrank(weight, next[weight].into()), pattern);
            next[weight] += 1;
        }
        assert_eq!(next[5], 252);
    }
}
