//! Rank and unrank in linear time: the counterpart of Algorithms 5 and 6.
//!
//! An error pattern with ones at positions n_1 < ... < n_h has the index Σ T(n_i, i), as in the
//! combinatorial number system. T is a binomial coefficient rounded up to 53 bits:
//!
//! ```text
//! T(n, h) = floor(n! (1 + n δ) / (h! (n - h)!)),    δ = 2^-48
//! ```
//!
//! One step in n gains a factor of about 1 + δ, four times what rounding can take away. So
//! T(n, h) ≥ T(n-1, h) + T(n-1, h-1), which is all that unranking needs. T is exact to n = 45.

use crate::Bits;
use crate::index::Index;
use crate::wide::{Wide, power_of_two};

const MARGIN: f64 = power_of_two(-48);
/// More than the factor by which T and a product of K quotients can stray from true binomials.
const SLACK: f64 = 1.0 + 2e-7;
/// T(n, h) is kept in a table for n under this.
const TABLED: usize = 128;

/// Numbers the patterns of each weight on up to K bits, from a table of K + 1 rounded factorials.
#[derive(Debug)]
pub(crate) struct Ranking {
    factorials: Vec<Wide>,
    /// Row h - 1 has T(n, h) for each n in the table, or `u64::MAX` if that is less.
    table: Vec<Vec<u64>>,
}

impl Ranking {
    pub(crate) fn new(k: usize) -> Self {
        let mut factorials = vec![Wide::ONE; k + 1];
        for n in 1..=k {
            factorials[n] = factorials[n - 1] * Wide::from(n as f64);
        }
        let mut ranking = Self { factorials, table: Vec::new() };
        let entry = |n, h| {
            let (digits, zeros) = ranking.binomial(n, h).floor();
            if zeros <= digits.leading_zeros() as usize { digits << zeros } else { u64::MAX }
        };
        let size = k.min(TABLED);
        ranking.table = (1..=size).map(|h| (0..size).map(|n| entry(n, h)).collect()).collect();
        ranking
    }

    /// T(`length`, `weight`): the number of indices that such patterns are spread over.
    #[inline]
    pub(crate) fn count(&self, length: usize, weight: usize) -> Wide {
        self.binomial(length, weight).whole()
    }

    /// Adds the index of `pattern` to `index`, and returns its weight.
    pub(crate) fn rank(&self, pattern: &Bits, index: &mut Index) -> usize {
        pattern.ones().fold(0, |earlier_ones, position| {
            let (digits, zeros) = self.binomial(position, earlier_ones + 1).floor();
            index.add(digits as i64, zeros);
            earlier_ones + 1
        })
    }

    /// The pattern of this length, weight and index, unless the index is an unused one. It uses
    /// `index` up.
    ///
    /// Position n holds a one if the index is at least T(n, h). A running upper bound on their
    /// ratio rules out most positions. The others are tested exactly, and a failed test renews it.
    /// Once the position and the index are small, a table does the rest.
    pub(crate) fn unrank(&self, length: usize, weight: usize, index: &mut Index) -> Option<Bits> {
        let mut pattern = Bits::zeros(length);
        let (mut n, mut h) = (length, weight);
        let mut ratio = f64::INFINITY;
        while h > 0 {
            if n <= self.table.len() && index.quotient(0) < u64::MAX {
                return self.unrank_by_table(pattern, n, h, index.quotient(0));
            }
            n = n.checked_sub(1)?;
            let (all, ones) = (n as i64 as f64, h as i64 as f64);
            if ratio >= 1.0 / SLACK {
                let (digits, zeros) = self.binomial(n, h).floor();
                let quotient = index.quotient(zeros);
                if quotient >= digits {
                    index.add(-(digits as i64), zeros);
                    pattern.flip(n);
                    ratio = (ratio * SLACK - 1.0) * (all / ones);
                    h -= 1;
                    continue;
                }
                ratio = (quotient as i64 + 1) as f64 / digits as f64;
            }
            ratio *= all / (all - ones);
        }
        index.is_zero().then_some(pattern)
    }

    /// Puts the last `weight` ones of `pattern` under position `n`.
    fn unrank_by_table(
        &self,
        mut pattern: Bits,
        mut n: usize,
        weight: usize,
        mut index: u64,
    ) -> Option<Bits> {
        for row in self.table.get(..weight)?.iter().rev() {
            n = row[..n].iter().rposition(|&count| count <= index)?;
            index -= row[n];
            pattern.flip(n);
        }
        (index == 0).then_some(pattern)
    }

    pub(crate) fn k(&self) -> usize {
        self.factorials.len() - 1
    }

    /// T(n, h) before the floor.
    #[inline]
    fn binomial(&self, n: usize, h: usize) -> Wide {
        let Some(rest) = n.checked_sub(h) else { return Wide::ZERO };
        let [all, chosen, rest] = [n, h, rest].map(|i| self.factorials[i]);
        let margin = 1.0 + n as i64 as f64 * MARGIN;
        Wide::new(
            all.mantissa * margin / (chosen.mantissa * rest.mantissa),
            all.exponent - chosen.exponent - rest.exponent,
        )
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    fn integer(value: Wide) -> BigUint {
        let (digits, zeros) = value.floor();
        BigUint::from(digits) << zeros
    }

    #[test]
    fn rounded_binomials_are_exact_to_45_and_then_barely_high() {
        let ranking = Ranking::new(300);
        for n in 0..=300 {
            let mut exact = BigUint::from(1_u8);
            for h in 0..=n {
                let slack = if n <= 45 { BigUint::ZERO } else { &exact >> 39 };
                let rounded = integer(ranking.binomial(n, h));
                assert!(exact <= rounded && rounded <= &exact + slack, "T({n}, {h})");
                exact = exact * (n - h) / (h + 1);
            }
        }
    }

    #[test]
    fn rounded_binomials_keep_pascals_inequality() {
        let ranking = Ranking::new(1_000_000);
        let mut random = Pcg64Mcg::new(1);
        let near = (1..200).flat_map(|n| (1..=n).map(move |h| (n, h)));
        let far = (0..2000).map(|_| random.random_range(1..=1_000_000)).collect::<Vec<usize>>();
        for (n, h) in near.chain(far.into_iter().map(|n| (n, random.random_range(1..=n)))) {
            let t = |n, h| integer(ranking.binomial(n, h));
            assert!(t(n, h) >= t(n - 1, h) + t(n - 1, h - 1), "T({n}, {h})");
        }
    }

    #[test]
    fn unrank_undoes_rank() {
        let mut random = Pcg64Mcg::new(2);
        for k in (1..=130).chain(1023..=1031).chain([100_000]) {
            let ranking = Ranking::new(k);
            let mut patterns: Vec<Bits> = [0.0, 0.02, 0.11, 0.5, 0.97, 1.0]
                .map(|density| (0..k).map(|_| random.random_bool(density)).collect())
                .into();
            patterns.push((0..k).map(|i| i < k / 2).collect());
            patterns.push((0..k).map(|i| i >= k / 2).collect());
            for pattern in patterns {
                let mut index = Index::zero(k);
                let weight = ranking.rank(&pattern, &mut index);
                let (digits, zeros) = ranking.count(k, weight).floor();
                assert!(index.quotient(zeros) < digits);
                assert_eq!(ranking.unrank(k, weight, &mut index), Some(pattern));
            }
        }
    }

    #[test]
    fn an_unused_index_has_no_pattern() {
        let ranking = Ranking::new(200);
        let mut last = Index::zero(200);
        let (digits, zeros) = ranking.count(200, 50).floor();
        last.add(digits as i64, zeros);
        last.add(-1, 0);
        assert_eq!(ranking.unrank(200, 50, &mut last), None);
        assert_eq!(ranking.unrank(200, 201, &mut Index::zero(200)), None);
    }
}
