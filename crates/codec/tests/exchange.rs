//! Both ends in one loop do, bit for bit, what they do a symbol at a time.

use std::num::NonZeroU64;

use codec::{Bits, Bsc, Code, Decoder, Encoder, Engine, ErrorTarget, Outcome, RoundTrip};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// All that a frame shows, with each float as its bits.
#[derive(Debug, PartialEq)]
struct Record {
    /// Each symbol sent, and the decoder's imbalance before it.
    symbols: Vec<(bool, u64)>,
    outcome: Option<Outcome>,
    lengths: [u64; 2],
    readings: [u64; 4],
}

/// Runs a frame in strides of up to `stride` symbols, or with no stride by the plain calls.
fn frame(code: &Code, seed: u128, stride: Option<NonZeroU64>) -> Record {
    let mut random = Pcg64Mcg::new(seed << 1);
    let message: Bits = (0..code.message_bits()).map(|_| random.random::<bool>()).collect();
    let (mut encoder, mut decoder) = (Encoder::new(code, &message).unwrap(), Decoder::new(code));
    let mut symbols = Vec::new();
    while let Some(next) = encoder.symbol() {
        let before = symbols.len();
        let mut channel = |sent: bool, imbalance: f64| {
            symbols.push((sent, imbalance.to_bits()));
            sent ^ random.random_bool(code.channel().crossover())
        };
        if let Some(stride) = stride {
            encoder.exchange(&mut decoder, stride, channel);
            assert!((1..=stride.get()).contains(&((symbols.len() - before) as u64)));
        } else {
            let received = channel(next, decoder.imbalance());
            encoder.feed_back(received);
            decoder.receive(received);
        }
    }
    encoder.exchange(&mut decoder, NonZeroU64::MAX, |_, _| panic!("the frame has ended"));
    let readings = [
        decoder.imbalance(),
        decoder.error_odds(),
        decoder.entropy(),
        encoder.log_likelihood_ratio(),
    ];
    Record {
        symbols,
        outcome: decoder.outcome(),
        lengths: [decoder.length(), decoder.rounds()],
        readings: readings.map(f64::to_bits),
    }
}

fn assert_same(code: &Code) {
    for seed in 0..12 {
        let plain = frame(code, seed, None);
        assert!(plain.outcome.is_some());
        for stride in [1, 2, 7, u64::MAX] {
            assert_eq!(frame(code, seed, NonZeroU64::new(stride)), plain, "{seed}, {stride}");
        }
    }
}

#[test]
fn the_levels_engine_gives_the_same_bits() {
    for k in [1, 2, 10, 52, 53, 99, 129, 1000, 3000] {
        for (p, epsilon) in [(0.11, 1e-3), (0.3, 0.4), (1e-3, 1e-300), (1e-50, 1e-3)] {
            let builder =
                Code::builder(k, Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap());
            assert_same(&builder.clone().build().unwrap());
            assert_same(&builder.clone().max_length(2 * k as u64).build().unwrap());
            assert_same(&builder.without_systematic_phase().build().unwrap());
        }
    }
}

#[test]
fn the_other_engines_give_the_same_bits() {
    let builder = Code::builder(8, Bsc::new(0.11).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let packets = Engine::Packets(RoundTrip::default());
    for engine in [Engine::Groups, Engine::dense(codec::partition::Top), packets] {
        assert_same(&builder.clone().engine(engine).build().unwrap());
    }
}
