//! What a finished frame tells each end, against what the channel did.

use std::collections::HashSet;
use std::mem::discriminant;

use super::*;

/// The flips that would have turned the symbols of `message` into those `received`.
fn flips_against(code: &Code, message: &Bits, key: u64, received: &Bits) -> u64 {
    let mut encoder = Encoder::with_key(code, message, key).unwrap();
    let differs = |&symbol: &bool| {
        let sent = encoder.symbol().unwrap();
        encoder.feed_back(symbol);
        sent != symbol
    };
    received.iter().filter(differs).count() as u64
}

/// Runs frames at an actual crossover of `p`, and returns each outcome with its verdict.
fn run(builder: CodeBuilder, p: f64, frames: u64) -> Vec<(Outcome, bool)> {
    let (code, mut random) = (builder.build().unwrap(), Pcg64Mcg::new(1));
    let k = code.message_bits();
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, &Bits::zeros(k)).unwrap(), Decoder::new(&code));
    let frame = |key| {
        let message = random_bits(k, 0.5, &mut random);
        encoder.restart_with_key(&message, code.target(), key).unwrap();
        decoder.restart_with_key(code.target(), key);
        let (received, flips) = send(&mut encoder, &mut decoder, p, &mut random);
        let (outcome, context) = (decoder.outcome().unwrap(), (code.engine(), k, key));
        let arrived = outcome.accepted() == Some(&message);
        assert_eq!(
            (encoder.verdict(), encoder.flips()),
            (Some(arrived), Some(flips)),
            "{context:?}"
        );

        let guess = outcome.guess();
        match decoder.flips() {
            None => assert_eq!(guess.error_probability, 1.0),
            Some(_) if guess.check_holds == Some(false) => {}
            Some(own) => {
                assert_eq!(
                    own,
                    flips_against(&code, &guess.message, key, &received),
                    "{context:?}"
                );
            }
        }
        (outcome, arrived)
    };
    (0..frames).map(frame).collect()
}

#[test]
fn every_engine_knows_its_verdict_and_its_flips_however_the_frame_ends() {
    let dense = [Engine::dense(Top), Engine::dense(Sed)];
    for engine in
        [Engine::Levels, Engine::Groups, packets(0.0), packets(5.0)].into_iter().chain(dense)
    {
        let mut endings = HashSet::new();
        for (bits, limit) in
            [0, 2].into_iter().flat_map(|b| [1, 3, 5, 6, 7, 9, 14, 500].map(|n| (b, n)))
        {
            let builder =
                builder(4, 0.15, 0.2).engine(engine.clone()).check_bits(bits).max_length(limit);
            for builder in [builder.clone(), builder.without_systematic_phase()] {
                let frames = run(builder, 0.2, 150).into_iter();
                endings.extend(frames.map(|(outcome, arrived)| (discriminant(&outcome), arrived)));
            }
        }
        // Decoded and at the limit, each both ways, and a failed check.
        assert_eq!(endings.len(), 5, "{engine:?}");
    }
}

#[test]
fn a_limit_among_rounded_counts_leaves_them_exact() {
    for engine in [Engine::Levels, Engine::Groups, packets(0.0)] {
        let builder = builder(150, 0.05, 1e-3).engine(engine).check_bits(8);
        let frames: Vec<_> = [170, 200, 220, 240]
            .into_iter()
            .flat_map(|limit| run(builder.clone().max_length(limit), 0.05, 60))
            .collect();
        let late = |(outcome, arrived): &(_, bool)| {
            *arrived && matches!(outcome, Outcome::LimitReached(_))
        };
        assert!(frames.iter().any(late) && frames.iter().any(|(_, arrived)| !arrived));
    }
}

/// A channel that is far better folds the message, and one that is far worse loses it.
#[test]
fn packets_count_through_a_fold_and_a_second_attempt() {
    for (k, design, actual) in [(3000, 0.11, 0.0), (3000, 0.11, 0.03), (2000, 0.01, 0.08)] {
        let builder = builder(k, design, 1e-12).engine(packets(0.0)).check_bits(16);
        for builder in [builder.clone(), builder.without_systematic_phase()] {
            assert!(run(builder, actual, 4).iter().all(|&(_, arrived)| arrived));
        }
    }
}

#[test]
fn a_frame_with_a_target_of_its_own_is_counted_with_that_target() {
    let (code, mut random) =
        (builder(60, 0.1, 0.1).engine(packets(9.0)).build().unwrap(), Pcg64Mcg::new(2));
    let (message, target) = (random_bits(60, 0.5, &mut random), ErrorTarget::new(1e-30).unwrap());
    let (mut encoder, mut decoder) = (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
    for _ in 0..20 {
        encoder.restart(&message, target).unwrap();
        decoder.restart(target);
        let (_, flips) = send(&mut encoder, &mut decoder, 0.1, &mut random);
        assert_eq!((encoder.flips(), decoder.flips()), (Some(flips), Some(flips)));
    }
}
