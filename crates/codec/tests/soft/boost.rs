//! The gains of a boost, against its rule in closed form.

use codec::Phase;
use codec::soft::{Boost, Channel, Snr};

use super::*;

fn db(db: f64) -> Snr {
    Snr::from_db(db).unwrap()
}

/// With two levels at 0 dB, a symbol of gain g goes through a BSC that flips Q(g) of them.
#[test]
fn each_packet_has_the_gain_that_the_rule_gives() {
    let (k, deadline, trust, peak) = (30, 110, 0.8, 10_f64.powf(0.25));
    let builder = builder(k, 1e-6, 0.0).max_length(deadline).echo_levels(EchoLevels::TWO);
    let code = builder.trust(Trust::new(trust).unwrap()).build().unwrap();
    let boost = Boost::new(&code, Channel::Awgn(db(0.0)), db(5.0)).unwrap();
    let flip = |gain: f64| 0.5 * libm::erfc(gain / 2_f64.sqrt());
    let level = trust * code.step().bits();
    let bits = |gain| 1.0 - (1.0 + (-level).exp2()).log2() - flip(gain) * level;
    let reserve = 999_999_f64.log2() / bits(peak);

    let (mut random, mut between) = (Pcg64Mcg::new(1), 0);
    for _ in 0..300 {
        let mut encoder = Encoder::new(&code, &random_bits(k, &mut random)).unwrap();
        let mut decoder = Decoder::new(&code);
        while let Some(packet) = encoder.packet() {
            let left = (deadline - decoder.length()) as f64;
            let is_enough = |gain: &f64| bits(*gain) * (left - reserve) >= encoder.surprisal();
            let expected = match decoder.phase() {
                Phase::Systematic => 1.0,
                Phase::Confirmation if encoder.leads() && left > reserve / 4.0 => 1.0,
                Phase::Confirmation => peak,
                _ => boost.gains().find(is_enough).unwrap_or(peak),
            };
            let gain = encoder.gain(&boost);
            assert!((gain - expected).abs() < 1e-12, "{gain} for {expected}");
            between += u32::from(gain > 1.01 && gain < 0.99 * peak);

            let flips: Vec<bool> = packet.iter().map(|_| random.random_bool(flip(gain))).collect();
            let llr = |(sent, &flip): (bool, &bool)| if sent ^ flip { -1.0 } else { 1.0 };
            let llrs: Vec<f64> = packet.iter().zip(&flips).map(llr).collect();
            encoder.feed_back(&decoder.receive(&llrs).unwrap()).unwrap();
            if decoder.rounds() == 1 {
                let flipped = flips.iter().filter(|&&flip| flip).count() as f64;
                let surprisal = k as f64 * (1.0 + (-level).exp2()).log2() + flipped * level;
                assert!((encoder.surprisal() - surprisal).abs() < 0.01);
            }
        }
        assert_eq!(encoder.gain(&boost), 1.0);
    }
    assert!(between > 100, "{between}");
}

#[test]
fn the_trust_falls_with_the_rate_and_rises_with_the_word() {
    let trusts = [1000, 153, 102, 85, 10].map(|deadline| Boost::trust(51, deadline).get());
    assert_eq!(trusts, [0.8, 0.8, 0.7, 0.64, 0.6]);
    assert_eq!(Boost::trust(1024, 3072).get(), 0.95);
}

#[test]
fn a_boost_needs_a_deadline_an_snr_and_a_peak_over_it() {
    let (builder, channel) = (builder(8, 1e-3, 0.0), Channel::Awgn(db(2.0)));
    let refusal = |builder: CodeBuilder, channel, peak| {
        Boost::new(&builder.build().unwrap(), channel, db(peak)).unwrap_err()
    };
    assert_eq!(refusal(builder, channel, 5.0), Error::BoostWithoutDeadline);
    let builder = builder.max_length(40);
    assert_eq!(refusal(builder, channel, 1.0), Error::LowPeak { peak: 1.0, usual: 2.0 });
    let bsc = Channel::Bsc(codec::Bsc::new(0.1).unwrap());
    assert_eq!(refusal(builder, bsc, 5.0), Error::BoostChannel(bsc));
}
