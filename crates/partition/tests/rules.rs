//! The rules against the theorems, in exact rationals.

use bsc_channel::Bsc;
use num_bigint::BigInt;
use num_rational::BigRational;
use partition::{Condition, Exhaustive, Partition, Probability, Rule, Sed, Top};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// Sorted posteriors with many ties, or a wide spread, or one dominant message, each on a channel.
fn random_cases(count: usize, most_messages: usize) -> Vec<(Vec<BigRational>, Bsc)> {
    let mut random = Pcg64Mcg::new(3);
    let case = |index: usize| {
        let mut weights: Vec<u64> = (0..random.random_range(2..=most_messages))
            .map(|_| match index % 3 {
                0 => random.random_range(1..4),
                1 => random.random_range(1..1000),
                _ => 1 << random.random_range(0..20),
            })
            .collect();
        weights.sort_by(|a, b| b.cmp(a));
        let total = BigInt::from(weights.iter().sum::<u64>());
        let posterior =
            weights.iter().map(|&w| BigRational::new(w.into(), total.clone())).collect();
        (posterior, Bsc::new(random.random_range(0.001..0.499)).unwrap())
    };
    (0..count).map(case).collect()
}

fn sides<T: Probability>(rule: &dyn Rule<T>, posterior: &[T], channel: &Bsc) -> Vec<bool> {
    let mut sides = vec![true; posterior.len()];
    rule.split(posterior, channel, &mut sides);
    sides
}

fn split<T: Probability>(rule: &dyn Rule<T>, posterior: &[T], channel: &Bsc) -> Partition<T> {
    Partition::from_slices(posterior, &sides(rule, posterior, channel)).unwrap()
}

#[test]
fn top_and_sed_meet_their_conditions_and_theorem_1() {
    for (posterior, channel) in random_cases(3000, 24) {
        let (top, sed) = (split(&Top, &posterior, &channel), split(&Sed, &posterior, &channel));
        assert_eq!(sed.check_sed(), Ok(()), "{posterior:?}");
        for partition in [top, sed] {
            assert_eq!(partition.check_sead(), Ok(()), "{posterior:?}");
            assert_eq!(partition.check_singleton(), Ok(()), "{posterior:?}");
            assert_eq!(partition.check_drift(&channel), Ok(()), "{posterior:?}");
        }
    }
}

#[test]
fn top_is_the_two_case_rule_of_the_paper() {
    let half = BigRational::new(1.into(), 2.into());
    for (posterior, channel) in random_cases(1000, 12) {
        let prefix = |count: usize| posterior[..count].iter().sum::<BigRational>();
        let median = (1..).find(|&count| prefix(count) >= half).unwrap();
        let overshoots = prefix(median) - &half > &half * &posterior[median - 1];
        let threshold = median - usize::from(overshoots);
        let expected: Vec<bool> = (0..posterior.len()).map(|i| i >= threshold).collect();
        assert_eq!(sides(&Top, &posterior, &channel), expected);
    }
}

#[test]
fn sed_rejects_a_top_partition() {
    let posterior = [4, 3, 3].map(|n| BigRational::new(n.into(), 10.into()));
    let partition = split(&Top, &posterior, &Bsc::new(0.1).unwrap());
    assert_eq!(partition.check_sead(), Ok(()));
    let violation = partition.check_sed().unwrap_err();
    assert_eq!((violation.condition, violation.excess), (Condition::SedSign, 0.2));
}

#[test]
fn sed_ends_on_ties_zeros_and_near_certainty_in_floats() {
    let channel = Bsc::new(0.1).unwrap();
    for posterior in [&[1.0 / 3.0; 3][..], &[0.2; 5], &[0.5, 0.5, 0.0], &[1.0, 1e-30, 1e-40]] {
        let partition = split(&Sed, posterior, &channel).with_tolerance(1e-15).unwrap();
        assert_eq!(partition.check_sed(), Ok(()), "{posterior:?}");
    }
}

#[test]
fn the_exhaustive_rule_finds_the_best_of_all_partitions() {
    for (exact, channel) in random_cases(600, 8) {
        let posterior: Vec<f64> = exact.iter().map(Probability::approximate).collect();
        let drift_of = |mask: u32| {
            let sides: Vec<bool> = (0..posterior.len()).map(|i| mask >> i & 1 == 1).collect();
            Partition::from_slices(&posterior, &sides).unwrap().weighted_drift(&channel)
        };
        let best = (0..1 << posterior.len()).map(drift_of).fold(0.0, f64::max);
        let found = split(&Exhaustive, &exact, &channel);
        assert!((found.weighted_drift(&channel) - best).abs() < 1e-9, "{posterior:?}");
        assert_eq!(found.check_drift(&channel), Ok(()), "{posterior:?}");
    }
}
