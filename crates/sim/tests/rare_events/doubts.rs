//! Standard errors that a run cannot support, and goals that it cannot reach.

use codec::{CodeBuilder, Engine, ErrorTarget, RoundTrip};
use sim::{Experiment, FlipProbability, Lack, Plan, Simulator, Tally};

use crate::channels::{awgn, bec, rayleigh, soft_builder};
use crate::common::{HALF, builder, experiment, run};
use crate::exact::exact;

fn lacks(tally: &Tally) -> Vec<Lack> {
    tally.doubts().iter().map(|doubt| doubt.lack).collect()
}

#[test]
fn a_precision_waits_for_enough_flips() {
    let experiment = experiment(builder(3, 1e-4, 1e-7));
    let early = run(&experiment, 256);
    assert!(early.length().standard_error.unwrap() < 1e-2 && lacks(&early) == [Lack::Flips]);

    let plan = Plan::new(Plan::MAX_TRIALS).unwrap().precision(1e-2).unwrap();
    let tally = Simulator::new(None).unwrap().run(&experiment, &plan).unwrap();
    assert!(tally.doubts().is_empty());
    assert!((0.99..1.07).contains(&(tally.trials() as f64 / early.doubts()[0].trials)));
    assert_eq!(plan.trials_to_goal(&early), Some(early.doubts()[0].trials));

    let truth = exact(3, 1e-4, 1e-7, 30);
    let length = (0..).zip(&truth.lengths).map(|(length, mass)| f64::from(length) * mass).sum();
    for (estimate, truth) in [(tally.length(), length), (tally.fer(), truth.fer)] {
        assert!((estimate.mean - truth).abs() < 4.0 * estimate.standard_error.unwrap());
    }
}

#[test]
fn ordinary_and_exact_runs_raise_no_doubt() {
    for (k, p, trials) in [(1, HALF, 10), (99, HALF, 2), (200, 1e-3, 1000), (8, 1e-6, 10)] {
        assert_eq!(lacks(&run(&experiment(builder(k, p, 1e-3)), trials)), [], "K = {k}");
    }
}

#[test]
fn nor_do_ordinary_runs_of_packets() {
    for (k, round_trip) in [(1, 0.0), (4, 0.0), (40, 0.0), (40, 10.0)] {
        let code = in_packets(builder(k, HALF, 1e-3), round_trip);
        assert_eq!(lacks(&run(&experiment(code), 1000)), [], "K = {k}");
    }
    for channel in [awgn(-5.0), awgn(3.0), rayleigh(3.0), bec(0.3)] {
        let code = soft_builder(16, channel, 1e-5).build().unwrap();
        assert_eq!(lacks(&run(&Experiment::soft(code, channel, 1).unwrap(), 500)), [], "{channel}");
    }
}

fn in_packets(code: CodeBuilder, round_trip: f64) -> CodeBuilder {
    code.engine(Engine::Packets(RoundTrip::new(round_trip).unwrap()))
}

/// Each of these runs is many standard errors from the truth.
#[test]
fn rare_frames_of_any_kind_raise_a_doubt() {
    let seeded = |code: CodeBuilder, seed| Experiment::new(code.build().unwrap(), seed);
    let (dead, clear) = (FlipProbability::new(0.5).unwrap(), awgn(14.0));
    let runs = [
        (seeded(in_packets(builder(16, 0.01, 1e-3), 1e4), 24), 1000),
        (seeded(in_packets(builder(1, 0.05, 1e-3), 1e4), 1), 256),
        (seeded(builder(99, HALF, 1e-3).max_length(130), 35), 1000),
        (seeded(builder(3, 0.4, 0.03).max_length(25), 394).over(dead), 1000),
        (Experiment::soft(soft_builder(4, clear, 1e-3).build().unwrap(), clear, 1).unwrap(), 1000),
    ];
    for (experiment, trials) in runs {
        assert_eq!(lacks(&run(&experiment, trials)), [Lack::RareFrames], "{experiment:?}");
    }
}

#[test]
fn a_tally_that_lacks_its_threshold_is_judged_once_it_is_told() {
    let tally = run(&experiment(in_packets(builder(16, 0.01, 1e-3), 1e4)), 1000);
    let saved: Tally = tally.to_string().split("/range=").next().unwrap().parse().unwrap();
    assert_eq!(saved.doubts(), []);
    assert_eq!(saved.doubts_at(ErrorTarget::new(1e-3).unwrap()), tally.doubts());
    assert_eq!(lacks(&tally), [Lack::RareFrames]);
}

#[test]
fn a_counted_fer_needs_errors_unless_the_channel_is_certain() {
    let over = |p| experiment(builder(8, HALF, 1e-3)).over(FlipProbability::new(p).unwrap());
    assert_eq!(lacks(&run(&over(0.05), 1000)), [Lack::Errors]);
    assert_eq!(lacks(&run(&over(1e-6), 1000)), [Lack::Flips, Lack::Errors]);
    assert_eq!(lacks(&run(&over(1.0 - 1e-6), 1000)), [Lack::Flips]);
    for p in [0.0, 0.3, 1.0] {
        assert_eq!(lacks(&run(&over(p), 1000)), []);
    }
}

#[test]
fn uneven_weights_name_the_trials_that_would_do() {
    let experiment = experiment(builder(4, HALF, 1e-30).max_length(50));
    let doubts = run(&experiment, 30).doubts();
    assert_eq!(doubts[0].lack, Lack::EvenWeights);
    assert_eq!(lacks(&run(&experiment, 2 * doubts[0].trials as u64)), []);

    let hard = builder(3, 1e-3, 1e-100).max_length(60);
    assert!(lacks(&run(&crate::common::experiment(hard), 3000)).contains(&Lack::EvenWeights));
}

#[test]
fn a_short_run_tells_how_far_its_goal_is() {
    let tally = run(&experiment(builder(99, HALF, 1e-15)), 2000);
    let plan = Plan::new(Plan::MAX_TRIALS).unwrap();
    assert_eq!(plan.trials_to_goal(&tally), None);
    let errors = plan.max_errors(100).unwrap();
    assert!((1e17..1e18).contains(&errors.trials_to_goal(&tally).unwrap()));
    let halved = errors.precision(tally.length().standard_error.unwrap() / 2.0).unwrap();
    assert_eq!(halved.trials_to_goal(&tally), Some(8000.0));
}
