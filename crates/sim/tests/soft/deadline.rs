//! The FER under a deadline, and the trust that suits one.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use codec::soft::{CodeBuilder, Trust};
use sim::soft_channel::Cell;
use sim::{Channel, Estimate, Simulator};

use crate::channels::{awgn, bec, rayleigh, soft_builder};
use crate::common::run;
use crate::counts::assert_counts_agree;
use crate::{bsc, each_channel, over, trip};

fn trusting(code: CodeBuilder, trust: f64) -> CodeBuilder {
    code.trust(Trust::new(trust).unwrap())
}

/// Within 4 standard errors, which are under 10%.
#[track_caller]
fn assert_near(fer: Estimate, truth: f64) {
    let error = fer.standard_error.unwrap();
    assert!((fer.mean - truth).abs() < 4.0 * error && error < 0.1 * truth, "{fer:?}, {truth:e}");
}

/// The FER of one bit that is repeated until its odds are `epsilon` or the deadline comes.
fn walk(channel: Channel, epsilon: f64, deadline: u64) -> f64 {
    let channel = channel.quantize(channel.default_step().unwrap()).unwrap();
    let doubt = |sum: i32| 1.0 / (1.0 + (f64::from(sum.abs()) * channel.step().bits()).exp2());
    let mut sums = BTreeMap::from([(0, 1.0)]);
    for _ in 0..deadline {
        for (sum, mass) in std::mem::take(&mut sums) {
            for (steps, chance) in channel.cells().iter().flat_map(Cell::outputs) {
                let moved = if doubt(sum) <= epsilon { sum } else { sum + i32::from(steps) };
                *sums.entry(moved).or_default() += mass * chance;
            }
        }
    }
    sums.iter().map(|(&sum, mass)| mass * doubt(sum)).sum()
}

#[test]
fn one_bit_matches_the_exact_walk() {
    for (channel, trust) in [(bsc(0.05), 0.6), (awgn(4.0), 1.0), (rayleigh(6.0), 0.5)] {
        let code = trusting(soft_builder(1, channel, 1e-30).max_length(12), trust);
        let tally = run(&over(channel, code), 1000);
        assert!(tally.is_weighted());
        assert_near(tally.fer(), walk(channel, 1e-30, 12));
    }
}

/// With no symbol wasted, a frame has one bit left to guess for each of the K that did not arrive.
#[test]
fn erasures_match_the_binomial_tail() {
    let (n, erasure) = (60, 0.4_f64);
    let ways = |arrived| (0..arrived).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
    let chance =
        |arrived| ways(arrived) * (1.0 - erasure).powi(arrived) * erasure.powi(n - arrived);
    for k in [1, 12] {
        let truth = (0..k).map(|arrived| chance(arrived) * (1.0 - 0.5_f64.powi(k - arrived))).sum();
        let code = soft_builder(k as usize, bec(erasure), 1e-3).max_length(n as u64);
        assert_near(run(&over(bec(erasure), code), 1000).fer(), truth);
    }
}

#[test]
fn the_weighted_fer_agrees_with_the_counted_errors() {
    for (channel, trust) in each_channel().into_iter().zip([0.7, 1.0, 0.6, 1.0]) {
        let code = soft_builder(6, channel, 1e-4).round_trip(trip(2.0)).max_length(17);
        let tally = run(&over(channel, trusting(code, trust)), 3000);
        assert!(tally.is_weighted() && tally.errors() > 60, "{channel}: {}", tally.errors());
        assert_counts_agree(&tally);
    }
}

/// A separate program that follows only the histogram has 8.5e-8 and 91.3 symbols at a trust of 0.51.
#[test]
fn the_chosen_trust_beats_the_union_bound() {
    let code = soft_builder(64, awgn(4.0), 1e-10).max_length(128);
    let tally = run(&over(awgn(4.0), code.trust(chosen(code, awgn(4.0)))), 1000);
    assert!(tally.fer().mean < 1.15e-7 && tally.length().mean < 93.0);
}

fn chosen(code: CodeBuilder, channel: Channel) -> Trust {
    let (simulator, code) = (Simulator::new(None).unwrap(), code.build().unwrap());
    simulator.choose_trust(&code, channel, || ControlFlow::Continue(())).unwrap().unwrap()
}

#[test]
fn the_trust_is_full_where_less_gains_nothing() {
    let code = |channel| soft_builder(8, channel, 1e-3);
    for (channel, code) in [
        (awgn(0.0), code(awgn(0.0))),
        (bsc(0.05), code(bsc(0.05)).max_length(60)),
        (bsc(0.05), code(bsc(0.05)).max_length(5)),
        (bec(0.5), code(bec(0.5)).max_length(24)),
    ] {
        assert_eq!(chosen(code, channel), Trust::default(), "{channel}");
    }
}

#[test]
fn the_choice_can_be_interrupted() {
    let code = soft_builder(5000, awgn(0.0), 1e-9).max_length(11_000).build().unwrap();
    let choice =
        Simulator::new(None).unwrap().choose_trust(&code, awgn(0.0), || ControlFlow::Break(()));
    assert_eq!(choice, Ok(None));
}
