//! The check, the sender's verdict and the counts of flips.

mod cost;
mod faults;
mod verdict;
mod words;

use codec::partition::{Sed, Top};
use codec::{
    Bits, Bsc, Code, CodeBuilder, Decoder, Encoder, Engine, ErrorTarget, Outcome, RoundTrip,
};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

fn builder(k: usize, p: f64, epsilon: f64) -> CodeBuilder {
    Code::builder(k, Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap())
}

fn packets(round_trip: f64) -> Engine {
    Engine::Packets(RoundTrip::new(round_trip).unwrap())
}

fn random_bits(length: usize, ones: f64, random: &mut Pcg64Mcg) -> Bits {
    let mut bits = Bits::default();
    if ones == 0.5 {
        bits.fill(length, |_| random.random());
    } else {
        (0..length).for_each(|_| bits.push(random.random_bool(ones)));
    }
    bits
}

/// Runs a frame over a channel that flips with probability `p`, and returns the symbols received
/// and the number of them that were flipped.
fn send(
    encoder: &mut Encoder,
    decoder: &mut Decoder,
    p: f64,
    random: &mut Pcg64Mcg,
) -> (Bits, u64) {
    let (mut received, mut flips) = (Bits::default(), 0);
    while let Some(mut packet) = encoder.packet() {
        assert_eq!((encoder.verdict(), encoder.flips(), decoder.flips()), (None, None, None));
        let noise = random_bits(packet.len(), p, random);
        packet.xor(&noise);
        encoder.feed_back_packet(&packet).unwrap();
        decoder.receive_packet(&packet).unwrap();
        received.append(&packet);
        flips += noise.count_ones() as u64;
    }
    (received, flips)
}
