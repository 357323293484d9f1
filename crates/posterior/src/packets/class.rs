//! The indices that a block gives to one level of the next window.
//!
//! They are a class of error patterns on the free bits, once for each copy. The class is the
//! patterns of one weight, or for the level that takes the fold, those of that weight or less.

use crate::Bits;
use crate::blocks::{Block, Packet};
use crate::index::Index;
use crate::ranking::Ranking;
use crate::wide::{Wide, power_of_two};

/// More than the share by which [`Ranking::count`] exceeds a binomial coefficient.
const FOLD_MARGIN: f64 = 1.0 + power_of_two(-24);

#[derive(Clone, Copy, Debug)]
pub(super) struct Class {
    length: usize,
    weight: usize,
    folded: bool,
    /// The indices that its patterns are spread over.
    pub(super) count: Wide,
}

impl Packet {
    /// The patterns that take `block` to `level`, if any do.
    #[inline(always)]
    pub(super) fn class(&self, block: &Block, level: usize, ranking: &Ranking) -> Option<Class> {
        let (length, weight) = (block.free as usize, level.checked_sub(block.landing as usize)?);
        if self.fold == Some(level) {
            return Some(Class::folded(length, weight.min(length), ranking));
        }
        if weight > length {
            return None;
        }
        let count = if weight == 0 { Wide::ONE } else { ranking.count(length, weight) };
        Some(Class { length, weight, folded: false, count })
    }

    /// The indices that all blocks give to `level`, to within the rounding of their sum.
    pub(super) fn indices_for(&self, level: usize, ranking: &Ranking) -> Wide {
        let span = |block| Some(self.class(block, level, ranking)?.span(block));
        self.blocks.iter().filter_map(span).fold(Wide::ZERO, |sum, span| sum + span)
    }
}

impl Class {
    /// Up to half of the length the counts rise faster than a geometric series, which bounds their
    /// sum in constant time.
    #[inline(never)]
    fn folded(length: usize, weight: usize, ranking: &Ranking) -> Self {
        let mut count = Wide::new(1.0, length as i64);
        if 2 * weight <= length {
            let series = (length - weight + 1) as f64 / (length - 2 * weight + 1) as f64;
            let bound = ranking.count(length, weight) * Wide::from(series);
            count = if bound < count { bound } else { count };
        }
        Self { length, weight, folded: true, count: (count * Wide::from(FOLD_MARGIN)).whole() }
    }

    /// The number of indices for all copies in `block`, rounded up.
    #[inline(always)]
    pub(super) fn span(&self, block: &Block) -> Wide {
        let shift = i64::from(block.shift) - i64::from(block.free);
        let product =
            Wide::normal(self.count.mantissa * f64::from(block.count), self.count.exponent + shift);
        let nudge = if product.exponent < 53 { 1.0 } else { 1.0 + f64::EPSILON };
        Wide::normal(product.mantissa * nudge, product.exponent)
    }

    /// Adds the number of `pattern` in this class to `index`. Heavier patterns come first.
    pub(super) fn rank(&self, pattern: &Bits, index: &mut Index, ranking: &Ranking) {
        let own = ranking.rank(pattern, index);
        for weight in own + 1..=self.weight {
            index.add_count(ranking.count(self.length, weight));
        }
    }

    /// The pattern of this number, unless the number is an unused one.
    pub(super) fn unrank(&self, number: &mut Index, ranking: &Ranking) -> Option<Bits> {
        let mut weight = self.weight;
        while self.folded && number.try_take(ranking.count(self.length, weight)) {
            weight = weight.checked_sub(1)?;
        }
        ranking.unrank(self.length, weight, number)
    }
}
