//! The packet calls of every engine, and the packets engine.

mod calls;
mod channels;
mod exact;

use codec::{Bits, Bsc, Code, CodeBuilder, Decoder, Encoder, Engine, ErrorTarget, RoundTrip};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

fn builder(k: usize, p: f64, epsilon: f64, round_trip: f64) -> CodeBuilder {
    Code::builder(k, Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap())
        .engine(Engine::Packets(RoundTrip::new(round_trip).unwrap()))
}

fn random_bits(length: usize, ones: f64, random: &mut Pcg64Mcg) -> Bits {
    (0..length).map(|_| random.random_bool(ones)).collect()
}

/// Sends `message` by packets over a channel that flips with probability `p`.
fn send(code: &Code, message: &Bits, p: f64, random: &mut Pcg64Mcg) -> Decoder {
    let (mut encoder, mut decoder) = (Encoder::new(code, message).unwrap(), Decoder::new(code));
    while let Some(mut packet) = encoder.packet() {
        assert_eq!(packet.len(), decoder.packet_length());
        packet.xor(&random_bits(packet.len(), p, random));
        encoder.feed_back_packet(&packet).unwrap();
        decoder.receive_packet(&packet).unwrap();
    }
    assert!(decoder.is_finished());
    decoder
}
