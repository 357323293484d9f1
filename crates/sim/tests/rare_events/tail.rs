//! The percentiles of the length.

use crate::common::{HALF, builder, experiment, run};
use crate::exact::exact;

#[test]
fn one_bit_has_the_percentiles_of_the_exact_walk() {
    let trials = 400_000;
    for (p, epsilon) in [(0.1, 1e-3), (0.1, 1e-12), (0.3, 1e-3)] {
        let tally = run(&experiment(builder(1, p, epsilon)), trials);
        let lengths = exact(1, p, epsilon, 400).lengths;
        let share_within = |length: u64| lengths[..=length as usize].iter().sum::<f64>();
        for percent in [50.0, 99.0, 99.9] {
            let (length, share) = (tally.length_percentile(percent).unwrap(), percent / 100.0);
            let noise = 4.0 * (share * (1.0 - share) / trials as f64).sqrt();
            assert!(
                share_within(length - 1) < share + noise && share - noise < share_within(length)
            );
        }
    }
}

#[test]
fn the_tail_and_the_rounds_are_those_of_the_replayed_frames() {
    let experiment = experiment(builder(5, HALF, 1e-3));
    let mut lengths: Vec<u64> =
        (1..=1000).map(|trial| experiment.replay(trial).unwrap().count() as u64).collect();
    lengths.sort_unstable();
    let tally = run(&experiment, 1000);
    assert_eq!(tally.length_percentile(50.0), Some(lengths[499]));
    assert_eq!(tally.length_percentile(99.0), Some(lengths[989]));
    assert_eq!((tally.longest(), tally.length_resolution()), (Some(lengths[999]), Some(1)));
    assert_eq!(tally.rounds(), Some((lengths.iter().sum::<u64>() - 4000) as f64 / 1000.0));
}

#[test]
fn a_percentile_needs_ten_frames_beyond_it() {
    let experiment = experiment(builder(2, HALF, 1e-3));
    for (percent, trials) in [(50.0, 20), (99.0, 1000), (99.9, 10_000)] {
        assert!(run(&experiment, trials).length_percentile(percent).is_some());
        assert_eq!(run(&experiment, trials - 1).length_percentile(percent), None);
    }
    for percent in [f64::NAN, -1.0, 0.0, 100.0, f64::INFINITY] {
        assert_eq!(run(&experiment, 100).length_percentile(percent), None);
    }
}
