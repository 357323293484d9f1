//! No simulated code is shorter than the tight converse at the FER that it has.

mod common;

use std::ops::ControlFlow;

use codec::{Bsc, CodeBuilder, Engine, ErrorTarget, RoundTrip};
use common::{HALF, builder, experiment, run};
use partition::{Exhaustive, Sed, Top};
use sim::{Simulator, StopRule};

const RULES: [StopRule; 3] = [StopRule::Standard, StopRule::Randomized, StopRule::Calibrated];

/// The values of p and of ε.
type Grid = (&'static [f64], &'static [f64]);
const WIDE: Grid = (&[0.02, HALF, 0.25], &[0.1, 1e-3, 1e-12]);
/// For the slow engines.
const NARROW: Grid = (&[0.02, HALF], &[0.1, 1e-4]);

/// Holds each stopping rule against the bound, within four standard errors of the length and of the
/// FER. The bound is nearly met somewhere, so that one which is too high would fail.
fn check(sizes: &[usize], grid: Grid, scheme: impl Fn(CodeBuilder) -> CodeBuilder) {
    let simulator = Simulator::new(None).unwrap();

    let mut least_gap = f64::INFINITY;
    for (p, epsilon) in grid.0.iter().flat_map(|&p| grid.1.iter().map(move |&it| (p, it))) {
        for (&k, rule) in sizes.iter().flat_map(|k| RULES.map(|rule| (k, rule))) {
            let experiment = experiment(scheme(builder(k, p, epsilon)));
            let tuning = simulator.tune(&experiment, rule, || ControlFlow::Continue(()));
            let tally = run(&experiment.stopping_at(tuning.unwrap().unwrap().thresholds), 4000);
            let [length, fer] =
                [tally.length(), tally.fer()].map(|it| it.mean + 4.0 * it.standard_error.unwrap());
            let (channel, target) = (Bsc::new(p).unwrap(), ErrorTarget::new(fer).unwrap());
            let bound = bounds::tight_converse(k as u64, &channel, target).unwrap();
            let point = format!("K = {k}, p = {p}, ε = {epsilon}, {rule:?}");
            assert!(bound <= length * (1.0 + 1e-9), "{point}: {length} is under {bound}");
            least_gap = least_gap.min(tally.length().mean - bound);
        }
    }
    assert!(least_gap < 0.05, "the nearest point is {least_gap} symbols above the bound");
}

#[test]
fn levels_stays_above_the_tight_converse() {
    check(&[1, 2, 5, 24], WIDE, |code| code);
    check(&[1, 5], NARROW, CodeBuilder::without_systematic_phase);
}

#[test]
fn packets_stays_above_the_tight_converse() {
    let packets = |round_trip| Engine::Packets(RoundTrip::new(round_trip).unwrap());
    check(&[1, 12], NARROW, |code| code.engine(packets(0.0)));
    check(&[1, 4], NARROW, |code| code.engine(packets(3.0)));
}

#[test]
fn groups_stays_above_the_tight_converse() {
    check(&[1, 6], NARROW, |code| code.engine(Engine::Groups));
}

#[test]
fn dense_stays_above_the_tight_converse_under_each_rule() {
    check(&[1, 3], NARROW, |code| code.engine(Engine::dense(Top)));
    check(&[1, 3], NARROW, |code| code.engine(Engine::dense(Sed)));
    check(&[1, 2], NARROW, |code| code.engine(Engine::dense(Exhaustive)));
}
