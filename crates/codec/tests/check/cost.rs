//! At K = 1000 and ε = 1e-3, 32 check bits cost 32/C symbols.
//!
//! By Wald's identity the mean length is the mean information density of a frame over C. That comes
//! from the channel alone, and varies by a few symbols where the length varies by 80.

use codec::soft;
use rand_distr::StandardNormal;

use super::*;

const K: usize = 1000;
const FRAMES: u64 = 1000;

/// `density` runs a frame of this message and key, with the check if it is given 1.
fn assert_cost(capacity: f64, mut density: impl FnMut(usize, &Bits, u64, &mut Pcg64Mcg) -> f64) {
    let mut random = Pcg64Mcg::new(1);
    let [plain, checked] = [0, 1].map(|which| {
        let frame = |key| density(which, &random_bits(K, 0.5, &mut random), key, &mut random);
        (0..FRAMES).map(frame).sum::<f64>() / FRAMES as f64 / capacity
    });
    println!("{plain:.2} symbols, and {checked:.2} with the check");
    assert!((checked - plain - 32.0 / capacity).abs() < 1.0);
}

#[test]
fn on_the_bsc() {
    let channel = Bsc::from_capacity(0.5).unwrap();
    let p = channel.crossover();
    for engine in [Engine::Levels, packets(0.0)] {
        let builder = builder(K, p, 1e-3).engine(engine);
        let codes = [0, 32].map(|bits| builder.clone().check_bits(bits).build().unwrap());
        assert_cost(0.5, |which, message, key, random| {
            let mut encoder = Encoder::with_key(&codes[which], message, key).unwrap();
            let (received, flips) =
                send(&mut encoder, &mut Decoder::with_key(&codes[which], key), p, random);
            received.len() as f64 * (2.0 * (1.0 - p)).log2() - flips as f64 * channel.c2()
        });
    }
}

#[test]
fn on_the_gaussian_channel_at_0_db() {
    let builder = soft::Code::builder(K, ErrorTarget::new(1e-3).unwrap());
    let codes = [0, 32].map(|bits| builder.check_bits(bits).build().unwrap());
    assert_cost(0.48594, |which, message, key, random| {
        let (mut encoder, mut density) =
            (soft::Encoder::with_key(&codes[which], message, key).unwrap(), 0.0);
        while let Some(packet) = encoder.packet() {
            let steps = |bit| {
                let llr = 2.0 * (1.0 + random.sample::<f64, _>(StandardNormal));
                density += 1.0 - (1.0 + (-llr).exp()).log2();
                codes[which].step().round(if bit { -llr } else { llr }).unwrap()
            };
            encoder.feed_back_steps(&packet.iter().map(steps).collect::<Vec<_>>()).unwrap();
        }
        density
    });
}
