//! The names that releases have hidden from the docs, and so from the listing of the released API.

use std::num::NonZeroU64;

use codec::{Bits, Bsc, Engine, ErrorTarget, Outcome, RoundTrip, soft};
use posterior::{Belief, Levels, Packets, Soft, Start};

fn target() -> ErrorTarget {
    ErrorTarget::new(1e-3).unwrap()
}

fn channel() -> Bsc {
    Bsc::new(0.1).unwrap()
}

fn message() -> Bits {
    Bits::from_bytes(b"A")
}

fn sure_steps(packet: &Bits) -> Vec<i16> {
    packet.iter().map(|bit| if bit { -40 } else { 40 }).collect()
}

fn is_delivered(outcome: Option<Outcome>) -> bool {
    outcome.unwrap().accepted() == Some(&message())
}

#[test]
fn those_of_the_hard_ends_work() {
    let builder = codec::Code::builder(8, channel(), target());
    let code = builder.clone().build().unwrap();
    let mut encoder = codec::Encoder::new(&code, &message()).unwrap();
    let mut decoder = codec::Decoder::new(&code);
    encoder.try_reserve(&mut decoder, 100).unwrap();
    while !decoder.is_finished() {
        encoder.exchange(&mut decoder, NonZeroU64::MAX, |sent, _| sent);
    }
    assert!(is_delivered(decoder.outcome()));

    let code = builder.engine(Engine::Packets(RoundTrip::default())).build().unwrap();
    let mut both = codec::Loopback::new(&code).unwrap();
    both.restart(&message(), target(), 0).unwrap();
    while let Some(packet) = both.packet() {
        both.receive_packet(&packet).unwrap();
    }
    assert!(is_delivered(both.decoder().outcome()));
}

#[test]
fn those_of_the_soft_ends_work() {
    let builder = soft::Code::builder(8, target());
    let code = builder.build().unwrap();
    assert_eq!(soft::CodeBuilder::default_step(None), code.step());
    assert_eq!(builder.ample_length(100), 100);

    let steps = sure_steps(&message());
    let mut encoder = soft::Encoder::new(&code, &message()).unwrap();
    encoder.feed_back_steps(&steps).unwrap();
    assert_eq!(encoder.verdict(), Some(true));
    encoder.restart(&message(), target()).unwrap();
    assert_eq!(encoder.feed_back_llrs(&[0.0; 8]), Ok(vec![0; 8]));

    let mut both = soft::Loopback::new(&code);
    both.restart(&message(), target(), 0).unwrap();
    both.receive_steps(&steps).unwrap();
    assert!(is_delivered(both.decoder().outcome()));
}

#[test]
fn those_of_the_beliefs_work() {
    let mut receiver = Levels::new(8, &channel(), Start::Uniform).unwrap();
    let mut sender = receiver.clone();
    sender.follow(&message()).unwrap();
    receiver.try_reserve(100).unwrap();
    sender.exchange(&mut receiver, target().odds(), 100, |sent, _| sent);
    assert_eq!(receiver.leader().word, Some(message()));

    let mut both =
        Packets::new(8, &channel(), Start::Uniform, RoundTrip::default(), target()).unwrap();
    Belief::follow_and_log(&mut both, &message()).unwrap();
    while both.status().error_odds > target().odds() {
        both.update(both.status().symbol.unwrap());
    }
    assert_eq!(both.leader().word, Some(message()));

    let (step, trust, round_trip) = Default::default();
    let mut both = Soft::new(8, step, trust, round_trip).unwrap().with_format(5, false);
    both.follow_and_log(&message(), target(), 100).unwrap();
    assert_eq!(both.packet_length(), 10);
    both.update(&sure_steps(&both.packet().unwrap())).unwrap();
    assert_eq!(both.leader().word, Some(message()));
}
