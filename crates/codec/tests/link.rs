//! Both ends over a channel, and the decoder alone on hostile input.

use bsc_channel::{FlipProbability, Noise};
use codec::{
    Bits, Bsc, Code, CodeBuilder, Decoder, Encoder, Engine, Error, ErrorTarget, Outcome, Phase,
    Prior,
};
use partition::{Exhaustive, Partition, Sed, Top};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

fn builder(k: usize, p: f64, epsilon: f64) -> CodeBuilder {
    Code::builder(k, Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap())
}

/// Each engine that is quick at this K, with and without the systematic phase.
fn codes(k: usize, p: f64, epsilon: f64) -> Vec<Code> {
    let mut engines = vec![Engine::Levels];
    engines.extend(
        (k as f64 <= 4100.0 * Bsc::new(p).unwrap().capacity() || k <= 8).then_some(Engine::Groups),
    );
    engines
        .extend((k <= 8).then(|| [Engine::dense(Top), Engine::dense(Sed)]).into_iter().flatten());
    engines.extend((k <= 3).then(|| Engine::dense(Exhaustive)));
    let both = |engine| {
        let builder = builder(k, p, epsilon).engine(engine);
        [builder.clone(), builder.without_systematic_phase()]
    };
    engines.into_iter().flat_map(both).map(|builder| builder.build().unwrap()).collect()
}

/// A random message, all zeros and all ones.
fn messages(k: usize, random: &mut Pcg64Mcg) -> [Bits; 3] {
    [0.5, 0.0, 1.0].map(|density| (0..k).map(|_| random.random_bool(density)).collect())
}

fn send(code: &Code, message: &Bits, mut channel: impl FnMut(bool) -> bool) -> Decoder {
    let (mut encoder, mut decoder) = (Encoder::new(code, message).unwrap(), Decoder::new(code));
    while let Some(sent) = encoder.symbol() {
        assert!(!decoder.is_finished());
        let received = channel(sent);
        encoder.feed_back(received);
        decoder.receive(received);
    }
    decoder
}

fn assert_round_trips(k: usize, p: f64, epsilon: f64) {
    let mut random = Pcg64Mcg::new(k as u128);
    for code in codes(k, p, epsilon) {
        for message in messages(k, &mut random) {
            let decoder = send(&code, &message, |sent| sent ^ random.random_bool(p));
            let Some(Outcome::Decoded(guess)) = decoder.outcome() else {
                panic!("K = {k}, p = {p}")
            };
            assert!(guess.message == message, "K = {k}, p = {p}, {:?}", code.engine());
            assert!(guess.error_probability <= epsilon);
        }
    }
}

#[test]
fn messages_round_trip_across_word_and_float_boundaries() {
    let ks = [1, 2, 3, 8, 767, 768, 769, 2000, 100_000].into_iter();
    for k in ks.chain(53..=65).chain(127..=129).chain(1023..=1031) {
        assert_round_trips(k, 0.11, 1e-12);
    }
}

#[test]
fn messages_round_trip_at_extreme_parameters() {
    for (k, p, epsilon) in
        [(4, 0.49, 1e-9), (1200, 0.4, 1e-9), (64, 0.05, 1e-100), (8, 0.2, 1e-300)]
    {
        assert_round_trips(k, p, epsilon);
    }
    for (k, p) in [(1, 1e-12), (8, 1e-12), (2000, 1e-12), (2000, 1e-50), (20_000, 1e-3)] {
        assert_round_trips(k, p, 1e-100);
    }
}

#[test]
fn a_frame_survives_a_burst_that_the_design_all_but_rules_out() {
    let mut random = Pcg64Mcg::new(1);
    for (k, p, burst) in [(3000, 0.11, 3000), (3000, 0.11, 3400), (900, 1e-9, 40), (60, 0.11, 60)] {
        for engine in
            [Engine::Levels, Engine::Groups].into_iter().take(if k < 1000 { 2 } else { 1 })
        {
            let code = builder(k, p, 1e-300).engine(engine).max_length(1_000_000).build().unwrap();
            let [message, ..] = messages(k, &mut random);
            let mut time = 0..;
            let decoder = send(&code, &message, |sent| sent ^ (time.next() < Some(burst)));
            let outcome = decoder.outcome().unwrap();
            assert!(outcome.guess().message == message, "K = {k}, p = {p}, burst of {burst}");
        }
    }
}

#[test]
fn any_received_sequence_ends_in_a_typed_outcome() {
    let mut random = Pcg64Mcg::new(2);
    let sequences: [fn(u64, f64) -> bool; 8] = [
        |_, _| false,
        |_, _| true,
        |t, _| t % 2 == 0,
        |t, _| t / 300 % 2 == 0,
        |t, _| t < 3500,
        |_, u| u < 0.5,
        |_, u| u < 0.05,
        |_, u| u < 0.95,
    ];
    for (k, p) in
        [(1, 0.11), (3, 0.3), (8, 1e-12), (70, 0.11), (300, 1e-50), (3000, 0.3), (9000, 1e-12)]
    {
        for (code, sequence) in
            codes(k, p, 1e-6).iter().flat_map(|code| sequences.map(|s| (code, s)))
        {
            let mut decoder = Decoder::new(code);
            for t in 0..code.max_length() + 50 {
                decoder.receive(sequence(t, random.random()));
                assert!(decoder.imbalance().abs() <= 1.0 + 1e-12);
            }
            assert!(decoder.length() <= code.max_length() && decoder.entropy() >= 0.0);
            let outcome = decoder.outcome().unwrap();
            assert_eq!(outcome.guess().message.len(), k);
            assert!((0.0..=1.0).contains(&outcome.guess().error_probability));
        }
    }
}

#[test]
fn whatever_is_decoded_is_a_message_that_fits_the_received_symbols() {
    let mut random = Pcg64Mcg::new(3);
    for (k, ones) in [(100, 0.5), (100, 0.97), (1500, 0.5), (1500, 0.1), (1500, 0.97)] {
        for code in [builder(k, 0.11, 1e-3), builder(k, 0.11, 1e-3).without_systematic_phase()] {
            let code = code.build().unwrap();
            for _ in 0..20 {
                let received: Bits = (0..code.max_length())
                    .map(|t| random.random_bool(if t < 2 * k as u64 { ones } else { 0.3 }))
                    .collect();
                let mut decoder = Decoder::new(&code);
                decoder.receive_block(&received);
                let mut encoder = Encoder::new(&code, &decoder.best_guess().message).unwrap();
                encoder.feed_back_block(&received);
                assert!(encoder.log_likelihood_ratio() >= 999_f64.log2());
            }
        }
    }
}

#[test]
fn the_limit_ends_a_frame_with_the_best_guess() {
    let message = Bits::from_bytes(&[0xA5, 0xFF]);
    for (limit, expected, rho) in
        [(8, [0xA5, 0x00], 0.9_f64.powi(8) / 256.0), (16, [0xA5, 0xFF], 0.9_f64.powi(16))]
    {
        let code = builder(16, 0.1, 1e-6).max_length(limit).build().unwrap();
        let decoder = send(&code, &message, |sent| sent);
        let Some(Outcome::LimitReached(guess)) = decoder.outcome() else { panic!("limit {limit}") };
        assert_eq!((decoder.length(), guess.message.to_bytes()), (limit, expected.to_vec()));
        assert!((guess.error_probability - (1.0 - rho)).abs() < 1e-12);
    }
}

#[test]
fn a_clean_channel_ends_with_the_systematic_phase() {
    for code in codes(8, 1e-6, 1e-3).iter().filter(|code| code.is_systematic()) {
        assert_eq!(send(code, &Bits::from_bytes(b"z"), |sent| sent).length(), 8);
    }
}

#[test]
fn the_systematic_phase_is_the_same_in_a_block_and_hands_over_smoothly() {
    let code = builder(100, 0.11, 1e-6).build().unwrap();
    let [message, ..] = messages(100, &mut Pcg64Mcg::new(4));
    let noise = || Noise::new(FlipProbability::new(0.11).unwrap(), Pcg64Mcg::new(5));
    let (mut encoder, mut decoder) = (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
    let (mut in_block, mut single) = (encoder.clone(), noise());
    let (mut block, mut words) = (Bits::default(), noise());
    block.fill(100, |count| words.flips(count));
    block.xor(in_block.systematic_block().unwrap());
    in_block.feed_back_block(&block);

    for t in 0..100 {
        assert_eq!(decoder.phase(), Phase::Systematic);
        let partition = Partition::from_groups(decoder.groups()).unwrap();
        assert!(
            (partition.weighted_drift(code.channel()) - code.channel().capacity()).abs() < 1e-3
        );
        let received = single.transmit(encoder.symbol().unwrap());
        let (entropy, log_ratio) = (decoder.entropy(), encoder.log_likelihood_ratio());
        let likelihood: f64 = if Some(received) == message.get(t) { 0.89 } else { 0.11 };
        encoder.feed_back(received);
        decoder.receive(received);
        assert!((entropy - decoder.entropy() - code.channel().capacity()).abs() < 1e-9);
        assert!(
            (encoder.log_likelihood_ratio() - log_ratio - (2.0 * likelihood).log2()).abs() < 1e-4
        );
    }
    assert_eq!(decoder.phase(), Phase::Communication);
    assert_eq!(in_block.log_likelihood_ratio(), encoder.log_likelihood_ratio());
}

#[test]
fn codes_and_messages_past_the_limits_are_refused() {
    let refusal = |builder: CodeBuilder| builder.build().unwrap_err().to_string();
    let usual = |k| builder(k, 0.1, 1e-3);
    let (channel, target) = (Bsc::new(0.1).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let prior =
        |size| Code::builder_for_prior(Prior::new(&vec![1.0; size]).unwrap(), channel, target);
    for (builder, expected) in [
        (usual(0), "from 1 to 10000000 bits, not 0"),
        (usual(2501).engine(Engine::Groups), "up to 2500, not 2501; use the levels"),
        (usual(21).engine(Engine::dense(Top)), "up to 20, not 21"),
        (usual(5).engine(Engine::dense(Exhaustive)), "up to 16 messages, not 32"),
        (usual(8).max_length(0), "not 0"),
        (builder(1_000_000, 0.49, 1e-3), "about 3.5e9 symbols"),
        (builder(1000, 0.49, 1e-3).engine(Engine::Groups), "not 3.5e6"),
        (builder(8, 1e-60, 1e-3), "not 1e-60; use the groups"),
        (prior(3).engine(Engine::Levels), "use the dense engine"),
        (prior((1 << 20) + 1), "not 1048577"),
    ] {
        let message = refusal(builder);
        assert!(message.contains(expected), "{message}");
    }
    let wrong_length = Encoder::new(&usual(8).build().unwrap(), &Bits::zeros(9)).unwrap_err();
    assert_eq!(wrong_length, Error::Belief(posterior::Error::WordLength { found: 9, expected: 8 }));
    assert!(Encoder::new(&prior(3).build().unwrap(), &Bits::from_number(3, 2)).is_err());
}
