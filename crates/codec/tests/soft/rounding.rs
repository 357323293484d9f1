//! The steps that a decoder gives to LLRs.

use std::f64::consts::LN_2;

use super::*;

fn three_levels(builder: CodeBuilder, step: f64) -> Code {
    builder
        .step(LlrStep::new(step).unwrap())
        .echo_levels(EchoLevels::new(3).unwrap())
        .build()
        .unwrap()
}

#[test]
fn whole_steps_stay_as_they_are_and_less_than_a_step_is_erased() {
    let code = builder(200, 1e-3, 0.0).step(LlrStep::new(0.3).unwrap()).build().unwrap();
    let steps: Vec<i16> = (-100..100).map(|steps| steps * 7).collect();
    for precision in [|llr: f64| llr, |llr| f64::from(llr as f32)] {
        let llrs: Vec<f64> =
            steps.iter().map(|&steps| precision(f64::from(steps) * 0.3 * LN_2)).collect();
        assert_eq!(Decoder::new(&code).receive(&llrs).unwrap().steps(), steps);
    }
    assert_eq!(Decoder::new(&code).receive(&[0.29 * LN_2; 200]).unwrap().steps(), [0; 200]);
}

#[test]
fn hard_decisions_within_a_hundredth_of_a_step_arrive_as_soon_as_whole_steps() {
    let (step, mut random) = (3.46, Pcg64Mcg::new(1));
    let code = three_levels(builder(100, 1e-6, 0.0), step);
    for _ in 0..20 {
        let (message, seed) = (random_bits(100, &mut random), random.random());
        let length = |share: f64| {
            let (mut noise, llr) = (Pcg64Mcg::new(seed), share * step * LN_2);
            let decoder =
                send(
                    &code,
                    &message,
                    |sent, _| if sent ^ noise.random_bool(0.085) { -llr } else { llr },
                );
            assert!(arrives(&decoder, &message));
            decoder.length()
        };
        assert!(length(0.99) <= length(1.0) + 4);
    }
}

#[test]
fn sure_llrs_arrive_wherever_they_are_clipped() {
    let (code, mut random) = (three_levels(builder(100, 1e-3, 0.0), 256.0), Pcg64Mcg::new(1));
    for clip in [20.0, 30.0, 100.0, 1e300] {
        let message = random_bits(100, &mut random);
        let sure = |sent| if sent { -clip } else { clip };
        let decoder =
            send(&code, &message, |sent, _| if random.random_bool(0.3) { 0.0 } else { sure(sent) });
        assert!(arrives(&decoder, &message) && decoder.length() < 180, "{clip}");
    }
}

/// With one bit whose first symbol has a whole step, the rest of the frame is a confirmation.
#[test]
fn a_confirmation_ends_on_the_symbol_at_which_the_llrs_meet_the_target() {
    let code = three_levels(builder(1, 1e-3, 0.0), 3.0);
    for llr in [0.11, 0.7, 1.3, 2.0] {
        let (mut encoder, mut decoder) =
            (Encoder::new(&code, &Bits::zeros(1)).unwrap(), Decoder::new(&code));
        let mut evidence = 0.0;
        while let Some(packet) = encoder.packet() {
            assert!(evidence < 999_f64.ln(), "{llr}");
            let size = if decoder.rounds() == 0 { 3.0 * LN_2 } else { llr };
            evidence += size * packet.len() as f64;
            let llrs: Vec<f64> =
                packet.iter().map(|sent| if sent { -size } else { size }).collect();
            encoder.feed_back(&decoder.receive(&llrs).unwrap()).unwrap();
        }
        assert!(evidence >= 999_f64.ln() && encoder.verdict() == Some(true), "{llr}");
    }
}

#[test]
fn the_copies_of_a_bit_are_rounded_as_their_sum() {
    let code = three_levels(builder(1, 1e-9, 0.0).slot(10), 1.0);
    let echo = Decoder::new(&code).receive(&[0.68 * LN_2; 10]).unwrap();
    assert_eq!(echo.steps().iter().sum::<i16>(), 6);
}

#[test]
fn a_carry_that_is_no_number_is_refused() {
    let mut decoder = Decoder::new(&builder(4, 1e-3, 0.0).build().unwrap());
    assert_eq!(decoder.set_carry(f64::INFINITY), Err(Error::Carry(f64::INFINITY)));
    assert!(decoder.set_carry(f64::NAN).is_err() && decoder.carry() == 0.0);
}
