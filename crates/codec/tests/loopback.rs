//! The one belief of a simulated trial against two separate ends, frame by frame.

use codec::{Bits, Bsc, Code, Decoder, Encoder, Engine, ErrorTarget, Loopback, RoundTrip, soft};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

fn random_bits(length: usize, ones: f64, random: &mut Pcg64Mcg) -> Bits {
    (0..length).map(|_| random.random_bool(ones)).collect()
}

/// K, the target, the round trip and the length limit.
fn settings(random: &mut Pcg64Mcg) -> (usize, ErrorTarget, RoundTrip, u64) {
    let k = [1, 5, 48, 300][random.random_range(0..4)];
    let target = ErrorTarget::new([0.2, 1e-6][random.random_range(0..2)]).unwrap();
    let round_trip = RoundTrip::new([0.0, 30.0][random.random_range(0..2)]).unwrap();
    (k, target, round_trip, 12 * random.random_range(1..=k as u64 + 20))
}

/// The channel flips up to half of the signs, so frames also lose their message and start again.
#[test]
fn soft_sends_and_decodes_the_same() {
    let mut random = Pcg64Mcg::new(1);
    for case in 0..120 {
        let (k, target, round_trip, limit) = settings(&mut random);
        let builder = soft::Code::builder(k, target).round_trip(round_trip).max_length(limit);
        let seven = builder.echo_levels(soft::EchoLevels::new(7).unwrap());
        let wary = builder.trust(soft::Trust::new(0.6).unwrap());
        let code = [builder, seven, seven.slot(12), wary.check_bits(8).scramble()][case % 4]
            .build()
            .unwrap();
        let mut both = soft::Loopback::new(&code);
        for (key, flips) in (0..).zip([0.1, 0.5, 0.0, 0.25]) {
            let message = random_bits(k, 0.5, &mut random);
            let mut encoder = soft::Encoder::with_key(&code, &message, key).unwrap();
            let mut decoder = soft::Decoder::with_key(&code, key);
            both.restart(&message, target, key).unwrap();
            while let Some(packet) = encoder.packet() {
                assert_eq!(both.packet().as_ref(), Some(&packet));
                let steps = |sent| {
                    random.random_range(0..4)
                        * if sent ^ random.random_bool(flips) { -1 } else { 1 }
                };
                let steps: Vec<i16> = packet.iter().map(steps).collect();
                let echo = decoder.receive_steps(&steps).unwrap();
                encoder.feed_back_steps(&steps).unwrap();
                assert_eq!(both.receive_steps(&steps), Ok(echo.to_bytes().len()));
                assert_eq!(
                    (both.leads(), both.log_likelihood_ratio()),
                    (encoder.leads(), encoder.log_likelihood_ratio())
                );
            }
            let end = |end: &soft::Decoder| (end.outcome(), end.entropy(), end.packet_deficit());
            assert_eq!((both.packet(), end(both.decoder())), (None, end(&decoder)));
        }
    }
}

#[test]
fn so_does_packets() {
    let mut random = Pcg64Mcg::new(2);
    for case in 0..120 {
        let (k, target, round_trip, limit) = settings(&mut random);
        let builder =
            Code::builder(k, Bsc::new(0.05).unwrap(), target).engine(Engine::Packets(round_trip));
        let builder = builder.max_length(limit / 6).check_bits(case % 2);
        let code = if case % 3 == 0 { builder.without_systematic_phase() } else { builder }
            .build()
            .unwrap();
        let mut both = Loopback::new(&code).unwrap();
        for (key, flips) in (0..).zip([0.05, 0.5, 0.0, 0.25]) {
            let message = random_bits(k, 0.5, &mut random);
            let mut encoder = Encoder::with_key(&code, &message, key).unwrap();
            let mut decoder = Decoder::with_key(&code, key);
            both.restart(&message, target, key).unwrap();
            while let Some(mut packet) = encoder.packet() {
                assert_eq!(both.packet().as_ref(), Some(&packet));
                packet.xor(&random_bits(packet.len(), flips, &mut random));
                encoder.feed_back_packet(&packet).unwrap();
                decoder.receive_packet(&packet).unwrap();
                both.receive_packet(&packet).unwrap();
            }
            let end =
                |end: &Decoder| (end.outcome(), end.entropy(), end.packet_deficit(), end.rounds());
            assert_eq!((both.packet(), end(both.decoder())), (None, end(&decoder)));
        }
    }
}
