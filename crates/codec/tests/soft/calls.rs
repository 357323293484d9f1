//! What the two ends refuse, and what they tell.

use super::*;

#[test]
fn a_refused_packet_changes_nothing() {
    let (code, mut random) = (builder(20, 1e-6, 1.0).build().unwrap(), Pcg64Mcg::new(1));
    let message = random_bits(20, &mut random);
    let (mut encoder, mut decoder) = (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
    while let Some(packet) = encoder.packet() {
        let llrs: Vec<f64> = packet.iter().map(|sent| gaussian(sent, 0.0, &mut random)).collect();
        let (before, expected) = (format!("{decoder:?}"), llrs.len());
        let position = expected - 1;
        let with_nan = [&llrs[1..], &[f64::NAN]].concat();
        assert_eq!(decoder.receive(&with_nan), Err(Error::NotANumber { position }));
        assert_eq!(
            decoder.receive(&llrs[1..]),
            Err(Error::PacketLength { found: position, expected })
        );
        let message = decoder.receive_steps(&vec![i16::MIN; expected]).unwrap_err().to_string();
        assert!(message.contains("4096") && message.contains("32768"), "{message}");
        assert!(format!("{decoder:?}") == before);
        encoder.feed_back(&decoder.receive(&llrs).unwrap()).unwrap();
    }
    assert_eq!(decoder.receive(&[]), Err(Error::FrameEnded));
    assert!(arrives(&decoder, &message));
}

#[test]
fn a_code_out_of_range_is_refused_with_its_value() {
    let step = |bits| LlrStep::new(bits).unwrap();
    for (builder, words) in [
        (builder(0, 1e-3, 0.0), "from 1 to 100000 bits, not 0"),
        (builder(100_001, 1e-3, 0.0), "not 100001"),
        (builder(100_000, 1e-3, 0.0).step(step(0.0625)), "at least 7.72e-2 bits, not 0.0625"),
        (builder(8, 1e-3, 0.0).max_length(0), "symbols, not 0"),
        (builder(8, 1e-3, 0.0).check_bits(65), "not 65"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(error.to_string().contains(words) && builder.check() == Err(error), "{error}");
    }
    assert!(builder(100_000, 1e-3, 0.0).check_bits(64).check().is_ok());
    assert!([0.0, -1.0, 1.01, f64::NAN].into_iter().all(|trust| Trust::new(trust).is_err()));
    assert!(Encoder::new(&builder(8, 1e-3, 0.0).build().unwrap(), &Bits::zeros(9)).is_err());
}

#[test]
fn a_limit_under_k_gives_the_signs_and_then_zeros() {
    let code = builder(8, 1e-3, 0.0).max_length(3).build().unwrap();
    let decoder = send(&code, &Bits::from_number(0xff, 8), |_, _| -50.0);
    let Some(Outcome::LimitReached(guess)) = decoder.outcome() else { panic!("{decoder:?}") };
    assert_eq!(guess.message.to_string(), "11100000");
    assert!((guess.error_probability - 31.0 / 32.0).abs() < 1e-9);
}

#[test]
fn both_ends_count_the_flips_and_a_restart_is_like_a_new_end() {
    let (code, mut random) = (builder(60, 1e-9, 3.0).build().unwrap(), Pcg64Mcg::new(2));
    let scalar = code.to_builder().without_simd().build().unwrap();
    assert!(scalar == code && code != code.to_builder().check_bits(1).build().unwrap());
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, &Bits::zeros(60)).unwrap(), Decoder::new(&code));
    for frame in 0..40 {
        let (message, mut flips) = (random_bits(60, &mut random), 0);
        encoder.restart_with_key(&message, code.target(), frame).unwrap();
        decoder.restart_with_key(code.target(), frame);
        let mut fresh = Encoder::with_key(&scalar, &message, frame).unwrap();
        while let Some(packet) = encoder.packet() {
            assert_eq!((fresh.packet().as_ref(), encoder.flips()), (Some(&packet), None));
            // Every other frame is far too sure of its first packet, and so has to start again.
            let scale = if frame % 2 == 1 && decoder.rounds() == 0 { 6.0 } else { 1.0 };
            let llrs: Vec<_> =
                packet.iter().map(|sent| scale * gaussian(sent, 0.0, &mut random)).collect();
            let echo = decoder.receive(&llrs).unwrap();
            let symbols = packet.iter().zip(echo.steps());
            flips += symbols
                .filter(|&(sent, &steps)| if sent { steps > 0 } else { steps < 0 })
                .count() as u64;
            encoder.feed_back(&echo).and(fresh.feed_back(&echo)).unwrap();
        }
        assert_eq!(encoder.flips(), Some(flips));
        assert!(frame % 2 == 1 || arrives(&decoder, &message));
        assert!(!arrives(&decoder, &message) || decoder.flips() == Some(flips));
    }
}
