//! The estimators, the stopping rules and deadlines with the packets engine, against counts.

mod common;
#[path = "common/counts.rs"]
mod counts;

use std::ops::ControlFlow;

use codec::{CodeBuilder, Engine, RoundTrip};
use common::{HALF, builder, experiment, run};
use counts::assert_counts_agree;
use sim::{Fit, FlipProbability, Plan, Shard, Simulator, StopRule, Tally};

fn packets(k: usize, p: f64, epsilon: f64, round_trip: f64) -> CodeBuilder {
    builder(k, p, epsilon).engine(Engine::Packets(RoundTrip::new(round_trip).unwrap()))
}

#[test]
fn the_estimates_agree_with_the_counts() {
    for (p, symbols) in [(0.001, 4e5), (0.02, 4e5), (HALF, 4e5), (0.4, 3e5)] {
        for (k, round_trip) in [(1, 0.0), (2, 100.0), (5, 1.0), (24, 0.0), (24, 30.0), (150, 1.0)] {
            let code = packets(k, p, if p < 0.01 { 1e-3 } else { 0.05 }, round_trip);
            let trials = symbols / (20.0 + code.clone().build().unwrap().rough_length());
            assert_counts_agree(&run(&experiment(code), trials as u64));
        }
    }
    let unaided = packets(24, HALF, 0.05, 1.0).without_systematic_phase();
    assert_counts_agree(&run(&experiment(unaided), 5000));
}

#[test]
fn a_deadline_cuts_the_last_packet_and_the_late_frames_are_weighted() {
    for (deadline, is_weighted) in [(7, false), (15, false), (45, true)] {
        let tally = run(&experiment(packets(12, HALF, 1e-6, 5.0).max_length(deadline)), 10_000);
        assert_eq!((tally.longest(), tally.is_weighted()), (Some(deadline), is_weighted));
        assert!(tally.errors() > 100);
        assert_counts_agree(&tally);
    }
}

/// One bit that cannot stop is a repetition code, however it is cut into packets.
#[test]
fn one_bit_under_a_deadline_is_a_majority_vote() {
    let binomial = |flips| (1..=flips).map(|i| f64::from(22 - i) / f64::from(i)).product::<f64>();
    let truth: f64 = (11..=21).map(|t| binomial(t) * 0.1_f64.powi(t) * 0.9_f64.powi(21 - t)).sum();
    for round_trip in [0.0, 10.0] {
        let code = packets(1, 0.1, 1e-30, round_trip).max_length(21);
        let fer = run(&experiment(code), 5000).fer();
        let allowed = (4.0 * fer.standard_error.unwrap()).min(0.1 * truth);
        assert!((fer.mean - truth).abs() < allowed, "{fer:?} against {truth}");
    }
}

#[test]
fn tuned_rules_spend_the_target() {
    let (simulator, experiment) =
        (Simulator::new(None).unwrap(), experiment(packets(6, HALF, 0.02, 1.0)));
    let standard = run(&experiment, 20_000).length().mean;
    for rule in [StopRule::Randomized, StopRule::Calibrated] {
        let tuning =
            simulator.tune(&experiment, rule, || ControlFlow::Continue(())).unwrap().unwrap();
        let tally = run(&experiment.clone().stopping_at(tuning.thresholds), 20_000);
        assert!(tuning.fit == Fit::Met && (tally.fer().mean / 0.02 - 1.0).abs() < 0.05);
        assert!(tally.length().mean < standard);
        assert_counts_agree(&tally);
    }
}

#[test]
fn another_channel_is_counted() {
    let design = experiment(packets(60, 0.08, 1e-3, 0.0));
    let over = |p| run(&design.clone().over(FlipProbability::new(p).unwrap()), 300);
    let (clean, noisy) = (over(0.0), over(0.1));
    assert_eq!((clean.errors(), noisy.length()), (0, noisy.counted_length()));
    assert!(clean.length().mean < 80.0 && noisy.length().mean > run(&design, 300).length().mean);
}

#[test]
fn shards_resuming_and_replays_give_the_trials_of_the_run() {
    let experiment = experiment(packets(20, HALF, 1e-3, 2.0));
    let (simulator, plan) = (Simulator::new(Some(3)).unwrap(), Plan::new(200).unwrap());
    let (whole, mut merged) = (run(&experiment, 200), Tally::default());
    for index in 1..=3 {
        let shard = plan.shard(Shard::new(index, 3).unwrap()).unwrap();
        merged.merge(&simulator.run(&experiment, &shard).unwrap());
    }
    let go_on = |_: &Tally| ControlFlow::Continue(());
    let resumed = simulator.resume(&experiment, &plan, run(&experiment, 77), go_on).unwrap();
    assert!(merged == whole && resumed == whole);

    let (mut symbols, mut rounds) = (0, 0);
    for trial in 1..=200 {
        let steps: Vec<_> = experiment.replay(trial).unwrap().map(Result::unwrap).collect();
        let packets: Vec<_> = steps.chunk_by(|earlier, _| !earlier.ends_packet).collect();
        assert!(packets[0].len() == 20 && steps.last().unwrap().ends_packet);
        assert!((1..).zip(&packets).all(|(n, steps)| steps.iter().all(|step| step.packet == n)));
        (symbols, rounds) = (symbols + steps.len(), rounds + packets.len());
    }
    assert_eq!(whole.counted_length().mean, symbols as f64 / 200.0);
    assert_eq!(whole.rounds(), Some(rounds as f64 / 200.0));
}
