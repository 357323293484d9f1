//! The packets engine on its own channel, on better and worse ones, and on any input at all.

use codec::Outcome;
use partition::Partition;

use super::*;

fn assert_decodes(builder: CodeBuilder, actual: f64, frames: usize) {
    let (code, mut random) = (builder.build().unwrap(), Pcg64Mcg::new(1));
    let (k, p) = (code.message_bits(), code.channel().crossover());
    for ones in [0.5, 0.0, 1.0].into_iter().chain([0.5].repeat(frames)).take(frames) {
        let message = random_bits(k, ones, &mut random);
        let Some(Outcome::Decoded(guess)) = send(&code, &message, actual, &mut random).outcome()
        else {
            panic!("not decoded: K = {k}, p = {p}, actually {actual}")
        };
        assert!(guess.message == message, "K = {k}, p = {p}, actually {actual}");
        assert!(guess.error_probability <= code.target().probability());
    }
}

#[test]
fn messages_arrive_across_word_and_count_boundaries() {
    for k in
        [1, 2, 3, 8, 2047, 2048, 5000].into_iter().chain(24..=34).chain(63..=66).chain(127..=129)
    {
        for round_trip in [0.0, 3.0, 1e9] {
            assert_decodes(builder(k, 0.11, 1e-12, round_trip), 0.11, 4);
            assert_decodes(builder(k, 0.11, 1e-12, round_trip).without_systematic_phase(), 0.11, 4);
        }
    }
}

#[test]
fn messages_arrive_at_extreme_parameters() {
    for (k, p, epsilon) in [
        (1_000_000, 0.11, 1e-12),
        (1_000_000, 1e-7, 1e-30),
        (100_000, 1e-3, 1e-300),
        (3000, 0.2, 1e-300),
        (2000, 1e-50, 1e-300),
        (1, 1e-50, 1e-300),
        (300, 0.4, 1e-9),
        (4, 0.45, 1e-9),
    ] {
        for round_trip in [0.0, 100.0] {
            assert_decodes(builder(k, p, epsilon, round_trip), p, 1);
        }
    }
}

#[test]
fn a_better_channel_decodes_at_any_k() {
    for k in [1, 30, 1000, 30_000, 1_000_000] {
        for actual in [0.0, 0.01, 0.09] {
            assert_decodes(builder(k, 0.11, 1e-9, 0.0), actual, if k > 1000 { 1 } else { 10 });
        }
    }
    assert_decodes(builder(3000, 0.4, 1e-9, 10.0).without_systematic_phase(), 0.0, 3);
}

/// From K = 10^4 on, these flips take the message out of the window.
#[test]
fn a_worse_channel_decodes_at_any_k() {
    for (k, frames) in [(30, 100), (1000, 100), (10_000, 10), (300_000, 1)] {
        assert_decodes(builder(k, 0.08, 1e-15, 0.0), 0.1, frames);
        assert_decodes(builder(k, 0.08, 1e-15, 20.0).without_systematic_phase(), 0.1, frames / 2);
    }
    assert_decodes(builder(2000, 0.01, 1e-30, 0.0), 0.08, 5);
    assert_decodes(builder(1000, 1e-50, 1e-300, 0.0), 0.01, 5);
}

#[test]
fn any_received_sequence_ends_in_a_typed_outcome() {
    let mut random = Pcg64Mcg::new(2);
    let sequences: [fn(u64, f64) -> bool; 7] = [
        |_, _| false,
        |_, _| true,
        |t, _| t % 2 == 0,
        |t, _| t / 300 % 2 == 0,
        |_, u| u < 0.5,
        |_, u| u < 0.05,
        |_, u| u < 0.95,
    ];
    for (k, p, epsilon) in [
        (1, 0.11, 1e-6),
        (3, 0.3, 0.4),
        (8, 1e-12, 1e-300),
        (70, 0.11, 1e-100),
        (300, 1e-50, 1e-300),
        (2000, 0.05, 1e-6),
    ] {
        let builders =
            [builder(k, p, epsilon, 0.0), builder(k, p, epsilon, 30.0).without_systematic_phase()];
        for code in builders.map(|builder| builder.build().unwrap()) {
            for sequence in sequences {
                let mut decoder = Decoder::new(&code);
                assert_eq!(decoder.entropy(), k as f64);
                let mut encoder = Encoder::new(&code, &random_bits(k, 0.5, &mut random)).unwrap();
                while let Some(sent) = encoder.packet() {
                    let times = (decoder.length()..).take(sent.len());
                    let received: Bits = times.map(|t| sequence(t, random.random())).collect();
                    encoder.feed_back_packet(&received).unwrap();
                    decoder.receive_packet(&received).unwrap();
                    assert!(decoder.entropy() >= 0.0 && decoder.packet_deficit().is_finite());
                    assert!(!encoder.log_likelihood_ratio().is_nan());
                }
                let guess = decoder.outcome().unwrap().guess().clone();
                assert!(decoder.length() <= code.max_length() && guess.message.len() == k);
                assert!((0.0..=1.0).contains(&guess.error_probability));
            }
        }
    }
}

/// A receiver that refutes every leader makes a frame of so many packets that the decoder keeps
/// only the symbols of the early ones.
#[test]
fn a_frame_of_very_many_packets_decodes_to_a_message_that_fits() {
    let (code, mut random) = (builder(600, 0.3, 1e-60, 0.0).build().unwrap(), Pcg64Mcg::new(3));
    let (mut decoder, mut received) = (Decoder::new(&code), Bits::default());
    while !decoder.is_finished() {
        let refutes = decoder.rounds() < 8000 && decoder.error_odds() < 1e-3;
        let confirms = decoder.rounds() >= 8000 && decoder.error_odds().is_finite();
        let symbol = refutes || !confirms && random.random();
        decoder.receive(symbol);
        received.push(symbol);
    }
    let Some(Outcome::Decoded(guess)) = decoder.outcome() else { panic!("{}", decoder.rounds()) };
    let mut encoder = Encoder::new(&code, &guess.message).unwrap();
    encoder.feed_back_block(&received);
    assert!(decoder.rounds() > 8000 && encoder.log_likelihood_ratio() >= 60.0 * 10_f64.log2());
}

#[test]
fn the_groups_are_the_whole_posterior() {
    let (code, mut random) = (builder(200, 0.11, 1e-6, 1.0).build().unwrap(), Pcg64Mcg::new(4));
    let mut decoder = Decoder::new(&code);
    while decoder.rounds() < 6 {
        decoder.receive_packet(&random_bits(decoder.packet_length(), 0.5, &mut random)).unwrap();
        let groups = decoder.groups();
        let entropy: f64 = groups.iter().map(|group| -group.mass * group.probability.log2()).sum();
        assert!((entropy - decoder.entropy()).abs() < 1e-6);
        Partition::from_groups(groups).unwrap();
    }
}
