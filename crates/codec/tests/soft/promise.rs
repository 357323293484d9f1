//! FER ≤ ε for true LLRs, counted through the decoder's own rounding.

use std::f64::consts::LN_2;

use rand::seq::IndexedRandom;

use super::*;

/// A code, and a channel whose true LLRs have a few sizes.
#[derive(Clone, Debug)]
struct Point {
    k: usize,
    epsilon: f64,
    step: f64,
    levels: Option<u64>,
    slot: u64,
    round_trip: f64,
    /// For each round the sizes in bits, which repeat along its packet. The last round's go on.
    sizes: Vec<Vec<f64>>,
}

#[derive(Clone, Copy)]
enum Receiver {
    Decoder,
    NearestStep,
}

/// The wrong frames that were accepted, and those that ε allows.
struct Count {
    wrong: f64,
    allowed: f64,
}

impl Count {
    fn share(&self) -> f64 {
        self.wrong / self.allowed
    }

    fn deviations(&self) -> f64 {
        (self.wrong - self.allowed) / self.allowed.sqrt()
    }
}

impl Point {
    fn plain(k: usize, epsilon: f64, step: f64, sizes: &[&[f64]]) -> Self {
        let sizes = sizes.iter().map(|sizes| sizes.to_vec()).collect();
        Self { k, epsilon, step, levels: None, slot: 1, round_trip: 0.0, sizes }
    }

    /// Most sizes lie where the nearest step overstates them, or are sure enough to pay for those.
    fn random(random: &mut Pcg64Mcg, bits: &[usize], epsilons: &[f64]) -> Self {
        let step = 0.5 * 24_f64.powf(random.random());
        let size = |random: &mut Pcg64Mcg| {
            let whole = f64::from(random.random_range(0..=(3.0 / step) as u32));
            match random.random_range(0..8) {
                0 => 40.0,
                1 => step * (whole + random.random_range(1.0..1.5)),
                2 => step * random.random_range(0.0..0.5),
                3 => step * (whole + random.random_range(0.99..=1.0)),
                _ => step * (whole + random.random_range(0.5..1.0)),
            }
        };
        let round = |random: &mut Pcg64Mcg| -> Vec<f64> {
            (0..random.random_range(1..=4)).map(|_| size(random)).collect()
        };
        let mut sizes: Vec<_> = (0..random.random_range(0..4)).map(|_| round(random)).collect();
        // A size of a step or more begins the rounds that go on, so that frames end.
        let mut last = round(random);
        last[0] = last[0].max(step * random.random_range(1.0..2.0)).max(1.5);
        sizes.push(last);
        Self {
            k: *bits.choose(random).unwrap(),
            epsilon: epsilons.choose(random).unwrap() * random.random_range(1.0..2.0),
            step,
            levels: *[None, None, Some(3), Some(3), Some(7)].choose(random).unwrap(),
            slot: *[1, 1, 1, 2, 5, 16].choose(random).unwrap(),
            round_trip: *[0.0, 0.0, 3.0, 30.0].choose(random).unwrap(),
            sizes,
        }
    }

    fn code(&self) -> Code {
        let mut builder = builder(self.k, self.epsilon, self.round_trip).slot(self.slot);
        if let Some(levels) = self.levels {
            builder = builder.echo_levels(EchoLevels::new(levels).unwrap());
        }
        builder.step(LlrStep::new(self.step).unwrap()).build().unwrap()
    }

    /// Sends as many frames as would have `allowed` wrong ones at a FER of ε.
    fn count(&self, receiver: Receiver, allowed: f64, random: &mut Pcg64Mcg) -> Count {
        let code = self.code();
        let largest = code.echo_levels().map_or(LlrStep::MOST, EchoLevels::largest_size);
        let mut encoder = Encoder::new(&code, &Bits::zeros(self.k)).unwrap();
        let (mut decoder, mut wrong) = (Decoder::new(&code), 0.0);
        for _ in 0..(allowed / self.epsilon) as u64 {
            let message = random_bits(self.k, random);
            encoder.restart(&message, code.target()).unwrap();
            decoder.restart(code.target());
            while let Some(packet) = encoder.packet() {
                let sizes = &self.sizes[(decoder.rounds() as usize).min(self.sizes.len() - 1)];
                let symbols = packet.iter().zip(sizes.iter().cycle());
                let llrs: Vec<_> =
                    symbols.map(|(sent, &size)| true_llr(sent, size, random)).collect();
                let nearest = |&llr: &f64| code.step().round(llr).unwrap().clamp(-largest, largest);
                let echo = match receiver {
                    Receiver::Decoder => decoder.receive(&llrs),
                    Receiver::NearestStep => {
                        decoder.receive_steps(&Vec::from_iter(llrs.iter().map(nearest)))
                    }
                };
                encoder.feed_back(&echo.unwrap()).unwrap();
            }
            let outcome = decoder.outcome().unwrap();
            wrong += f64::from(outcome.accepted().is_some_and(|guess| *guess != message));
        }
        Count { wrong, allowed }
    }
}

/// An LLR of this `size` in bits, which flips as often as it says.
fn true_llr(sent: bool, size: f64, random: &mut Pcg64Mcg) -> f64 {
    let is_flipped = random.random_bool(1.0 / (1.0 + size.exp2()));
    if sent ^ is_flipped { -size * LN_2 } else { size * LN_2 }
}

/// Counts each of the `points` briefly, and the worst tenth again at length. Returns the worst of those.
fn search(points: Vec<Point>, allowed: f64, random: &mut Pcg64Mcg) -> (Point, Count) {
    let mut counted = |points: Vec<Point>, allowed| {
        let count = |point: Point| (point.clone(), point.count(Receiver::Decoder, allowed, random));
        let mut counts: Vec<_> = points.into_iter().map(count).collect();
        counts.sort_by(|a, b| b.1.wrong.total_cmp(&a.1.wrong));
        counts
    };
    let tenth = points.len() / 10;
    let suspects = counted(points, allowed).into_iter().take(tenth).map(|(point, _)| point);
    counted(suspects.collect(), 20.0 * allowed).swap_remove(0)
}

fn assert_search_finds_nothing(points: Vec<Point>, allowed: f64, random: &mut Pcg64Mcg) {
    let (point, count) = search(points, allowed, random);
    println!("the worst has {:.2} ε, from {} wrong frames: {point:?}", count.share(), count.wrong);
    assert!(count.deviations() < 3.5);
}

#[test]
fn a_search_finds_no_true_llrs_that_break_the_target() {
    let mut random = Pcg64Mcg::new(1);
    let point = |_| Point::random(&mut random, &[1, 2, 3, 4, 6, 12], &[1e-3, 4e-3, 1e-2, 1e-2]);
    let points = (0..60).map(point).collect();
    assert_search_finds_nothing(points, 3.0, &mut random);
}

#[test]
#[ignore = "takes many minutes"]
fn nor_does_a_long_one() {
    let mut random = Pcg64Mcg::new(2);
    let point = |number: u32| match number % 10 {
        0 => Point::random(&mut random, &[30, 100], &[1e-2]),
        1 => Point::random(&mut random, &[1, 2, 4], &[1e-4]),
        _ => Point::random(&mut random, &[1, 2, 3, 4, 6, 12], &[1e-3, 3e-3, 1e-2]),
    };
    let points = (0..1000).map(point).collect();
    assert_search_finds_nothing(points, 10.0, &mut random);
}

#[test]
fn true_llrs_keep_the_target_where_the_nearest_step_does_not() {
    let repeated = Point::plain(2, 1e-3, 3.46, &[&[20.0, 1.75]]);
    let points = [
        Point { levels: Some(3), slot: 16, ..repeated },
        Point::plain(4, 5e-3, 8.0, &[&[20.0, 1.0], &[12.1, 4.5], &[12.1, 4.1], &[4.5, 1.0]]),
        Point::plain(6, 0.016, 2.0, &[&[20.9, 20.9, 20.9, 20.9, 20.9, 3.05], &[2.0]]),
        Point::plain(6, 4e-3, 1.3, &[&[2.0]]),
    ];
    let mut random = Pcg64Mcg::new(1);
    for point in points {
        let ours = point.count(Receiver::Decoder, 40.0, &mut random);
        assert!(ours.deviations() < 3.0, "{} ε at {point:?}", ours.share());
        let nearest = point.count(Receiver::NearestStep, 40.0, &mut random);
        assert!(nearest.deviations() > 3.0, "{} ε at {point:?}", nearest.share());
    }
}

#[test]
fn with_two_levels_an_erasure_favours_no_message() {
    let step = LlrStep::new(3_f64.log2()).unwrap();
    let code = builder(8, 4e-3, 0.0).echo_levels(EchoLevels::TWO).step(step).build().unwrap();
    let mut random = Pcg64Mcg::new(1);
    let is_wrong = |_: &u32| {
        let message = random_bits(8, &mut random);
        let sure = |sent| if sent { f64::NEG_INFINITY } else { f64::INFINITY };
        let decoder =
            send(&code, &message, |sent, _| if random.random() { 0.0 } else { sure(sent) });
        !arrives(&decoder, &message)
    };
    let count = Count { wrong: (0..10_000).filter(is_wrong).count() as f64, allowed: 40.0 };
    assert!(count.deviations() < 3.0, "{} ε", count.share());
}

#[test]
fn scrambling_brings_zeros_through_a_z_channel() {
    let (builder, zeros) = (builder(1000, 1e-6, 0.0).check_bits(32), Bits::zeros(1000));
    let mut random = Pcg64Mcg::new(1);
    // A 1 always arrives, and a 0 turns into it one time in ten.
    let mut z_channel =
        |sent: bool, _| if sent || random.random_bool(0.1) { 0.1_f64.ln() } else { f64::INFINITY };
    assert!(!arrives(&send(&builder.build().unwrap(), &zeros, &mut z_channel), &zeros));
    for _ in 0..10 {
        assert!(arrives(
            &send(&builder.scramble().build().unwrap(), &zeros, &mut z_channel),
            &zeros
        ));
    }
}

#[test]
fn every_setting_changes_the_fingerprint_and_a_key_that_has_it_keeps_the_ends_apart() {
    let base = builder(40, 1e-3, 4.0).max_length(4000);
    let others = [
        builder(41, 1e-3, 4.0).max_length(4000),
        builder(40, 2e-3, 4.0).max_length(4000),
        base.round_trip(RoundTrip::new(3.9).unwrap()),
        base.step(LlrStep::new(1.0).unwrap()),
        base.trust(Trust::new(0.9).unwrap()),
        base.max_length(4001),
        base.check_bits(1),
        base.scramble(),
        base.slot(2),
        base.step(LlrStep::default()).echo_levels(EchoLevels::new(255).unwrap()),
    ];
    let code = base.build().unwrap();
    assert_eq!(code.fingerprint(), base.without_simd().build().unwrap().fingerprint());
    for other in others.map(|other| other.build().unwrap()) {
        let mut encoder =
            Encoder::with_key(&code, &Bits::zeros(40), 7 ^ code.fingerprint()).unwrap();
        let mut decoder = Decoder::with_key(&other, 7 ^ other.fingerprint());
        let echo = decoder.receive(&vec![1.0; decoder.packet_length()]).unwrap();
        assert!(other != code && encoder.feed_back_bytes(&echo.to_bytes()).is_err(), "{other:?}");
    }
}
