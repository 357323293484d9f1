//! The soft code, through its public API.

mod boost;
mod calls;
mod channels;
mod echo;
mod exact;
mod example;
mod hidden;
mod hostile;
mod levels;
mod promise;
mod rounding;
mod vectors;

use codec::soft::{Code, CodeBuilder, Decoder, Echo, EchoLevels, Encoder, LlrStep, Trust};
use codec::{Bits, Error, ErrorTarget, Outcome, RoundTrip};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

fn builder(k: usize, epsilon: f64, round_trip: f64) -> CodeBuilder {
    let builder = Code::builder(k, ErrorTarget::new(epsilon).unwrap());
    builder.round_trip(RoundTrip::new(round_trip).unwrap())
}

fn random_bits(length: usize, random: &mut Pcg64Mcg) -> Bits {
    (0..length).map(|_| random.random::<bool>()).collect()
}

/// The true LLR of one use of a Gaussian channel, whose noise comes from the Box-Muller transform.
fn gaussian(sent: bool, snr_db: f64, random: &mut Pcg64Mcg) -> f64 {
    let variance = 10_f64.powf(-snr_db / 10.0);
    let radius = (-2.0 * variance * (1.0 - random.random::<f64>()).ln()).sqrt();
    let noise = radius * (std::f64::consts::TAU * random.random::<f64>()).cos();
    2.0 * (if sent { -1.0 } else { 1.0 } + noise) / variance
}

/// Sends `message`. The `channel` gets each symbol and its time, and gives an LLR.
fn send(code: &Code, message: &Bits, mut channel: impl FnMut(bool, u64) -> f64) -> Decoder {
    let (mut encoder, mut decoder) = (Encoder::new(code, message).unwrap(), Decoder::new(code));
    while let Some(packet) = encoder.packet() {
        let symbols = packet.iter().zip(decoder.length()..);
        let llrs: Vec<f64> = symbols.map(|(sent, time)| channel(sent, time)).collect();
        encoder.feed_back(&decoder.receive(&llrs).unwrap()).unwrap();
        assert!(!encoder.log_likelihood_ratio().is_nan() && decoder.entropy().is_finite());
    }
    let outcome = decoder.outcome().unwrap();
    let counts = |guess| guess == message || code.echo_levels().is_some();
    assert_eq!(encoder.verdict(), Some(outcome.accepted().is_some_and(counts)));
    assert!((0.0..=1.0).contains(&outcome.guess().error_probability), "{outcome:?}");
    assert!(decoder.length() <= code.max_length() && decoder.packet_deficit().is_finite());
    decoder
}

fn arrives(decoder: &Decoder, message: &Bits) -> bool {
    matches!(decoder.outcome(), Some(Outcome::Decoded(guess)) if guess.message == *message)
}
