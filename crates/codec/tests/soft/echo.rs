//! The bytes of an echo, and the echoes that an encoder refuses.

use super::*;

#[test]
fn any_steps_survive_their_bytes() {
    let mut random = Pcg64Mcg::new(1);
    for case in 0..300 {
        let (k, largest) = (1 + case % 50, [0, 1, 9, 300, LlrStep::CERTAIN][case % 7 % 5]);
        let mut steps: Vec<i16> = (0..k).map(|_| random.random_range(-largest..=largest)).collect();
        steps[0] = [steps[0], LlrStep::MOST, -LlrStep::CERTAIN][case % 3];
        let code = builder(k, 1e-3, 0.0).build().unwrap();
        let echo = Decoder::with_key(&code, random.random()).receive_steps(&steps).unwrap();
        let bytes = echo.to_bytes();
        assert_eq!((echo.steps(), echo.byte_len()), (&steps[..], bytes.len()));
        assert_eq!(Echo::from_bytes(&bytes), Ok(echo));
    }
}

#[test]
fn an_echo_that_is_damaged_repeated_or_out_of_order_changes_nothing() {
    let (code, mut random) = (builder(30, 1e-9, 0.0).build().unwrap(), Pcg64Mcg::new(2));
    let message = random_bits(30, &mut random);
    let start = Encoder::with_key(&code, &message, 7).unwrap();
    let (mut encoder, mut decoder, mut echoes) =
        (start.clone(), Decoder::with_key(&code, 7), vec![]);
    let mut stranger = Decoder::with_key(&code, 8);
    while let Some(packet) = encoder.packet() {
        let llrs: Vec<f64> = packet.iter().map(|sent| gaussian(sent, -2.0, &mut random)).collect();
        let echo = decoder.receive(&llrs).unwrap();
        encoder.feed_back(&echo).unwrap();
        echoes.push([echo, stranger.receive(&llrs).unwrap()].map(|echo| echo.to_bytes()));
    }

    let mut encoder = start;
    for (round, [right, of_another_key]) in echoes.iter().enumerate() {
        let mut wrong = vec![of_another_key.clone(), [right, &[0][..]].concat()];
        wrong.extend(echoes.iter().map(|[echo, _]| echo.clone()).filter(|echo| echo != right));
        wrong.extend((0..right.len()).map(|length| right[..length].to_vec()));
        for bit in 0..8 * right.len() {
            wrong.push(right.clone());
            wrong.last_mut().unwrap()[bit / 8] ^= 1 << (bit % 8);
        }
        let before = format!("{encoder:?}");
        for bytes in wrong {
            let error = Echo::from_bytes(&bytes).and_then(|echo| encoder.feed_back(&echo));
            let packet = round as u64 + 1;
            assert!(
                [Err(Error::EchoBytes(bytes.len())), Err(Error::StrayEcho { packet })]
                    .contains(&error)
            );
        }
        assert!(format!("{encoder:?}") == before);
        encoder.feed_back(&Echo::from_bytes(right).unwrap()).unwrap();
    }
    assert_eq!(encoder.verdict(), Some(true));
    let last = Echo::from_bytes(&echoes[0][0]).unwrap();
    assert_eq!(encoder.feed_back(&last), Err(Error::FrameEnded));
}

#[test]
fn random_bytes_are_no_echo_for_an_encoder() {
    let (code, mut random) = (builder(3, 1e-3, 0.0).build().unwrap(), Pcg64Mcg::new(3));
    let mut encoder = Encoder::new(&code, &Bits::zeros(3)).unwrap();
    for _ in 0..20_000 {
        let ones = random.random::<f64>();
        let bits: Bits =
            (0..random.random_range(0..200)).map(|_| random.random_bool(ones)).collect();
        assert!(
            Echo::from_bytes(&bits.to_bytes()).and_then(|echo| encoder.feed_back(&echo)).is_err()
        );
    }
}
