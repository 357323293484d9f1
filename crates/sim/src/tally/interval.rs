//! The exact confidence interval of Clopper and Pearson for a binomial probability.
//!
//! The tails are summed term by term from the observed count. The usual route, an inverse beta
//! function, is not reliable at the billions of trials that a run can reach.

use std::ops::RangeInclusive;

use libm::{exp, expm1, log};

/// Rounding blurs an end of the interval over far fewer neighbouring floats than this.
const BLUR: u64 = 32;

/// A number of events in a number of trials.
#[derive(Clone, Copy)]
pub(crate) struct Count {
    events: u64,
    misses: u64,
}

impl Count {
    pub(crate) fn new(events: u64, trials: u64) -> Self {
        Self { events, misses: trials - events }
    }

    /// The probabilities under which the count lies in neither tail of mass `tail`.
    pub(crate) fn interval(self, tail: f64) -> (f64, f64) {
        let (low, high) = (self.rough_low(tail), self.rough_high(tail));
        (
            first_where(0.0..=self.share(), low, |p| !self.is_too_many(p, tail)),
            first_where(self.share()..=1.0, high, |p| self.is_too_few(p, tail)),
        )
    }

    /// Whether all of `range` lies outside [`Self::interval`].
    pub(crate) fn rules_out(self, range: RangeInclusive<f64>, tail: f64) -> bool {
        let (least, most) = range.into_inner();
        most < self.share() && self.is_too_many(most, tail)
            || least > self.share() && self.is_too_few(least.min(1.0), tail)
    }

    fn share(self) -> f64 {
        self.events as f64 / (self.events + self.misses).max(1) as f64
    }

    /// P(X < events) and P(X > events), over P(X = events).
    fn tails(self, p: f64) -> (f64, f64) {
        let (Self { events, misses }, odds) = (self, p / (1.0 - p));
        (relative_tail(events, misses, 1.0 / odds), relative_tail(misses, events, odds))
    }

    fn is_too_many(self, p: f64, tail: f64) -> bool {
        let (fewer, more) = self.tails(p);
        1.0 + more < tail * (fewer + 1.0 + more)
    }

    fn is_too_few(self, p: f64, tail: f64) -> bool {
        let (fewer, more) = self.tails(p);
        fewer + 1.0 <= tail * (fewer + 1.0 + more)
    }

    /// Newton's method on ln P(X ≥ events), which is concave in ln p.
    fn rough_low(self, tail: f64) -> f64 {
        self.newton(|p| {
            let (fewer, more) = self.tails(p);
            let excess = log((1.0 + more) / (fewer + 1.0 + more) / tail);
            p * exp(-excess * (1.0 + more) / self.events as f64)
        })
    }

    /// Newton's method on ln P(X ≤ events), which is concave in ln(1 - p).
    fn rough_high(self, tail: f64) -> f64 {
        self.newton(|p| {
            let (fewer, more) = self.tails(p);
            let excess = log((1.0 + fewer) / (fewer + 1.0 + more) / tail);
            p - (1.0 - p) * expm1(-excess * (1.0 + fewer) / self.misses as f64)
        })
    }

    fn newton(self, step: impl Fn(f64) -> f64) -> f64 {
        let mut p = self.share();
        for _ in 0..12 {
            let before = p;
            p = step(before);
            if p.is_nan() || (p - before).abs() <= 1e-10 * p {
                break;
            }
        }
        p
    }
}

/// The binomial terms in which `shrinking` is smaller and `growing` larger, over the present term.
/// The sum is cut short once it is beyond any tail of interest.
fn relative_tail(shrinking: u64, growing: u64, odds: f64) -> f64 {
    let (mut term, mut sum) = (1.0, 0.0);
    for step in 0..shrinking {
        term *= odds * (shrinking - step) as f64 / (growing + step + 1) as f64;
        sum += term;
        if term <= 1e-17 * sum || sum > 1e30 {
            break;
        }
    }
    sum
}

/// The least float of `range` after its start at which a rising `holds` is true, or its end.
///
/// A `guess` that proves close answers most steps of the bisection. It never changes the result.
fn first_where(range: RangeInclusive<f64>, guess: f64, holds: impl Fn(f64) -> bool) -> f64 {
    let holds = |bits| holds(f64::from_bits(bits));
    let (mut false_at, mut true_at) = (range.start().to_bits(), range.end().to_bits());
    let (under, over) =
        (guess.to_bits().saturating_sub(BLUR), guess.to_bits().saturating_add(BLUR));
    let close =
        false_at < under && over < true_at && !holds(under + BLUR / 2) && holds(over - BLUR / 2);
    while true_at - false_at > 1 {
        let middle = u64::midpoint(false_at, true_at);
        let is_past =
            if close && !(under..over).contains(&middle) { middle >= over } else { holds(middle) };
        *(if is_past { &mut true_at } else { &mut false_at }) = middle;
    }
    f64::from_bits(true_at)
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Binomial, DiscreteCDF};

    use super::*;

    fn clopper_pearson(events: u64, trials: u64, tail: f64) -> (f64, f64) {
        Count::new(events, trials).interval(tail)
    }

    #[test]
    fn the_shortcuts_agree_with_plain_bisection() {
        for trials in (0..70).map(|step| 1.47_f64.powi(step) as u64) {
            let few = (0..40).chain((10..36).map(|step| 1.47_f64.powi(step) as u64));
            for events in few.filter(|&few| few <= trials).flat_map(|few| [few, trials - few]) {
                let count = Count::new(events, trials);
                let ends = |tail| {
                    let share = count.share();
                    (
                        first_where(0.0..=share, f64::NAN, |p| !count.is_too_many(p, tail)),
                        first_where(share..=1.0, f64::NAN, |p| count.is_too_few(p, tail)),
                    )
                };
                assert_eq!(count.interval(0.025), ends(0.025), "{events} of {trials}");
                let (low, high) = ends(1e-6);
                for p in [0.0, low * 0.999_999, low * 1.000_001, high * 0.999_999, high * 1.000_001]
                {
                    let outside = p < low || p > high && high < 1.0;
                    assert!(
                        p > 1.0 || count.rules_out(p..=p, 1e-6) == outside,
                        "{events} of {trials}"
                    );
                }
            }
        }
    }

    #[test]
    fn each_end_leaves_the_right_tail() {
        for (events, trials) in [(1, 2), (1, 10), (5, 10), (40, 100_000), (999, 1000)] {
            let (low, high) = clopper_pearson(events, trials, 0.025);
            assert!((Binomial::new(low, trials).unwrap().sf(events - 1) - 0.025).abs() < 1e-9);
            assert!((Binomial::new(high, trials).unwrap().cdf(events) - 0.025).abs() < 1e-9);
        }
    }

    #[test]
    fn the_extremes_match_their_closed_forms() {
        let (low, high) = clopper_pearson(0, 1_000_000_000_000, 0.025);
        assert!(low == 0.0 && (high * 1e12 / 40_f64.ln() - 1.0).abs() < 1e-9);
        let (low, high) = clopper_pearson(10, 10, 0.025);
        assert!((low - 0.025_f64.powf(0.1)).abs() < 1e-12 && high == 1.0);
        assert_eq!(clopper_pearson(0, 0, 0.025), (0.0, 1.0));
        // At this size the interval is the normal one.
        let (low, high) = clopper_pearson(500_000_000, 1_000_000_000, 0.025);
        assert!(((high - low) / (1.959964 / 1e9_f64.sqrt()) - 1.0).abs() < 1e-4);
    }
}
