//! Reading the histogram as probabilities. Nothing here is on the coding path.

use partition::Group;

use super::histogram::Histogram;
use super::stack::Stack;
use crate::belief::NEGLIGIBLE_MASS;
use crate::wide::Wide;

impl Histogram {
    /// The most likely level that is not empty.
    pub(super) fn top_level(&self) -> i32 {
        if self.pivot.above == 0.0 {
            return self.pivot.level;
        }
        let occupied = (1..).zip(self.above.iter()).filter(|(_, level)| level.count > 0.0);
        self.pivot.level - occupied.last().map_or(0, |(height, _)| height)
    }

    /// log2 ρ for a message in `level`.
    pub(super) fn log_probability(&self, level: i32) -> f64 {
        self.pivot_probability().log2()
            + f64::from(level - self.pivot.level) * libm::log2(self.ratio)
    }

    /// The mean of -log2 ρ, which is linear in the level.
    pub(super) fn entropy(&self) -> f64 {
        let moment = |stack, step, mass| -> f64 {
            (1..)
                .zip(self.outwards(stack, step, mass))
                .map(|(j, (_, mass))| f64::from(j) * mass)
                .sum()
        };
        let mean_depth = moment(&self.below, self.ratio, self.pivot.below)
            - moment(&self.above, self.inverse_ratio, self.pivot.above);
        -self.pivot_probability().log2() - mean_depth * libm::log2(self.ratio)
    }

    pub(super) fn groups(&self) -> Vec<Group> {
        let pivot = |count: f64| (self.pivot_probability(), count / self.pivot.total());
        let above = self.outwards(&self.above, self.inverse_ratio, self.pivot.above);
        let below = self.outwards(&self.below, self.ratio, self.pivot.below);
        let s0 = above.chain([pivot(self.split.cut)]).map(|part| (false, part));
        let s1 = below.chain([pivot(self.split.rest)]).map(|part| (true, part));
        s0.chain(s1)
            .filter(|&(_, (_, mass))| mass > 0.0)
            .map(|(side, (probability, mass))| Group::with_mass(side, probability.to_f64(), mass))
            .collect()
    }

    fn pivot_probability(&self) -> Wide {
        Wide::ONE / Wide::new(self.pivot.total(), self.pivot.scale.into())
    }

    /// A message's probability and the level's, for each level of a side until little of that
    /// side's `mass` is left.
    fn outwards(&self, stack: &Stack, step: f64, mass: f64) -> impl Iterator<Item = (Wide, f64)> {
        let (mut probability, step) = (self.pivot_probability(), Wide::from(step));
        let mut left = mass / self.pivot.total();
        let negligible = left * NEGLIGIBLE_MASS;
        stack.iter().map_while(move |level| {
            (left > negligible).then(|| {
                probability = probability * step;
                let unit = probability.in_units(-i64::from(level.scale)).min(f64::MAX);
                left = level.beyond * unit;
                (probability, level.count * unit)
            })
        })
    }
}
