//! Simulation against a separate implementation, the paper, the bounds and closed forms.

mod common;

use std::ops::ControlFlow;

use bsc_channel::FlipProbability;
use codec::{Bsc, Code, CodeBuilder, Engine, ErrorTarget, Prior};
use common::{HALF, builder, experiment, run};
use partition::{Exhaustive, Sed, Top};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use sim::{Estimate, Experiment, Fit, Simulator, StopRule};

/// A value and its standard error.
type Measured = [f64; 2];

/// K, p, ε, E[τ] and the FER, from a separate implementation.
const REFERENCE: [(usize, f64, f64, Measured, Measured); 14] = [
    (1, HALF, 1e-3, [5.1267, 0.0011], [2.3356e-04, 0.0e+00]),
    (2, HALF, 1e-3, [6.7534, 0.0010], [4.9379e-04, 1.0e-07]),
    (4, HALF, 1e-3, [11.2562, 0.0011], [2.3797e-04, 1.6e-07]),
    (10, HALF, 1e-3, [23.0330, 0.0011], [3.5196e-04, 2.1e-07]),
    (32, HALF, 1e-3, [66.9849, 0.0011], [4.0045e-04, 2.2e-07]),
    (96, HALF, 1e-3, [194.9844, 0.0011], [4.0226e-04, 2.2e-07]),
    (99, HALF, 1e-3, [200.9863, 0.0011], [4.0125e-04, 2.2e-07]),
    (1000, HALF, 1e-3, [2002.9854, 0.0035], [4.0215e-04, 7.0e-07]),
    (64, 0.01, 1e-6, [72.0578, 0.0006], [5.1727e-07, 4.4e-10]),
    (16, 0.3, 1e-2, [141.1837, 0.0039], [6.7792e-03, 1.6e-06]),
    (64, 0.05, 1e-30, [114.9584, 0.0024], [3.3352e-31, 2.3e-34]),
    (8, 1e-6, 1e-3, [8.0000, 0.0000], [8.0000e-06, 0.0e+00]),
    (32, 0.45, 1e-3, [4646.1822, 0.3635], [9.0500e-04, 1.7e-07]),
    (200, 0.001, 1e-3, [202.8064, 0.0004], [1.8339e-04, 8.6e-08]),
];

/// Within four combined standard errors, plus the last printed `digit`.
#[track_caller]
fn assert_agrees(ours: Estimate, [value, error]: Measured, digit: f64) {
    let allowed = 4.0 * ours.standard_error.unwrap().hypot(error) + digit;
    assert!((ours.mean - value).abs() <= allowed, "{ours:?} against {value} ± {error}");
}

fn tuned(builder: CodeBuilder, rule: StopRule) -> (Experiment, Fit) {
    let (simulator, experiment) = (Simulator::new(None).unwrap(), experiment(builder));
    let tuning = simulator.tune(&experiment, rule, || ControlFlow::Continue(())).unwrap().unwrap();
    (experiment.stopping_at(tuning.thresholds), tuning.fit)
}

#[test]
fn both_engines_match_the_reference() {
    for (k, p, epsilon, length, fer) in REFERENCE {
        for (engine, symbols) in [(Engine::Levels, 1e7), (Engine::Groups, 5e5)] {
            let trials = (symbols / length[0]).min(1e5) as u64;
            let tally = run(&experiment(builder(k, p, epsilon).engine(engine)), trials);
            assert_agrees(tally.length(), length, 1e-4);
            assert_agrees(tally.fer(), fer, 1e-4 * 10_f64.powf(fer[0].log10().floor()));
            assert_agrees(tally.counted_length(), length, 1e-4);
            assert!(!tally.errors_contradict_fer() && tally.timeouts() == 0);
        }
    }
}

#[test]
fn k_99_gives_the_length_of_the_paper() {
    let tally = run(&experiment(builder(99, HALF, 1e-3)), 100_000);
    assert!((tally.length().mean - 200.97).abs() <= 0.03);
}

#[test]
fn the_groups_engine_does_the_work_of_the_reference() {
    for (k, partition, merge) in
        [(99, 447.0, 526.0), (300, 2288.0, 2534.0), (1000, 18489.0, 19322.0)]
    {
        let tally = run(&experiment(builder(k, HALF, 1e-3).engine(Engine::Groups)), 1000);
        for (ours, expected) in
            [(tally.partition_visits(), partition), (tally.merge_visits(), merge)]
        {
            assert!((ours as f64 / 1000.0 / expected - 1.0).abs() < 0.15, "K = {k}: {ours}");
        }
    }
}

#[test]
fn a_tiny_target_gives_no_errors_and_a_large_one_the_predicted_number() {
    assert_eq!(run(&experiment(builder(300, HALF, 1e-12)), 100_000).errors(), 0);
    for engine in [Engine::Levels, Engine::Groups] {
        let tally = run(&experiment(builder(40, HALF, 0.05).engine(engine)), 100_000);
        let expected = 1e5 * tally.fer().mean;
        assert!(
            expected > 1000.0 && (tally.errors() as f64 - expected).abs() < 4.0 * expected.sqrt()
        );
    }
}

#[test]
fn runs_with_no_systematic_phase_match_the_reference() {
    let uniform = |engine| builder(4, HALF, 1e-3).engine(engine).without_systematic_phase();
    let (channel, target) = (Bsc::new(HALF).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let zipf = Prior::new(&(1..=100).map(|i| 1.0 / f64::from(i)).collect::<Vec<_>>()).unwrap();
    for (builder, length, fer) in [
        (uniform(Engine::Levels), [11.05, 0.03], 3.8e-4),
        (uniform(Engine::Groups), [11.05, 0.03], 3.8e-4),
        (uniform(Engine::dense(Top)), [11.05, 0.03], 3.8e-4),
        (uniform(Engine::dense(Sed)), [10.73, 0.04], 5.7e-4),
        (Code::builder_for_prior(zipf, channel, target), [13.76, 0.04], 3.2e-4),
    ] {
        let tally = run(&experiment(builder), 50_000);
        assert_agrees(tally.length(), length, 0.0);
        assert_agrees(tally.fer(), [fer, 0.0], 1e-5);
        assert_agrees(tally.counted_length(), length, 0.0);
    }
}

#[test]
fn lengths_lie_between_the_bounds() {
    let mut random = Pcg64Mcg::new(1);
    for case in 0..60 {
        let k = random.random_range(1..=if case % 2 == 0 { 3 } else { 150 });
        let channel = Bsc::new(0.35 * 10_f64.powf(-2.0 * random.random::<f64>())).unwrap();
        let target = ErrorTarget::new(10_f64.powf(random.random_range(-12.0..-1.0))).unwrap();
        let engines = [Engine::Levels, Engine::dense(Sed), Engine::dense(Exhaustive)];
        for engine in engines.into_iter().take(if k <= 3 { 3 } else { 1 }) {
            let length =
                run(&experiment(Code::builder(k, channel, target).engine(engine)), 2000).length();
            let slack = 4.0 * length.standard_error.unwrap();
            let [converse, systematic, sead, yang] =
                [bounds::converse, bounds::systematic, bounds::sead, bounds::yang]
                    .map(|bound| bound(k as u64, &channel, target).unwrap());
            let chain = [
                converse - slack,
                length.mean,
                systematic + slack,
                sead + slack + 1e-9,
                yang + slack,
            ];
            assert!(chain.is_sorted(), "K = {k}, {channel:?}, {target:?}: {chain:?}");
        }

        let weights: Vec<f64> = (0..=k.min(30)).map(|_| random.random::<f64>().powi(6)).collect();
        let prior = Prior::new(&weights).unwrap();
        let bound = bounds::prior(&prior, &channel, target);
        let length =
            run(&experiment(Code::builder_for_prior(prior, channel, target)), 2000).length();
        assert!(length.mean <= bound + 4.0 * length.standard_error.unwrap(), "{weights:?}");
    }
}

#[test]
fn tuned_rules_spend_the_target_and_shorten_the_frames() {
    for (k, expected) in [(4, [10.67, 10.34]), (10, [22.69, 22.41]), (99, [200.71, 200.46])] {
        let lengths = [StopRule::Randomized, StopRule::Calibrated].map(|rule| {
            let (experiment, fit) = tuned(builder(k, HALF, 1e-3), rule);
            let tally = run(&experiment, if k < 99 { 1_000_000 } else { 100_000 });
            assert!(fit == Fit::Met && (tally.fer().mean / 1e-3 - 1.0).abs() < 0.05);
            let predicted = tally.trials() as f64 * 1e-3;
            assert!((tally.errors() as f64 - predicted).abs() < 4.0 * predicted.sqrt());
            tally.length()
        });
        lengths
            .iter()
            .zip(expected)
            .for_each(|(&ours, value)| assert_agrees(ours, [value, 0.0], 0.04));
        assert!(lengths[0].mean - lengths[1].mean >= 0.2);
    }
}

#[test]
fn a_target_out_of_reach_is_reported() {
    for rule in [StopRule::Randomized, StopRule::Calibrated] {
        let (clean, fit) = tuned(builder(8, 1e-6, 1e-3), rule);
        assert_eq!((fit, run(&clean, 100).counted_length().mean), (Fit::UnderTarget, 8.0));
        assert_eq!(tuned(builder(8, HALF, 1e-3).max_length(20), rule).1, Fit::OverTarget);
        let (tiny, fit) = tuned(builder(8, 0.05, 1e-100), rule);
        assert!(fit == Fit::Met && (run(&tiny, 20_000).fer().mean / 1e-100 - 1.0).abs() < 0.05);
    }
}

/// One bit is a gambler's ruin: here between -4 and 4, with the steps of the real channel.
#[test]
fn a_mismatched_channel_gives_the_counted_closed_form() {
    let design = experiment(builder(1, HALF, 1e-3));
    let tally = run(&design.clone().over(FlipProbability::new(0.3).unwrap()), 200_000);
    let ruin = 1.0 / (1.0 + (7.0_f64 / 3.0).powi(4));
    assert_agrees(tally.fer(), [ruin, 0.0], 0.0);
    assert_agrees(tally.length(), [4.0 * (1.0 - 2.0 * ruin) / 0.4, 0.0], 0.0);
    assert_eq!(tally.length(), tally.counted_length());
    for (actual, errors) in [(0.0, 0), (1.0, 100)] {
        let tally = run(&design.clone().over(FlipProbability::new(actual).unwrap()), 100);
        assert_eq!((tally.errors(), tally.length().mean), (errors, 4.0));
    }
}

#[test]
fn the_estimators_stay_unbiased_under_a_deadline() {
    for (engine, limit) in
        [(Engine::Levels, 5), (Engine::Levels, 20), (Engine::Groups, 14), (Engine::Groups, 20)]
    {
        let tally =
            run(&experiment(builder(10, HALF, 1e-3).engine(engine).max_length(limit)), 50_000);
        let counted = tally.counted_length();
        assert_agrees(tally.length(), [counted.mean, counted.standard_error.unwrap()], 1e-6);
        assert_agrees(tally.fer(), [tally.errors() as f64 / 5e4, (0.25 / 5e4_f64).sqrt()], 0.0);
        assert!(tally.timeouts() > 10_000 && counted.mean <= limit as f64);
    }
}
