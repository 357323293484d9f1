//! The exact confidence interval of Clopper and Pearson for a binomial probability.
//!
//! The tails are summed term by term from the observed count. The usual route, an inverse beta
//! function, is not reliable at the billions of trials that a run can reach.

/// The probabilities under which `events` in `trials` lies in neither tail of mass `tail`.
pub(crate) fn clopper_pearson(events: u64, trials: u64, tail: f64) -> (f64, f64) {
    let observed = events as f64 / trials.max(1) as f64;
    // P(X < events) and P(X > events), over P(X = events).
    let tails = |p: f64| {
        let (odds, misses) = (p / (1.0 - p), trials - events);
        (relative_tail(events, misses, 1.0 / odds), relative_tail(misses, events, odds))
    };
    let low = first_where(0.0, observed, |p| {
        let (fewer, more) = tails(p);
        1.0 + more >= tail * (fewer + 1.0 + more)
    });
    let high = first_where(observed, 1.0, |p| {
        let (fewer, more) = tails(p);
        fewer + 1.0 <= tail * (fewer + 1.0 + more)
    });
    (low, high)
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

/// The least float above `from` at which a rising `holds` is true, or `to`.
fn first_where(from: f64, to: f64, holds: impl Fn(f64) -> bool) -> f64 {
    let (mut false_at, mut true_at) = (from.to_bits(), to.to_bits());
    while true_at - false_at > 1 {
        let middle = u64::midpoint(false_at, true_at);
        *(if holds(f64::from_bits(middle)) { &mut true_at } else { &mut false_at }) = middle;
    }
    f64::from_bits(true_at)
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Binomial, DiscreteCDF};

    use super::*;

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
