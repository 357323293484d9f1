//! The channel's constants, its noise, and the refusal of bad values.

use bsc_channel::{Bsc, Error, ErrorTarget, FlipProbability, Noise, Prior, binary_entropy};
use rand_pcg::Pcg64Mcg;

/// p, C, C1 and C2 from 60-digit arithmetic.
const CONSTANTS: [(f64, f64, f64, f64); 8] = [
    (1e-12, 0.9999999999586942, 39.86313713856718, 39.863137138646906),
    (0.01, 0.9192068641040888, 6.4967694876780175, 6.6293566200796095),
    (0.11002786443835955, 0.5, 2.352227091825977, 3.015891235970339),
    (0.25, 0.18872187554086714, 0.792481250360578, 1.584962500721156),
    (0.3, 0.1187091007693074, 0.4889569685345792, 1.222392421336448),
    (0.4951, 6.927932481939925e-05, 0.00027712173527165776, 0.028277728088944583),
    (0.499, 2.8853920053743975e-06, 1.1541575715895763e-05, 0.005770787857947877),
    (0.4999999, 2.8853900819438886e-14, 1.1541560327775633e-13, 5.770780163721874e-07),
];

fn noise(p: f64) -> Noise<Pcg64Mcg> {
    Noise::new(FlipProbability::new(p).unwrap(), Pcg64Mcg::new(1))
}

#[test]
fn constants_match_high_precision_values() {
    for (p, capacity, c1, c2) in CONSTANTS {
        let channel = Bsc::new(p).unwrap();
        for (ours, exact) in
            [(channel.capacity(), capacity), (channel.c1(), c1), (channel.c2(), c2)]
        {
            assert!((ours / exact - 1.0).abs() < 1e-14, "p = {p}: {ours} against {exact}");
        }
    }
}

#[test]
fn a_capacity_gives_its_channel() {
    assert_eq!(Bsc::from_capacity(0.5).unwrap().crossover(), 0.11002786443835955);
    for capacity in [1e-9, 0.01, 0.3, 0.9, 1.0 - 1e-15] {
        let found = Bsc::from_capacity(capacity).unwrap().capacity();
        assert!((found / capacity - 1.0).abs() < 1e-10, "{found} against {capacity}");
    }
    assert!(Bsc::from_capacity(1e-300).unwrap().capacity() > 0.0);
}

#[test]
fn the_information_deficit_matches_its_definition() {
    let channel = Bsc::new(0.1).unwrap();
    for imbalance in [-1.0, -0.4, 0.0, 0.001, 0.0124, 0.0126, 0.7, 1.0] {
        let expected = 1.0 - binary_entropy(0.5 + 0.4 * imbalance);
        assert!((channel.information_deficit(imbalance) - expected).abs() < 1e-15);
    }
}

#[test]
fn bad_values_are_refused_by_name() {
    for bad in [0.0, -0.1, 1.0, 7.0, f64::NAN, f64::INFINITY] {
        let named = format!("not {bad:?}");
        assert!(Bsc::new(bad).unwrap_err().to_string().contains(&named));
        assert!(Bsc::from_capacity(bad).unwrap_err().to_string().contains(&named));
        assert!(ErrorTarget::new(bad).unwrap_err().to_string().contains(&named));
    }
    assert_eq!(Bsc::new(0.5), Err(Error::Crossover(0.5)));
    assert!(Bsc::new(0.9).unwrap_err().to_string().contains("invert the outputs"));
    assert!(ErrorTarget::new(0.5).is_err());
    assert!(FlipProbability::new(1.01).is_err() && FlipProbability::new(f64::NAN).is_err());
}

#[test]
fn priors_are_checked_and_normalised_at_any_magnitude() {
    assert_eq!(Prior::new(&[1.0, -2.0]), Err(Error::Weight { message: 1, weight: -2.0 }));
    assert!(Prior::new(&[1.0, f64::NAN]).is_err());
    assert_eq!(Prior::new(&[0.0, 0.0]), Err(Error::TooFewMessages(0)));
    assert_eq!(Prior::new(&[3.0, 0.0]), Err(Error::TooFewMessages(1)));
    for weight in [f64::MAX, 5e-324] {
        assert_eq!(Prior::new(&[weight, weight]).unwrap().probabilities(), [0.5, 0.5]);
    }
}

#[test]
fn flips_have_the_right_rate_and_neighbours_are_independent() {
    let words = 100_000;
    for p in [0.0, 1e-4, 0.11, 0.5, 0.75, 1.0] {
        let mut noise = noise(p);
        let (mut flips, mut pairs) = (0, 0);
        for word in (0..words).map(|_| noise.flips(64)) {
            flips += word.count_ones();
            pairs += (word & (word >> 1) & 0x5555_5555_5555_5555).count_ones();
        }
        for (count, trials, p) in [(flips, 64 * words, p), (pairs, 32 * words, p * p)] {
            let mean = f64::from(trials) * p;
            assert!((f64::from(count) - mean).abs() <= 4.0 * (mean * (1.0 - p)).sqrt(), "p = {p}");
        }
    }
}

#[test]
fn words_and_symbols_read_one_stream() {
    let (mut by_word, mut by_symbol) = (noise(0.3), noise(0.3));
    for count in (0..=64).chain([64, 64, 1]) {
        let expected =
            (0..count).fold(0, |word, i| word | u64::from(by_symbol.transmit(false)) << i);
        assert_eq!(by_word.flips(count), expected);
    }
}
