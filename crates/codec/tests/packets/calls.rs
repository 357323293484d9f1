//! Packets and single symbols are two views of one frame, and bad calls change nothing.

use codec::{Error, Outcome, Prior};
use partition::Sed;

use super::*;

fn every_engine() -> impl Iterator<Item = CodeBuilder> {
    let packets = [0.0, 50.0].map(|r| Engine::Packets(RoundTrip::new(r).unwrap()));
    [Engine::Levels, Engine::Groups, Engine::dense(Sed)].into_iter().chain(packets).flat_map(
        |engine| {
            let builder = builder(9, 0.11, 1e-6, 0.0).engine(engine);
            [builder.clone(), builder.without_systematic_phase()]
        },
    )
}

#[test]
fn packets_and_single_symbols_give_the_same_frame() {
    let mut random = Pcg64Mcg::new(1);
    let limited = |builder: CodeBuilder| [5, 9, 14, 1000].map(|n| builder.clone().max_length(n));
    for code in every_engine().flat_map(limited).map(|builder| builder.build().unwrap()) {
        for _ in 0..20 {
            let message = random_bits(9, 0.5, &mut random);
            let (mut encoder, mut decoder) =
                (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
            let (mut by_symbol, mut symbol_decoder, mut rounds) =
                (encoder.clone(), decoder.clone(), 0);
            while let Some(sent) = encoder.packet() {
                let mut received = random_bits(sent.len(), 0.11, &mut random);
                received.xor(&sent);
                for (position, symbol) in received.iter().enumerate() {
                    let left = sent.len() - position;
                    assert_eq!(by_symbol.symbol(), sent.get(position));
                    assert_eq!(by_symbol.packet(), Some(sent.slice(position, left)));
                    assert_eq!(
                        (symbol_decoder.packet_length(), symbol_decoder.rounds()),
                        (left, rounds)
                    );
                    by_symbol.feed_back(symbol);
                    symbol_decoder.receive(symbol);
                }
                encoder.feed_back_packet(&received).unwrap();
                decoder.receive_packet(&received).unwrap();
                rounds += 1;
            }
            assert!(decoder.outcome().is_some() && decoder.length() <= code.max_length());
            assert_eq!(decoder.outcome(), symbol_decoder.outcome());
            assert_eq!(
                (decoder.rounds(), decoder.packet_length(), by_symbol.packet()),
                (rounds, 0, None)
            );
        }
    }
}

#[test]
fn a_packet_of_the_wrong_length_is_refused_and_changes_nothing() {
    let message = Bits::from_number(300, 9);
    for code in every_engine().map(|builder| builder.build().unwrap()) {
        let (mut encoder, mut decoder) =
            (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
        while let Some(packet) = encoder.packet() {
            let expected = packet.len();
            for found in [0, expected - 1, expected + 1] {
                let refusal = Err(Error::PacketLength { found, expected });
                assert_eq!(encoder.feed_back_packet(&Bits::zeros(found)), refusal);
                assert_eq!(decoder.receive_packet(&Bits::zeros(found)), refusal);
            }
            encoder.feed_back_packet(&packet).unwrap();
            decoder.receive_packet(&packet).unwrap();
        }
        assert_eq!(encoder.feed_back_packet(&Bits::zeros(1)), Err(Error::FrameEnded));
        assert_eq!(decoder.receive_packet(&Bits::zeros(1)), Err(Error::FrameEnded));
        let undisturbed = send(&code, &message, 0.0, &mut Pcg64Mcg::new(1));
        assert_eq!(
            (decoder.outcome(), decoder.length()),
            (undisturbed.outcome(), undisturbed.length())
        );
    }
}

#[test]
fn a_restart_follows_its_own_target() {
    let mut random = Pcg64Mcg::new(2);
    for uniform in [false, true] {
        let code = |epsilon| {
            let builder = builder(300, 0.11, epsilon, 5.0).max_length(100_000);
            if uniform { builder.without_systematic_phase() } else { builder }.build().unwrap()
        };
        let message = random_bits(300, 0.5, &mut random);
        let (mut encoder, mut decoder) =
            (Encoder::new(&code(0.1), &message).unwrap(), Decoder::new(&code(0.1)));
        for epsilon in [1e-200, 1e-9, 1e-9] {
            encoder.restart(&message, ErrorTarget::new(epsilon).unwrap()).unwrap();
            decoder.restart(ErrorTarget::new(epsilon).unwrap());
            let fresh = send(&code(epsilon), &message, 0.11, &mut random.clone());
            while let Some(mut packet) = encoder.packet() {
                packet.xor(&random_bits(packet.len(), 0.11, &mut random));
                encoder.feed_back_packet(&packet).unwrap();
                decoder.receive_packet(&packet).unwrap();
            }
            assert!(
                matches!(decoder.outcome(), Some(Outcome::Decoded(guess)) if guess.message == message)
            );
            assert_eq!((decoder.outcome(), decoder.rounds()), (fresh.outcome(), fresh.rounds()));
        }
    }
}

#[test]
fn choices_past_the_limits_are_refused() {
    for round_trip in [-1.0, f64::NAN, f64::INFINITY] {
        let message = RoundTrip::new(round_trip).unwrap_err().to_string();
        assert!(message.contains(&format!("from 0 to 1e15 symbol times, not {round_trip:?}")));
    }
    let (channel, target) = (Bsc::new(0.1).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let prior = Code::builder_for_prior(Prior::new(&[1.0, 2.0]).unwrap(), channel, target);
    for (builder, expected) in [
        (builder(1_000_001, 0.1, 1e-3, 0.0), "up to 1000000, not 1000001"),
        (builder(8, 0.46, 1e-3, 0.0), "to 0.45, not 0.46"),
        (builder(8, 1e-60, 1e-3, 0.0), "not 1e-60"),
        (prior.engine(Engine::Packets(RoundTrip::default())), "use the dense engine"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
