//! Lengths and FERs with no deadline.

use std::ops::ControlFlow;

use codec::soft::{LlrStep, Trust};
use codec::{Engine, Outcome};
use sim::{Error, Experiment, Fit, FlipProbability, Plan, Shard, Simulator, StopRule, Tally};

use crate::channels::{awgn, bec, rayleigh, soft_builder};
use crate::common::{HALF, builder, experiment, run};
use crate::counts::assert_counts_agree;
use crate::{bsc, each_channel, over, trip};

#[test]
fn the_estimates_agree_with_the_counts() {
    for channel in each_channel() {
        for (k, round_trip, trust) in [(1, 0.0, 1.0), (5, 30.0, 1.0), (16, 0.0, 1.0), (9, 1.0, 0.6)]
        {
            let code = soft_builder(k, channel, 0.1).round_trip(trip(round_trip));
            let tally = run(&over(channel, code.trust(Trust::new(trust).unwrap())), 2000);
            assert_counts_agree(&tally);
            assert!(tally.fer().mean <= 0.1 && tally.timeouts() == 0);
        }
    }
}

/// This step leaves 3/4 of the capacity.
#[test]
fn the_length_counts_what_a_coarse_step_loses() {
    let code = soft_builder(16, awgn(-5.0), 0.1).step(LlrStep::new(2.5).unwrap());
    assert_counts_agree(&run(&over(awgn(-5.0), code), 1000));
}

/// The values are from a separate program that follows only the histogram.
#[test]
fn the_delay_is_at_most_a_hundredth_above_the_reference() {
    for (channel, k, epsilon, round_trip, length, rounds) in [
        (awgn(0.0), 48, 5.7e-6, 0.0, 103.94, 14.8),
        (awgn(0.0), 48, 5.7e-6, 3.0, 108.95, 6.7),
        (awgn(6.0), 100, 1e-9, 0.0, 112.35, 6.2),
        (rayleigh(3.0), 100, 1e-5, 10.0, 191.81, 5.2),
        (bec(0.5), 100, 1e-9, 0.0, 200.0, 8.0),
    ] {
        let code = soft_builder(k, channel, epsilon).round_trip(trip(round_trip));
        let tally = run(&over(channel, code), 1500);
        let delay = tally.length().mean + round_trip * tally.rounds().unwrap();
        let ratio = delay / (length + round_trip * rounds);
        assert!((0.98..1.01).contains(&ratio), "{channel}, K = {k}: {ratio}");
    }
}

#[test]
fn on_the_bsc_it_is_within_a_tenth_of_a_symbol_of_packets() {
    let soft = run(&over(bsc(HALF), soft_builder(24, bsc(HALF), 1e-3)), 12_000);
    let packets = builder(24, HALF, 1e-3).engine(Engine::Packets(trip(0.0)));
    let packets = run(&experiment(packets), 12_000);
    assert!((soft.length().mean - packets.length().mean).abs() < 0.1);
    assert_eq!(packets.echo_bits(), None);
}

#[test]
fn tuned_rules_spend_the_target() {
    let simulator = Simulator::new(None).unwrap();
    let experiment = over(awgn(2.0), soft_builder(2, awgn(2.0), 0.02));
    for rule in [StopRule::Randomized, StopRule::Calibrated] {
        let tuning = simulator.tune(&experiment, rule, || ControlFlow::Continue(()));
        let tuning = tuning.unwrap().unwrap();
        let tally = run(&experiment.clone().stopping_at(tuning.thresholds), 10_000);
        assert!(tuning.fit == Fit::Met && (tally.fer().mean / 0.02 - 1.0).abs() < 0.07);
        assert_counts_agree(&tally);
    }
}

#[test]
fn another_bsc_is_counted() {
    let design = over(bsc(0.08), soft_builder(30, bsc(0.08), 1e-3));
    let on = |p| run(&design.clone().over(FlipProbability::new(p).unwrap()), 200);
    let (clean, same, noisy) = (on(0.0), on(0.08), on(0.15));
    assert_eq!(same.length(), run(&design, 200).counted_length());
    assert!(clean.errors() == 0 && clean.length().mean < 0.8 * same.length().mean);
    assert!(noisy.length().mean > 1.2 * same.length().mean);
}

#[test]
fn replays_give_the_frames_of_the_run() {
    for channel in each_channel() {
        let experiment = over(channel, soft_builder(10, channel, 0.2).round_trip(trip(2.0)));
        let (mut symbols, mut rounds, mut errors) = (0, 0, 0);
        for trial in 1..=64 {
            let mut replay = experiment.replay(trial).unwrap();
            let steps: Vec<_> = replay.by_ref().map(Result::unwrap).collect();
            let Some(Outcome::Decoded(guess)) = replay.outcome() else { panic!("{trial}") };
            let is_right = guess.message == *replay.message();
            assert!(steps.iter().map(|step| step.sent).take(10).eq(replay.message().iter()));
            assert_eq!(steps.last().unwrap().log_likelihood_ratio >= 2.0, is_right);
            symbols += steps.len();
            rounds += steps.iter().filter(|step| step.ends_packet).count();
            errors += u64::from(!is_right);
        }
        let tally = run(&experiment, 64);
        assert_eq!(tally.counted_length().mean, symbols as f64 / 64.0);
        assert_eq!((tally.rounds(), tally.errors()), (Some(rounds as f64 / 64.0), errors));
    }
}

#[test]
fn the_echo_is_what_a_link_would_send() {
    let code = soft_builder(20, awgn(0.0), 1e-3).build().unwrap();
    let experiment = Experiment::soft(code.clone(), awgn(0.0), 1).unwrap();
    let steps: Vec<_> = experiment.replay(1).unwrap().map(Result::unwrap).collect();
    let (mut decoder, mut bytes) = (codec::soft::Decoder::new(&code), 0);
    for packet in steps.chunk_by(|earlier, _| !earlier.ends_packet) {
        let received: Vec<_> = packet.iter().map(|step| step.steps).collect();
        bytes += decoder.receive_steps(&received).unwrap().to_bytes().len();
    }
    assert_eq!(run(&experiment, 1).echo_bits(), Some(8.0 * bytes as f64 / steps.len() as f64));
}

#[test]
fn threads_shards_and_resuming_change_nothing() {
    let experiment = over(rayleigh(5.0), soft_builder(3, rayleigh(5.0), 1e-6).max_length(14));
    let (plan, whole) = (Plan::new(60).unwrap(), run(&experiment, 60));
    let shard = |index| {
        let plan = plan.shard(Shard::new(index, 2).unwrap()).unwrap();
        let tally = Simulator::new(Some(index as usize)).unwrap().run(&experiment, &plan);
        tally.unwrap().to_string().parse::<Tally>().unwrap()
    };
    let mut merged = shard(2);
    merged.merge(&shard(1));
    assert!(whole.is_weighted() && merged == whole);

    let saved = run(&experiment, 17).to_string().parse().unwrap();
    let go_on = |_: &Tally| ControlFlow::Continue(());
    assert_eq!(
        Simulator::new(Some(3)).unwrap().resume(&experiment, &plan, saved, go_on),
        Ok(whole)
    );
}

#[test]
fn a_step_that_erases_everything_and_an_endless_frame_are_refused() {
    let coarse = soft_builder(8, awgn(0.0), 1e-3).step(LlrStep::new(64.0).unwrap());
    let refusal = Experiment::soft(coarse.build().unwrap(), awgn(0.0), 1);
    assert!(matches!(refusal, Err(Error::Channel(_))));
    let erased = bec(1.0 - 1e-9);
    let refusal = Experiment::soft(soft_builder(8, erased, 1e-3).build().unwrap(), erased, 1);
    assert!(matches!(refusal, Err(Error::Codec(codec::Error::ExpectedLength(_)))));
}
