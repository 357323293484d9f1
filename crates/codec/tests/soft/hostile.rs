//! LLRs that no channel would give end in an outcome, and the two ends stay in step.

use super::*;

type Input = fn(bool, u64, &mut Pcg64Mcg) -> f64;

const INPUTS: [(&str, Input); 9] = [
    ("zeros", |_, _, _| 0.0),
    ("stuck", |_, _, _| 3.0),
    ("noise", |_, _, random| gaussian(random.random(), 0.0, random)),
    ("inverted", |sent, _, random| -gaussian(sent, 3.0, random)),
    ("far too sure", |sent, _, random| 1e3 * gaussian(sent, 0.0, random)),
    ("certain noise", |_, _, random| f64::INFINITY.copysign(random.random::<f64>() - 0.5)),
    ("one wrong infinity", |sent, time, random| match time {
        0 => f64::INFINITY.copysign(f64::from(sent) - 0.5),
        _ => gaussian(sent, 0.0, random),
    }),
    ("any float", |_, _, random| {
        Some(f64::from_bits(random.random())).filter(|llr| !llr.is_nan()).unwrap_or(0.0)
    }),
    ("any size", |sent, _, random| {
        gaussian(sent, 0.0, random) * random.random_range(-8.0..10.0_f64).exp2()
    }),
];

#[test]
fn no_input_panics_hangs_or_passes_a_wrong_frame() {
    let mut random = Pcg64Mcg::new(1);
    for case in 0..360 {
        let k = [1, 2, 7, 40, 130][random.random_range(0..5)];
        let epsilon = [0.49, 1e-3, 1e-12, 1e-300][random.random_range(0..4)];
        let step = [0.05, 0.5, 3.3, LlrStep::MAX][random.random_range(0..4)];
        let builder = builder(k, epsilon, [0.0, 10.0, 1e15][random.random_range(0..3)])
            .step(LlrStep::new(step).unwrap())
            .trust(Trust::new([1.0, 0.5, 1e-300][random.random_range(0..3)]).unwrap())
            .max_length([1, 50, 500][random.random_range(0..3)]);
        let check_bits = [0, 40][case / INPUTS.len() % 2];
        let (code, (name, input)) =
            (builder.check_bits(check_bits).build().unwrap(), INPUTS[case % INPUTS.len()]);
        let message = random_bits(k, &mut random);
        let outcome = send(&code, &message, |sent, time| input(sent, time, &mut random)).outcome();
        let is_wrong = outcome.as_ref().unwrap().accepted().is_some_and(|guess| *guess != message);
        assert!(!is_wrong || check_bits == 0, "case {case}, {name}");
    }
}

#[test]
fn a_dead_line_reaches_the_default_limit() {
    let code = builder(1000, 2_f64.powi(-20), 0.0).build().unwrap();
    let decoder = send(&code, &Bits::zeros(1000), |_, _| 0.0);
    assert_eq!(decoder.length(), 64 * (1000 + 20 + 64));
    assert!(matches!(decoder.outcome(), Some(Outcome::LimitReached(_))));
}

/// The receiver refutes, with certainty, whatever the leader is about to confirm.
#[test]
fn a_frame_that_keeps_losing_its_message_is_given_up() {
    let code = builder(4, 1e-300, 1e4).build().unwrap();
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, &Bits::zeros(4)).unwrap(), Decoder::new(&code));
    let mut steps = vec![20; 4];
    loop {
        encoder.feed_back(&decoder.receive_steps(&steps).unwrap()).unwrap();
        let Some(packet) = encoder.packet() else { break };
        // One symbol is for the leader and the next for all others, so nothing is left.
        let sign = |(position, bit)| if bit == (position == 0) { -1 } else { 1 };
        steps = packet.iter().enumerate().map(|symbol| sign(symbol) * LlrStep::CERTAIN).collect();
    }
    assert!(matches!(decoder.outcome(), Some(Outcome::UnusedIndex(_))));
    assert_eq!((decoder.rounds(), encoder.verdict()), (7, Some(false)));
}
