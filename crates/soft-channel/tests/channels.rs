//! The channels against closed forms, published values and real Gaussian samples.

use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;
use soft_channel::{Bsc, Channel, Erasure, Error, LlrStep, Snr};

fn awgn(db: f64) -> Channel {
    Channel::Awgn(Snr::from_db(db).unwrap())
}

fn rayleigh(db: f64) -> Channel {
    Channel::Rayleigh(Snr::from_db(db).unwrap())
}

fn step(bits: f64) -> LlrStep {
    LlrStep::new(bits).unwrap()
}

fn loss(channel: Channel, step: LlrStep) -> f64 {
    1.0 - channel.quantize(step).unwrap().capacity() / channel.capacity()
}

fn every_snr() -> impl Iterator<Item = Channel> {
    (-16..=16).map(|i| 2.5 * f64::from(i)).flat_map(|db| [awgn(db), rayleigh(db)])
}

#[test]
fn the_quadrature_gives_the_moments_of_the_llr() {
    for channel in every_snr() {
        let mean = |f: &dyn Fn(f64) -> f64| -> f64 {
            channel.llr_distribution().iter().map(|&(llr, weight)| f(llr) * weight.exp()).sum()
        };
        let mu = 2.0 * channel.snr().unwrap().ratio();
        let fading = if channel.name() == "rayleigh" { 2.0 } else { 1.0 };
        assert!((mean(&|_| 1.0) - 1.0).abs() < 1e-13, "{channel}");
        assert!((mean(&|llr| llr) / mu - 1.0).abs() < 1e-11, "{channel}");
        assert!((mean(&|llr| llr * llr) / (2.0 * mu + fading * mu * mu) - 1.0).abs() < 1e-11);
    }
}

/// The values come from integrals over the noise, and then over the gain.
#[test]
fn capacities_match_a_separate_integration() {
    let known = [
        (awgn(-40.0), 7.21311455472651e-05),
        (awgn(-10.0), 0.0687433134449509),
        (awgn(0.0), 0.485944154132935),
        (awgn(6.0), 0.911880454587119),
        (awgn(15.0), 0.999999959010072),
        (rayleigh(-40.0), 7.21275400110688e-05),
        (rayleigh(0.0), 0.39911643951756),
        (rayleigh(10.0), 0.863753442759666),
        (rayleigh(40.0), 0.999840698690572),
    ];
    for (channel, capacity) in known {
        assert!((channel.capacity() - capacity).abs() < 1e-13, "{channel}");
    }
}

#[test]
fn a_capacity_gives_its_channel() {
    let kinds =
        [Channel::awgn_of_capacity, Channel::rayleigh_of_capacity, Channel::bec_of_capacity];
    for of_capacity in kinds {
        for capacity in [1e-4, 0.01, 0.3, 0.5, 0.9, 0.9998] {
            assert!((of_capacity(capacity).unwrap().capacity() - capacity).abs() < 1e-12);
        }
        for capacity in [-1.0, 0.0, 1e-20, 1.0, f64::NAN, f64::INFINITY] {
            assert!(matches!(of_capacity(capacity), Err(Error::Capacity { .. })), "{capacity}");
        }
    }
    let nearly_clean = Channel::awgn_of_capacity(1.0 - 1e-12).unwrap();
    assert!(((1.0 - nearly_clean.capacity()) / 1e-12 - 1.0).abs() < 1e-3);
}

/// A separate implementation gave these percentages, to two digits.
#[test]
fn a_step_loses_the_known_share_of_the_capacity() {
    let losses = [
        (0.5, [2.5, 0.41, 0.17, 0.06, 0.01]),
        (1.0, [11.0, 1.7, 0.68, 0.23, 0.06]),
        (2.0, [65.0, 7.2, 2.8, 0.96, 0.22]),
    ];
    for (bits, row) in losses {
        for (db, known) in [-10.0, -3.0, 0.0, 3.0, 6.0].into_iter().zip(row) {
            let digit = 10_f64.powf(f64::log10(known).floor() - 1.0).max(0.01);
            let percent = 100.0 * loss(awgn(db), step(bits));
            assert!((percent - known).abs() <= 0.5 * digit, "{db} dB, {bits}: {percent}");
        }
    }
}

#[test]
fn default_steps_are_the_known_ones() {
    let gaussian = [(-10.0, 0.125), (-1.0, 0.5), (0.0, 0.5), (1.0, 0.5), (2.0, 0.5), (6.0, 2.0)];
    let others = [(rayleigh(3.0), 0.5), (rayleigh(10.0), 1.0)];
    for (channel, bits) in gaussian.map(|(db, bits)| (awgn(db), bits)).into_iter().chain(others) {
        assert_eq!(channel.default_step(), Ok(step(bits)), "{channel}");
    }
}

#[test]
fn every_snr_and_step_gives_a_degraded_channel_or_a_refusal() {
    for channel in every_snr() {
        let default = channel.default_step().unwrap();
        assert!(loss(channel, default) < 0.0025, "{channel}");
        for bits in [LlrStep::MIN, 0.1, 1.0, 7.0, LlrStep::MAX] {
            let Ok(quantized) = channel.quantize(step(bits)) else {
                assert!(bits > 8.0 * default.bits() || bits >= 7.0, "{channel}, {bits}");
                continue;
            };
            let cells = quantized.cells();
            let total: f64 = cells.iter().map(|cell| cell.probability).sum();
            assert!((total - 1.0).abs() < 1e-12, "{channel}, {bits}: {total}");
            assert!(cells.is_sorted_by(|a, b| a.steps < b.steps));
            assert!(cells.iter().all(|c| c.flip.is_normal() && c.steps <= LlrStep::MOST));
            assert!(quantized.capacity() <= channel.capacity() + 1e-12, "{channel}, {bits}");
        }
    }
}

/// Real samples, sorted by size and cut in the table's shares, fall in the table's cells. So they
/// must be flipped as often as the steps say. The steps are coarse, where plain rounding fails.
#[test]
fn real_samples_are_flipped_as_often_as_their_steps_say() {
    const SAMPLES: usize = 400_000;
    let mut random = Pcg64Mcg::new(1);
    for channel in [awgn(-3.0), rayleigh(0.0)] {
        let snr = channel.snr().unwrap().ratio();
        let mut uniform = || 1.0 - random.random::<f64>();
        let mut sample = || {
            let gain = if channel.name() == "rayleigh" { (-uniform().ln()).sqrt() } else { 1.0 };
            let normal = (-2.0 * uniform().ln()).sqrt() * (std::f64::consts::TAU * uniform()).cos();
            2.0 * snr * gain * (gain + normal / snr.sqrt())
        };
        let mut llrs: Vec<f64> = (0..SAMPLES).map(|_| sample()).collect();
        llrs.sort_unstable_by(|a, b| a.abs().total_cmp(&b.abs()));
        let mut llrs = llrs.into_iter();
        for cell in &channel.quantize(step(2.0)).unwrap().cells()[..4] {
            let count = (cell.probability * SAMPLES as f64).round();
            let flips = llrs.by_ref().take(count as usize).filter(|&llr| llr < 0.0).count() as f64;
            let expected = count * cell.flip;
            assert!(
                cell.steps == 0 || (flips - expected).abs() < 4.0 * expected.sqrt(),
                "{cell:?}"
            );
        }
    }
}

#[test]
fn draws_follow_the_table() {
    const DRAWS: usize = 1_000_000;
    let mut random = Pcg64Mcg::new(2);
    let erasures = Channel::Bec(Erasure::new(0.3).unwrap());
    for channel in [awgn(0.0), rayleigh(3.0), Bsc::new(0.11).unwrap().into(), erasures] {
        let quantized = channel.quantize(channel.default_step().unwrap()).unwrap();
        let mut excess = vec![(0.0, 0.0); 1 << 16];
        for (steps, probability) in quantized.cells().iter().flat_map(|cell| cell.outputs()) {
            excess[steps as u16 as usize].0 += probability * DRAWS as f64;
        }
        (0..DRAWS).for_each(|_| excess[quantized.draw(random.next_u64()) as u16 as usize].1 += 1.0);
        for (expected, seen) in excess {
            let allowed = if expected > 0.0 { 4.5 * expected.sqrt() + 2.0 } else { 0.0 };
            assert!(f64::abs(seen - expected) <= allowed, "{channel}: {seen} for {expected}");
        }
    }
}

#[test]
fn gallagers_function_has_the_cutoff_rate_and_the_capacity() {
    let erasures = Channel::Bec(Erasure::new(0.3).unwrap());
    let bhattacharyya = [
        (awgn(0.0), (-0.5_f64).exp()),
        (rayleigh(0.0), 1.0 / 1.5),
        (Bsc::new(0.1).unwrap().into(), 0.6),
        (erasures, 0.3),
    ];
    for (channel, z) in bhattacharyya {
        let fine = channel.default_step().unwrap().bits() / 32.0;
        let quantized = channel.quantize(step(fine)).unwrap();
        assert!((quantized.gallager(1.0) - (1.0 - f64::log2(1.0 + z))).abs() < 1e-5, "{channel}");
        assert!((quantized.gallager(1e-6) / 1e-6 - quantized.capacity()).abs() < 1e-6, "{channel}");
    }
}

#[test]
fn the_bsc_is_exact_at_its_default_step_and_rounded_down_at_another() {
    for p in [1e-300, 1e-80, 1e-9, 0.11, 0.4993] {
        let channel = Channel::from(Bsc::new(p).unwrap());
        let quantized = channel.quantize(channel.default_step().unwrap()).unwrap();
        assert!((quantized.cells()[0].flip / p - 1.0).abs() < 1e-12, "{p}");
    }
    let cell = Channel::from(Bsc::new(0.11).unwrap()).quantize(step(1.0)).unwrap().cells()[0];
    assert_eq!((cell.steps, cell.flip), (3, 1.0 / 9.0));
}

#[test]
fn bad_values_are_named() {
    let noise = Channel::from(Bsc::new(0.4999).unwrap());
    let errors = [
        (Snr::from_db(41.0).unwrap_err(), "the SNR must be from -40 to 40 dB, not 41.0"),
        (Erasure::new(1.0).unwrap_err(), "must be 0 or more and below 1, not 1.0"),
        (LlrStep::new(0.0).unwrap_err(), "must be from 0.00390625 to 256 bits, not 0.0"),
        (Channel::rayleigh_of_capacity(0.99999).unwrap_err(), "above 7.21e-5 and below 0.9998"),
        (
            awgn(-10.0).quantize(step(4.0)).unwrap_err(),
            "step of 4 bits would erase nearly every symbol of the Gaussian channel at -10 dB",
        ),
        (noise.default_step().unwrap_err(), "erase every symbol of the BSC with p = 0.4999"),
        (noise.quantize(step(0.5)).unwrap_err(), "even the finest LLR step"),
    ];
    for (error, text) in errors {
        assert!(error.to_string().contains(text), "{error}");
    }
}

#[test]
fn a_gain_of_one_gives_the_cells_and_a_higher_one_the_closed_form() {
    for channel in [awgn(0.0), awgn(-7.0), rayleigh(3.0)] {
        for bits in [0.5, 1.0] {
            let quantized = channel.quantize(step(bits)).unwrap();
            let usual = quantized.cells().iter().flat_map(|cell| cell.outputs());
            for ((steps, expected), found) in usual.zip(quantized.outputs_at(1.0).unwrap()) {
                // An erasure has two outputs of 0, which may share its mass in any way.
                let is_near = steps == 0 || (found.1 / expected - 1.0).abs() < 1e-6;
                assert!(steps == found.0 && is_near, "{steps}");
            }
            let total: f64 = quantized.outputs_at(2.5).unwrap().iter().map(|output| output.1).sum();
            assert!((total - 1.0).abs() < 1e-12);
        }
    }
    let (channel, two) = (rayleigh(3.0), soft_channel::EchoLevels::TWO);
    let signs = channel.quantize_to(channel.best_step(two).unwrap(), two).unwrap();
    let snr = 9.0 * 10_f64.powf(0.3);
    let flip = 0.5 * (1.0 - (snr / (2.0 + snr)).sqrt());
    assert!((signs.outputs_at(3.0).unwrap()[1].1 - flip).abs() < 1e-12);
    assert_eq!([0.5, f64::NAN, 1e5].map(|gain| signs.outputs_at(gain)), [None, None, None]);
}
