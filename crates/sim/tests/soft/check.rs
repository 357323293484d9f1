//! Check bits.

use codec::{Engine, ErrorTarget};
use sim::{Experiment, FlipProbability, Tally};

use crate::channels::soft_builder;
use crate::common::{HALF, builder, experiment, run};
use crate::counts::assert_counts_agree;
use crate::{bsc, over, trip};

/// With the levels, packets and soft engines.
fn each_engine(k: usize, p: f64, epsilon: f64, check_bits: u32) -> [Experiment; 3] {
    let hard = |engine| experiment(builder(k, p, epsilon).engine(engine).check_bits(check_bits));
    let soft = over(bsc(p), soft_builder(k, bsc(p), epsilon).check_bits(check_bits));
    [hard(Engine::Levels), hard(Engine::Packets(trip(0.0))), soft]
}

#[track_caller]
fn assert_share_passes(tally: &Tally, share: f64) {
    let expected = share * tally.errors() as f64;
    let undetected = tally.undetected().unwrap() as f64;
    assert!(
        (undetected - expected).abs() <= 4.0 * (expected * (1.0 - share)).sqrt(),
        "{undetected}"
    );
}

#[test]
fn the_estimates_count_the_check_and_the_frames_that_fail_it() {
    for experiment in each_engine(4, HALF, 0.2, 3) {
        let tally = run(&experiment, 3000);
        assert_counts_agree(&tally);
        // Of the 127 wrong words, 15 are those of messages.
        assert_share_passes(&tally, 15.0 / 127.0);
        assert!(!tally.undetected_exceed(ErrorTarget::new(0.2).unwrap()));
    }
}

#[test]
fn each_check_bit_halves_the_wrong_frames_of_an_inverted_line() {
    let (inverted, target) = (FlipProbability::new(1.0).unwrap(), ErrorTarget::new(1e-3).unwrap());
    for check_bits in [0, 2, 20] {
        // Two messages would pass always or never, if all trials had one key. A message of equal
        // bits has one tag fewer.
        for experiment in each_engine(1, 1e-6, 1e-3, check_bits) {
            let tally = run(&experiment.over(inverted), 1000);
            assert_eq!(tally.errors(), 1000);
            assert_share_passes(&tally, 1.0 / f64::from(2_u32.pow(check_bits) - 1).max(1.0));
            assert_eq!(tally.undetected_exceed(target), check_bits < 20);
        }
    }
}

#[test]
fn a_late_frame_is_handed_over_only_on_its_check() {
    let late = |check_bits| builder(12, HALF, 1e-9).check_bits(check_bits).max_length(16);
    let (bare, checked) = (run(&experiment(late(0)), 1000), run(&experiment(late(1)), 1000));
    assert!(bare.errors() > 300 && bare.undetected() == Some(0));
    assert_share_passes(&checked, 0.5);
}

#[test]
fn a_tally_that_did_not_count_them_does_not_guess() {
    let tally = run(&experiment(builder(4, HALF, 0.2)), 100);
    assert_eq!(tally.undetected(), Some(tally.errors()));
    let mut saved: Tally = tally.to_string().split("/range=").next().unwrap().parse().unwrap();
    saved.merge(&tally);
    assert_eq!(saved.undetected(), None);
}
