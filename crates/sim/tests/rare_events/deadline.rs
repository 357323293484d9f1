//! The FER under a deadline.

use std::ops::ControlFlow;

use codec::{CodeBuilder, Engine};
use partition::Top;
use sim::{Experiment, Fit, FlipProbability, Plan, Shard, Simulator, StopRule, Tally};

use crate::common::{HALF, builder, experiment, run};
use crate::exact::exact;

/// Within 10%, and within 4 standard errors and the `uncertainty` of the truth.
#[track_caller]
fn assert_fer(tally: &Tally, truth: f64, uncertainty: f64) {
    let fer = tally.fer();
    let allowed = 4.0 * (fer.standard_error.unwrap() / truth).hypot(uncertainty);
    assert!((fer.mean / truth - 1.0).abs() <= allowed.min(0.1), "{fer:?} against {truth:e}");
}

#[test]
fn one_bit_matches_the_exact_walk_whichever_frames_dominate() {
    assert!((exact(1, 0.1, 1e-12, 21).fer / 1.353e-6 - 1.0).abs() < 1e-3);
    assert!((exact(1, 0.1, 1e-30, 60).fer / 3.106e-15 - 1.0).abs() < 1e-3);
    for p in [1e-4, 0.1, 0.3] {
        for epsilon in [1e-2, 1e-12, 1e-30] {
            for deadline in [1, 6, 21, 60] {
                let code = builder(1, p, epsilon).max_length(deadline as u64);
                let truth = exact(1, p, epsilon, deadline).fer;
                assert_fer(&run(&experiment(code), 10_000), truth, 1e-9);
            }
        }
    }
}

#[test]
fn every_engine_matches_the_exact_fer_of_three_bits() {
    let truth = exact(3, 0.1, 1e-12, 30).fer;
    for engine in [Engine::Levels, Engine::Groups, Engine::dense(Top)] {
        let code = builder(3, 0.1, 1e-12).engine(engine).max_length(30);
        let tally = run(&experiment(code), 6000);
        assert!(tally.is_weighted() && tally.doubts().is_empty());
        assert_fer(&tally, truth, 0.0);
    }
}

/// The values are from a separate program, with 10^6 frames on one noisier channel each.
#[test]
fn k_99_matches_the_reference() {
    for (deadline, truth) in [(300, 8.90e-4), (400, 1.83e-7), (500, 1.44e-11)] {
        let tally = run(&experiment(builder(99, HALF, 1e-30).max_length(deadline)), 6000);
        assert_fer(&tally, truth, 0.01);
    }
}

#[test]
fn no_weights_are_used_where_they_cannot_help() {
    let code = || builder(10, HALF, 1e-3);
    let free = run(&experiment(code()), 1000);
    assert!(!free.is_weighted());
    assert_eq!(run(&experiment(code().max_length(1000)), 1000), free);
    assert!(!run(&experiment(code().max_length(12)), 1000).is_weighted());
    let mismatched = experiment(code().max_length(60)).over(FlipProbability::new(0.1).unwrap());
    assert!(!run(&mismatched, 1000).is_weighted());
}

#[test]
fn threads_shards_and_resuming_change_nothing() {
    let experiment = experiment(builder(8, HALF, 1e-12).max_length(70));
    let (plan, whole) = (Plan::new(2000).unwrap(), run(&experiment, 2000));
    let mut merged = Tally::default();
    for index in [3, 1, 2] {
        let shard = plan.shard(Shard::new(index, 3).unwrap()).unwrap();
        let tally = Simulator::new(Some(index as usize)).unwrap().run(&experiment, &shard).unwrap();
        merged.merge(&tally.to_string().parse().unwrap());
    }
    assert!(whole.is_weighted() && merged == whole);

    let saved = run(&experiment, 777).to_string().parse().unwrap();
    let simulator = Simulator::new(Some(5)).unwrap();
    let resumed = simulator.resume(&experiment, &plan, saved, |_| ControlFlow::Continue(()));
    assert_eq!(resumed, Ok(whole));
}

#[test]
fn tuned_rules_count_the_late_frames() {
    let simulator = Simulator::new(None).unwrap();
    let tune = |code: CodeBuilder, rule| {
        simulator.tune(&experiment(code), rule, || ControlFlow::Continue(())).unwrap().unwrap()
    };
    for rule in [StopRule::Randomized, StopRule::Calibrated] {
        assert_eq!(tune(builder(1, 0.1, 1e-12).max_length(21), rule).fit, Fit::OverTarget);

        // Late frames take about half of this target.
        let tuning = tune(builder(1, 0.1, 1e-12).max_length(50), rule);
        let mix = tuning.thresholds;
        let [strict, loose] =
            [mix.strict(), mix.loose()].map(|target| exact(1, 0.1, target.probability(), 50).fer);
        let fer = strict + mix.loose_share() * (loose - strict);
        assert!(tuning.fit == Fit::Met && (fer / 1e-12 - 1.0).abs() < 0.03, "{fer:e}");
    }
}

#[test]
fn two_standard_errors_hold_the_truth_in_about_19_seeds_of_20() {
    let code = builder(1, 0.1, 1e-12).max_length(21).build().unwrap();
    let truth = exact(1, 0.1, 1e-12, 21).fer;
    let within = (1..=100).filter(|&seed| {
        let fer = run(&Experiment::new(code.clone(), seed), 1000).fer();
        (fer.mean - truth).abs() <= 2.0 * fer.standard_error.unwrap()
    });
    assert!((88..100).contains(&within.count()));
}
