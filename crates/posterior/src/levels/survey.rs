//! Reading the histogram as probabilities. Nothing here is on the coding path.

use partition::Group;

use super::histogram::Histogram;
use crate::belief::NEGLIGIBLE_MASS;

impl Histogram {
    /// The most likely level that is not empty.
    pub(super) fn top_level(&self) -> i32 {
        if self.pivot.above == 0.0 {
            return self.pivot.level;
        }
        let occupied =
            (1..).zip(self.above.iter(self.pivot.scale)).filter(|(_, next)| next.level.count > 0.0);
        self.pivot.level - occupied.last().map_or(0, |(height, _)| height)
    }

    /// log2 ρ for a message in `level`.
    pub(super) fn log_probability(&self, level: i32) -> f64 {
        let total = libm::log2(self.pivot.total()) + f64::from(self.pivot.scale);
        f64::from(level - self.pivot.level) * self.log_ratio - total
    }

    /// The mean of -log2 ρ, which is linear in the level.
    pub(super) fn entropy(&self) -> f64 {
        let mut mean_depth = 0.0;
        for side in [false, true] {
            self.walk(side, |depth, mass| mean_depth += f64::from(depth) * mass);
        }
        -self.log_probability(self.pivot.level) - mean_depth * self.log_ratio
    }

    pub(super) fn groups(&self) -> Vec<Group> {
        let mut groups = Vec::new();
        for (side, piece) in [(false, self.cut), (true, self.pivot.count - self.cut)] {
            let mut add = |depth: i32, mass: f64| {
                if mass > 0.0 {
                    let probability = libm::exp2(self.log_probability(self.pivot.level + depth));
                    groups.push(Group::with_mass(side, probability, mass));
                }
            };
            add(0, piece / self.pivot.total());
            self.walk(side, add);
        }
        groups
    }

    /// Visits the levels of S0 or S1 outwards from the pivot, with the depth and the probability of
    /// each, until little of that side is left.
    fn walk(&self, side: bool, mut visit: impl FnMut(i32, f64)) {
        let (stack, direction, step, mass) = if side {
            (&self.below, 1, self.ratio, self.pivot.below)
        } else {
            (&self.above, -1, self.inverse_ratio, self.pivot.above)
        };
        // `unit` is the probability of 2^`scale` messages at `depth`.
        let (mut depth, mut unit, mut scale) = (0, 1.0 / self.pivot.total(), self.pivot.scale);
        let negligible = mass * unit * NEGLIGIBLE_MASS;
        stack.iter(scale).all(|next| {
            if next.scale != scale {
                (unit, scale) = (libm::scalbn(unit, next.scale - scale).min(1.0), next.scale);
            }
            (depth, unit) = (depth + direction, unit * step);
            visit(depth, next.level.count * unit);
            next.level.beyond * unit > negligible
        });
    }
}
