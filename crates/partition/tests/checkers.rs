//! Each checker rejects what it should, by the right amount.

use bsc_channel::Bsc;
use partition::{Condition, Error, Group, Partition, Violation};

fn partition(posterior: &[f64], sides: &str) -> Partition {
    Partition::from_slices(posterior, &sides.chars().map(|c| c == '1').collect::<Vec<_>>()).unwrap()
}

#[track_caller]
fn assert_fails(verdict: Result<(), Violation>, condition: Condition, excess: f64) {
    let violation = verdict.unwrap_err();
    assert_eq!(violation.condition, condition);
    assert!((violation.excess - excess).abs() < 1e-12, "{violation}");
}

/// The drift of one message, straight from Bayes' rule.
fn drift_by_bayes(posterior: &[f64], sides: &str, message: usize, p: f64) -> f64 {
    let log_odds = |rho: f64| (rho / (1.0 - rho)).log2();
    let step = |received: u8| {
        let likelihood = |i: usize| if sides.as_bytes()[i] == received { 1.0 - p } else { p };
        let total: f64 = (0..posterior.len()).map(|i| posterior[i] * likelihood(i)).sum();
        let after = posterior[message] * likelihood(message) / total;
        likelihood(message) * (log_odds(after) - log_odds(posterior[message]))
    };
    step(b'0') + step(b'1')
}

#[test]
fn the_difference_checkers_reject_lopsided_partitions() {
    let posterior = [0.4, 0.3, 0.2, 0.1];
    assert_fails(partition(&posterior, "0001").check_sead(), Condition::Sead, 0.6);
    assert_fails(partition(&posterior, "1110").check_sead(), Condition::Sead, 0.7);
    assert_fails(partition(&posterior, "1111").check_sead(), Condition::Sead, 1.0);
    assert_fails(partition(&posterior, "0011").check_sed(), Condition::SedDifference, 0.1);
    assert_fails(partition(&posterior, "0111").check_sed(), Condition::SedSign, 0.2);
}

#[test]
fn a_leader_with_company_fails_the_singleton_rule_and_its_drift() {
    let (posterior, channel) = ([0.6, 0.3, 0.1], Bsc::new(0.1).unwrap());
    let shared = partition(&posterior, "010");
    assert_fails(shared.check_singleton(), Condition::Singleton, 0.1);
    let shortfall = channel.c1() - drift_by_bayes(&posterior, "010", 0, 0.1);
    assert_fails(shared.check_drift(&channel), Condition::ConfirmationDrift, shortfall);
    assert_eq!(partition(&posterior, "100").check_singleton(), Ok(()));
}

#[test]
fn the_drift_checker_rejects_weak_partitions() {
    let (posterior, channel) = ([0.05; 20], Bsc::new(0.1).unwrap());
    let sides = "00000000000000000001";
    let weighted: f64 = (0..20).map(|i| 0.05 * drift_by_bayes(&posterior, sides, i, 0.1)).sum();
    let verdict = partition(&posterior, sides).check_drift(&channel);
    assert_fails(verdict, Condition::WeightedDrift, channel.capacity() - weighted);
    assert_fails(partition(&[0.5, 0.5], "00").check_drift(&channel), Condition::PositiveDrift, 0.0);
}

#[test]
fn groups_get_the_verdicts_of_their_messages() {
    let channel = Bsc::new(0.2).unwrap();
    let groups =
        [Group::new(false, 2.0, 3.0), Group::new(true, 1.0, 2.0), Group::new(false, 0.5, 0.0)];
    let grouped = Partition::from_groups(groups).unwrap();
    let plain = partition(&[0.25, 0.25, 0.25, 0.125, 0.125], "00011");
    assert_fails(grouped.check_sead(), Condition::Sead, 0.25);
    assert_eq!(grouped.check_sed(), plain.check_sed());
    assert!((grouped.weighted_drift(&channel) - plain.weighted_drift(&channel)).abs() < 1e-15);
}

#[test]
fn what_is_not_a_partition_is_refused() {
    let refusal =
        |posterior: &[f64]| Partition::from_slices(posterior, &[false, true]).unwrap_err();
    assert_eq!(refusal(&[1.0]), Error::Lengths(1, 2));
    assert_eq!(refusal(&[1.0, -0.5]), Error::Probability(-0.5));
    assert_eq!(refusal(&[1.0, f64::INFINITY]), Error::Probability(f64::INFINITY));
    assert!(matches!(refusal(&[f64::NAN, 1.0]), Error::Probability(_)));
    assert_eq!(refusal(&[0.0, 0.0]), Error::Total(0.0));
}
