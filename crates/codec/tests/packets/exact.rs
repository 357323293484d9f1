//! Every message is followed by an encoder of its own, and Bayes' rule is applied in integers.
//!
//! With p = 1/8 a message that has agreed with a received symbols has a weight of 7^a.

use num_bigint::BigUint;

use super::*;

/// `part / whole` rounded down to 60 significant bits or more.
fn ratio(part: &BigUint, whole: &BigUint) -> f64 {
    let shift = whole.bits() - part.bits() + 62;
    u64::try_from((part << shift) / whole).unwrap() as f64 * 0.5_f64.powi(shift as i32)
}

#[test]
fn the_error_probability_is_never_under_the_exact_one() {
    let mut random = Pcg64Mcg::new(1);
    for case in 0..120 {
        let (k, epsilon) = (1 + case % 8, [1e-2, 1e-9, 1e-40][case % 3]);
        let builder = builder(k, 0.125, epsilon, [0.0, 1.0, 10.0, 100.0, 1e4][case % 5]);
        let code = if case % 7 < 2 { builder.without_systematic_phase() } else { builder };
        let code = code.build().unwrap();
        let encoder = |number| Encoder::new(&code, &Bits::from_number(number, k)).unwrap();
        let mut encoders: Vec<Encoder> = (0..1 << k).map(encoder).collect();
        let mut weights = vec![BigUint::from(1_u8); 1 << k];
        let (mut decoder, truth) = (Decoder::new(&code), random.random_range(0..1 << k));

        while let Some(mut received) = encoders[truth].packet() {
            received.xor(&random_bits(received.len(), 0.125, &mut random));
            decoder.receive_packet(&received).unwrap();
            for (encoder, weight) in encoders.iter_mut().zip(&mut weights) {
                let mut flips = encoder.packet().unwrap();
                flips.xor(&received);
                *weight *= BigUint::from(7_u8).pow((flips.len() - flips.count_ones()) as u32);
                encoder.feed_back_packet(&received).unwrap();
            }

            let (guess, total) = (decoder.best_guess(), weights.iter().sum::<BigUint>());
            let weight = &weights[guess.message.to_number() as usize];
            assert_eq!(Some(weight), weights.iter().max(), "case {case}");
            let exact = ratio(&(&total - weight), &total);
            // The lower end allows for the rounding of the last sum, and no more.
            let allowed = exact * (1.0 - 1e-13)..=exact * (1.0 + 1e-4);
            assert!(allowed.contains(&guess.error_probability), "case {case}: {guess:?}, {exact}");
        }
        assert!(decoder.best_guess().error_probability <= epsilon);
    }
}

/// Two messages with one index would send the same symbols ever after, and one of them could not
/// be decoded. So each message takes over a frame that another has led, and must arrive.
#[test]
fn no_two_messages_share_an_index() {
    let mut random = Pcg64Mcg::new(2);
    for case in 0..40 {
        let k = 2 + case % 7;
        let builder = builder(k, 0.125, 1e-20, [0.0, 2.0, 40.0][case % 3]);
        let code = if case % 4 == 0 { builder.without_systematic_phase() } else { builder };
        let (code, mut history) = (code.build().unwrap(), Vec::new());
        let mut common = Decoder::new(&code);
        while history.len() <= case % 5 && !common.error_odds().is_finite() {
            history.push(random_bits(common.packet_length(), 0.5, &mut random));
            common.receive_packet(&history[history.len() - 1]).unwrap();
        }
        for message in (0..1 << k).map(|number| Bits::from_number(number, k)) {
            let (mut encoder, mut decoder) =
                (Encoder::new(&code, &message).unwrap(), common.clone());
            history.iter().for_each(|packet| encoder.feed_back_packet(packet).unwrap());
            while let Some(packet) = encoder.packet() {
                encoder.feed_back_packet(&packet).unwrap();
                decoder.receive_packet(&packet).unwrap();
            }
            assert_eq!(decoder.best_guess().message, message, "case {case}");
        }
    }
}
