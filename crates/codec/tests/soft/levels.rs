//! An echo of a few levels, and slots.

use super::*;

fn with_levels(builder: CodeBuilder, levels: u64) -> Code {
    builder.echo_levels(EchoLevels::new(levels).unwrap()).build().unwrap()
}

#[test]
fn packed_digits_are_within_two_percent_and_a_byte_of_their_entropy() {
    let mut random = Pcg64Mcg::new(1);
    for levels in (3..=255).step_by(2).chain([2]) {
        for k in [1, 2, 7, 39, 40, 41, 500] {
            let code = with_levels(builder(k, 1e-300, 0.0).step(LlrStep::default()), levels);
            let llrs: Vec<f64> =
                (0..k).map(|_| random.random_range(-0.2..0.2) * levels as f64).collect();
            let echo = Decoder::new(&code).receive(&llrs).unwrap();
            let (bytes, digits) = (echo.to_bytes(), echo.digits().unwrap());
            assert_eq!(bytes.len(), echo.byte_len());
            assert!(8.0 * (bytes.len() - 3) as f64 <= 1.02 * k as f64 * (levels as f64).log2());

            let start = Encoder::new(&code, &random_bits(k, &mut random)).unwrap();
            let [mut direct, mut by_bytes, mut by_digits] = [(); 3].map(|()| start.clone());
            direct.feed_back(&echo).unwrap();
            by_bytes.feed_back_bytes(&bytes).unwrap();
            by_digits.feed_back_digits(&digits).unwrap();
            let state = |end: &Encoder| (end.packet(), end.log_likelihood_ratio(), end.rounds());
            assert!(state(&direct) == state(&by_bytes) && state(&direct) == state(&by_digits));
        }
    }
}

#[test]
fn a_compact_echo_is_bound_to_its_key_its_round_and_its_code() {
    let (base, mut random) = (builder(30, 1e-9, 0.0), Pcg64Mcg::new(2));
    let (code, other) = (with_levels(base, 5), with_levels(base.max_length(100_000), 5));
    let mut encoder = Encoder::with_key(&code, &random_bits(30, &mut random), 7).unwrap();
    let mut decoders =
        [(&code, 7), (&code, 8), (&other, 7)].map(|(code, key)| Decoder::with_key(code, key));
    let mut earlier = Vec::new();
    while let Some(packet) = encoder.packet() {
        let llrs: Vec<f64> = packet.iter().map(|sent| gaussian(sent, 0.0, &mut random)).collect();
        let [right, strangers @ ..] =
            decoders.each_mut().map(|end| end.receive(&llrs).unwrap().to_bytes());
        let mut wrong = [&earlier[..], &strangers, &[[&right[..], &[0]].concat()]].concat();
        wrong.extend((0..right.len()).map(|length| right[..length].to_vec()));
        for bit in 0..8 * right.len() {
            wrong.push(right.clone());
            wrong.last_mut().unwrap()[bit / 8] ^= 1 << (bit % 8);
        }
        let refusal = Err(Error::StrayEcho { packet: decoders[0].rounds() });
        wrong.iter().for_each(|bytes| assert_eq!(encoder.feed_back_bytes(bytes), refusal));
        assert_eq!(decoders[0].last_echo().unwrap().to_bytes(), right);
        encoder.feed_back_bytes(&right).unwrap();
        assert_eq!(encoder.rounds(), decoders[0].rounds());
        earlier.push(right);
    }
    let last = earlier.last().unwrap();
    assert_eq!((last.len(), encoder.verdict(), encoder.flips()), (4, Some(true), None));
    assert_eq!(encoder.feed_back_bytes(last), Err(Error::FrameEnded));
}

#[test]
fn the_verdict_repeats_the_receivers_word_and_right_digits_know_the_message() {
    for (check_bits, told) in [(0, true), (16, false)] {
        let code = with_levels(
            builder(8, 1e-3, 0.0).check_bits(check_bits).step(LlrStep::new(30.0).unwrap()),
            3,
        );
        let mut by_bytes = Encoder::new(&code, &Bits::from_bytes(b"a")).unwrap();
        let mut by_digits = by_bytes.clone();
        let echo =
            Decoder::new(&code).receive(&vec![f64::INFINITY; 8 + check_bits as usize]).unwrap();
        by_bytes.feed_back_bytes(&echo.to_bytes()).unwrap();
        by_digits.feed_back_digits(&echo.digits().unwrap()).unwrap();
        assert_eq!([by_bytes.verdict(), by_digits.verdict()], [Some(told), Some(false)]);
    }
}

/// One frame at 0 dB, whose echoes go back as digits, each of which is wrong with this `probability`.
/// It stops once an end has finished, or the two disagree on the length of a packet.
fn send_with_wrong_digits(code: &Code, key: u64, probability: f64) -> (Encoder, Decoder) {
    let mut random = Pcg64Mcg::new(u128::from(key) << 64);
    let mut encoder = Encoder::with_key(code, &random_bits(48, &mut random), key).unwrap();
    let mut decoder = Decoder::with_key(code, key);
    while let Some(packet) = encoder.packet().filter(|sent| sent.len() == decoder.packet_length()) {
        let llrs = Vec::from_iter(packet.iter().map(|sent| gaussian(sent, 0.0, &mut random)));
        let digits = decoder.receive(&llrs).unwrap().digits().unwrap();
        let harm = |digit: u8| (digit + u8::from(random.random_bool(probability))) % 3;
        encoder.feed_back_digits(&Vec::from_iter(digits.into_iter().map(harm))).unwrap();
    }
    (encoder, decoder)
}

fn advised_code() -> Code {
    with_levels(builder(48, 1e-3, 0.0).check_bits(32).scramble(), 3)
}

fn accepts(decoder: &Decoder) -> bool {
    decoder.outcome().is_some_and(|outcome| outcome.accepted().is_some())
}

#[test]
fn after_wrong_digits_the_last_echo_gives_the_receivers_verdict() {
    let (code, mut random) = (advised_code(), Pcg64Mcg::new(4));
    let (mut misled, mut ended_alone, mut delivered) = (0, 0, 0);
    for key in 0..1000 {
        let (mut encoder, mut decoder) = send_with_wrong_digits(&code, key, 0.01);
        misled += u32::from(encoder.verdict() == Some(true) && !accepts(&decoder));

        // The receiver may be asked at once, and may have no verdict yet.
        let mut asking = encoder.clone();
        let answer = asking.feed_back(&decoder.last_echo().unwrap()).map(|()| asking.verdict());
        let has_an_end_finished = decoder.is_finished() || encoder.packet().is_none();
        assert_eq!(answer.ok().flatten(), has_an_end_finished.then(|| accepts(&decoder)), "{key}");

        // Or it goes on with noise alone, until its own frame ends.
        ended_alone += u32::from(!decoder.is_finished());
        while !decoder.is_finished() {
            let noise =
                (0..decoder.packet_length()).map(|_| gaussian(false, 0.0, &mut random) - 2.0);
            decoder.receive(&Vec::from_iter(noise)).unwrap();
        }
        encoder.feed_back_bytes(&decoder.last_echo().unwrap().to_bytes()).unwrap();
        assert_eq!((encoder.verdict(), encoder.packet()), (Some(accepts(&decoder)), None), "{key}");
        delivered += u32::from(accepts(&decoder));
    }
    assert!(
        misled > 50 && ended_alone > 50 && delivered > 50,
        "{misled} {ended_alone} {delivered}"
    );
}

#[test]
fn after_digits_a_damaged_or_foreign_last_echo_is_refused() {
    let code = advised_code();
    let last_echo = |key| send_with_wrong_digits(&code, key, 0.0).1.last_echo().unwrap().to_bytes();
    let (mut encoder, right) = (send_with_wrong_digits(&code, 0, 0.0).0, last_echo(0));
    let flipped =
        |bits: u32| (u32::from_be_bytes(right[..].try_into().unwrap()) ^ bits).to_be_bytes();
    let one_or_two_bits = (0..32).flat_map(|high| (0..=high).map(move |low| 1 << high | 1 << low));
    let damaged = one_or_two_bits.map(|bits| flipped(bits).to_vec());
    let refusal = Err(Error::StrayEcho { packet: encoder.rounds() });
    for bytes in damaged.chain((1..100).map(last_echo)).chain([Vec::new()]) {
        assert_eq!(encoder.feed_back_bytes(&bytes), refusal);
    }
    assert_eq!(encoder.feed_back_bytes(&right), Ok(()));
    assert_eq!(encoder.feed_back_bytes(&right), Err(Error::FrameEnded));
    assert_eq!(encoder.verdict(), Some(true));
}

#[test]
fn both_ends_know_the_share_of_symbols_that_were_erased() {
    let code = with_levels(builder(4, 1e-3, 0.0).step(LlrStep::new(4.0).unwrap()), 3);
    let mut encoder = Encoder::new(&code, &Bits::zeros(4)).unwrap();
    let mut decoder = Decoder::new(&code);
    assert_eq!([encoder.erased_share(), decoder.erased_share()], [0.0; 2]);
    encoder.feed_back(&decoder.receive(&[0.0, 0.1, 9.0, -0.1]).unwrap()).unwrap();
    assert_eq!([encoder.erased_share(), decoder.erased_share()], [0.75; 2]);
}

#[test]
fn a_sender_that_ends_while_the_receiver_goes_on_has_no_good_verdict() {
    let code = with_levels(builder(2, 1e-3, 0.0).step(LlrStep::new(8.0).unwrap()).slot(2), 3);
    let mut encoder = Encoder::new(&code, &Bits::zeros(2)).unwrap();
    let mut decoder = Decoder::new(&code);
    // The sender hears of two sure symbols, and the receiver has had none.
    decoder.receive_steps(&[0, 0]).unwrap();
    encoder.feed_back_digits(&[2, 2]).unwrap();
    assert_eq!(encoder.packet().unwrap().len(), decoder.packet_length());
    let agreeing =
        Vec::from_iter(encoder.packet().unwrap().iter().map(|bit| if bit { -1 } else { 1 }));
    encoder.feed_back(&decoder.receive_steps(&agreeing).unwrap()).unwrap();
    assert_eq!(
        (decoder.is_finished(), encoder.verdict(), encoder.rounds()),
        (false, Some(false), 2)
    );
}

#[test]
fn what_is_no_level_is_refused_and_changes_nothing() {
    let code = with_levels(builder(2, 1e-3, 0.0), 2);
    let (mut encoder, mut decoder) =
        (Encoder::new(&code, &Bits::zeros(2)).unwrap(), Decoder::new(&code));
    let mut plain = Encoder::new(&builder(2, 1e-3, 0.0).build().unwrap(), &Bits::zeros(2)).unwrap();
    for (error, words) in [
        (decoder.receive_steps(&[1, 0]).map(drop), "-1 or 1 steps, not 0"),
        (decoder.receive_steps(&[LlrStep::CERTAIN, 1]).map(drop), "not 4096"),
        (encoder.feed_back_digits(&[0, 2]), "from 0 to 1, not 2"),
        (encoder.feed_back_digits(&[0]), "2 symbols, not 1"),
        (plain.feed_back_digits(&[0, 1]), "only a code with echo levels"),
        (builder(2, 1e-3, 0.0).slot(0).check(), "from 1 to 65535 symbols, not 0"),
        (builder(2, 1e-3, 0.0).slot(16).max_length(100).check(), "such as 96, not 100"),
    ] {
        assert!(error.unwrap_err().to_string().contains(words), "{error:?}");
    }
    assert_eq!((encoder.rounds(), decoder.rounds(), decoder.last_echo()), (0, 0, None));
}

#[test]
fn every_packet_is_whole_slots() {
    let mut random = Pcg64Mcg::new(3);
    for (k, slot, limit) in [
        (48, 4, None),
        (50, 16, None),
        (3, 100, None),
        (50, 7, Some(49)),
        (50, 7, Some(56)),
        (300, 65_535, None),
    ] {
        let builder =
            limit.into_iter().fold(builder(k, 1e-9, 0.0).slot(slot), CodeBuilder::max_length);
        for code in [builder.build().unwrap(), with_levels(builder, 3)] {
            let message = random_bits(k, &mut random);
            let (mut encoder, mut decoder) =
                (Encoder::new(&code, &message).unwrap(), Decoder::new(&code));
            while let Some(packet) = encoder.packet() {
                assert_eq!(packet.len() as u64 % slot, 0);
                let llrs: Vec<f64> =
                    packet.iter().map(|sent| gaussian(sent, -4.0, &mut random)).collect();
                encoder.feed_back_bytes(&decoder.receive(&llrs).unwrap().to_bytes()).unwrap();
            }
            assert!(limit.map_or(arrives(&decoder, &message), |limit| decoder.length() == limit));
        }
    }
}

#[test]
fn the_padding_repeats_the_word_and_its_llrs_add_up() {
    let code = builder(3, 1e-3, 0.0).step(LlrStep::new(1.0).unwrap()).slot(8).build().unwrap();
    let message = Bits::from_number(0b011, 3);
    assert_eq!(Encoder::new(&code, &message).unwrap().packet().unwrap().to_string(), "11011011");
    let mut decoder = Decoder::new(&code);
    decoder.receive_steps(&[1, -2, 0, -3, 0, 4, -1, -1]).unwrap();
    // The three bits have -3, -3 and 4 bits of LLR.
    let (guess, right) = (decoder.best_guess(), 8.0 / 9.0 * 8.0 / 9.0 * 16.0 / 17.0);
    assert!(guess.message == message && (guess.error_probability + right - 1.0).abs() < 1e-6);
}
