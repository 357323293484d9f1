//! Every message is followed by an encoder of its own, and Bayes' rule is applied in integers.
//!
//! With a step of one bit, a symbol of m steps multiplies the weight of those that agree by 2^m.

use num_bigint::BigUint;

use super::*;

fn code(case: usize, k: usize, epsilon: f64) -> Code {
    let builder = builder(k, epsilon, [0.0, 1.0, 10.0, 100.0, 1e4][case % 5]);
    let trust = Trust::new([1.0, 1.0, 0.6, 0.1][case / 3 % 4]).unwrap();
    builder.step(LlrStep::new(1.0).unwrap()).trust(trust).build().unwrap()
}

/// True LLRs in steps, with erasures and now and then a certain symbol.
fn receive(sent: &Bits, largest: i16, random: &mut Pcg64Mcg) -> Vec<i16> {
    let symbol = |sent: bool| {
        let certain = random.random_bool(0.02);
        let size = if certain { LlrStep::CERTAIN } else { random.random_range(0..=largest) };
        let flip = random.random_bool(1.0 / (1.0 + f64::from(size).exp2()));
        if sent != flip { -size } else { size }
    };
    sent.iter().map(symbol).collect()
}

/// `part / whole` rounded down to 60 significant bits or more.
fn ratio(part: &BigUint, whole: &BigUint) -> f64 {
    let shift = whole.bits() - part.bits() + 62;
    libm::scalbn(u64::try_from((part << shift) / whole).unwrap() as f64, -(shift as i32))
}

#[test]
fn the_error_probability_is_never_under_the_exact_one() {
    let mut random = Pcg64Mcg::new(1);
    for case in 0..160 {
        let (k, epsilon) = (1 + case % 8, [1e-2, 1e-9, 1e-40][case % 3]);
        let code = code(case, k, epsilon);
        let encoder = |number| Encoder::new(&code, &Bits::from_number(number, k)).unwrap();
        let mut encoders: Vec<Encoder> = (0..1 << k).map(encoder).collect();
        let mut weights = vec![BigUint::from(1_u8); 1 << k];
        let (mut decoder, truth) = (Decoder::new(&code), random.random_range(0..1 << k));

        while let Some(sent) = encoders[truth].packet() {
            let steps = receive(&sent, [2, 5, 60][case / 7 % 3], &mut random);
            let echo = decoder.receive_steps(&steps).unwrap();
            for (encoder, weight) in encoders.iter_mut().zip(&mut weights) {
                for (sent, &steps) in encoder.packet().unwrap().iter().zip(&steps) {
                    match (sent == (steps < 0), steps.abs()) {
                        (false, LlrStep::CERTAIN) => *weight = BigUint::ZERO,
                        (true, size @ ..LlrStep::CERTAIN) => *weight <<= size,
                        _ => {}
                    }
                }
                encoder.feed_back(&echo).unwrap();
            }

            let (guess, total) = (decoder.best_guess(), weights.iter().sum::<BigUint>());
            let weight = &weights[guess.message.to_number() as usize];
            assert_eq!(Some(weight), weights.iter().max(), "case {case}");
            let leaders = (0..).zip(&encoders).filter(|(_, encoder)| encoder.leads());
            assert!(leaders.map(|(number, _)| number).eq([guess.message.to_number()]));
            let exact = ratio(&(&total - weight), &total);
            // The lower end allows for the rounding of the last sum, and no more. The upper end
            // allows for the bound on what was too light to keep.
            let allowed = exact * (1.0 - 1e-13)..=exact * (1.0 + 1e-4) + 1e-6 * epsilon;
            assert!(allowed.contains(&guess.error_probability), "case {case}: {guess:?}, {exact}");
        }
        assert!(decoder.best_guess().error_probability <= epsilon);
    }
}

/// Two messages with one index would send the same symbols ever after, and one of them could not
/// be decoded. So each message takes over a frame that noise has led, and must arrive.
#[test]
fn no_two_messages_share_an_index() {
    let mut random = Pcg64Mcg::new(2);
    for case in 0..60 {
        let k = 2 + case % 8;
        let (code, mut history) = (code(case, k, 1e-30), Vec::new());
        let mut common = Decoder::new(&code);
        while history.len() <= case % 4 && !common.error_odds().is_finite() {
            let noise = (0..common.packet_length()).map(|_| random.random_range(-3..=3));
            history.push(common.receive_steps(&noise.collect::<Vec<_>>()).unwrap());
        }
        for message in (0..1 << k).map(|number| Bits::from_number(number, k)) {
            let (mut encoder, mut decoder) =
                (Encoder::new(&code, &message).unwrap(), common.clone());
            history.iter().for_each(|echo| encoder.feed_back(echo).unwrap());
            while let Some(packet) = encoder.packet() {
                let steps: Vec<i16> = packet.iter().map(|bit| if bit { -9 } else { 9 }).collect();
                encoder.feed_back(&decoder.receive_steps(&steps).unwrap()).unwrap();
            }
            assert!(arrives(&decoder, &message), "case {case}: {message}");
        }
    }
}
