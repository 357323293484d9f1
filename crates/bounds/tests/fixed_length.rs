//! The bounds without feedback against exact arithmetic, closed forms and a plain scan.

use bounds::{Bound, Bsc, Error, ErrorTarget, MAX_BLOCK_K, MAX_BLOCK_LENGTH};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn setting(p: f64, epsilon: f64) -> (Bsc, ErrorTarget) {
    (Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap())
}

/// The union bound and the meta-converse in integers, for p = `flips`/2^`bits`.
fn exact_errors(k: u64, n: u64, flips: u64, bits: u64) -> [f64; 2] {
    let power = |exponent: u64| BigInt::one() << exponent;
    let (p, q) = (BigInt::from(flips), power(bits) - flips);
    let (mut shell, mut ball, mut pattern) = (BigInt::one(), BigInt::zero(), q.pow(n as u32));
    let (mut union, mut outside) = (BigInt::zero(), BigInt::zero());
    for t in 0..=n {
        ball += &shell;
        union += &shell * &pattern * ((power(k) - 1_u8) * &ball).min(power(n));
        outside += &pattern * ((&ball << k) - power(n)).clamp(BigInt::zero(), &shell << k);
        shell = shell * (n - t) / (t + 1);
        pattern = pattern * &p / &q;
    }
    [(union, n), (outside, k)]
        .map(|(sum, scale)| BigRational::new_raw(sum, power(bits * n + scale)).to_f64().unwrap())
}

#[test]
fn error_probabilities_match_exact_arithmetic() {
    let mut random = Pcg64::seed_from_u64(1);
    let mut least = 1.0_f64;
    for _ in 0..600 {
        let bits = [2, 4, 7, 12, 30][random.random_range(0..5)];
        let flips = random.random_range(1..(1_u64 << (bits - 1)).min(2048));
        let longest = [8, 60, 700][random.random_range(0..3)];
        let n = random.random_range(1..=longest);
        let largest = [3, n / 4 + 1, n + 2][random.random_range(0..3)];
        let k = random.random_range(1..=largest);
        let channel = Bsc::new(flips as f64 / (1_u64 << bits) as f64).unwrap();
        let ours = [bounds::no_feedback_error, bounds::no_feedback_converse_error]
            .map(|error| error(k, n, &channel).unwrap());
        for (ours, exact) in ours.into_iter().zip(exact_errors(k, n, flips, bits)) {
            let close = (ours - exact).abs() <= 1e-10 * exact + 1e-305;
            assert!(close, "K = {k}, n = {n}, {channel:?}: {ours:e} against {exact:e}");
            least = if exact > 0.0 { least.min(exact) } else { least };
        }
    }
    assert!(least < 1e-250, "the cases reach only {least:e}");
}

/// The repetition, Hamming and Golay codes fill the space, so they meet the meta-converse.
#[test]
fn perfect_codes_meet_the_converse() {
    for (k, n, corrected) in [(1, 5, 2), (4, 7, 1), (12, 23, 3), (57, 63, 1), (1013, 1023, 1)] {
        for p in [1e-30, 1e-4, 0.1] {
            let (mut mass, mut fer) = ((1.0_f64 - p).powi(n), 0.0);
            for t in 1..=n {
                mass *= f64::from(n - t + 1) / f64::from(t) * p / (1.0 - p);
                fer += if t > corrected { mass } else { 0.0 };
            }
            let ours = bounds::no_feedback_converse_error(k, n as u64, &Bsc::new(p).unwrap());
            assert!((ours.unwrap() / fer - 1.0).abs() < 1e-10, "({n}, {k}) at p = {p}");
        }
    }
}

/// The search takes it that a length which meets the target is followed by none that fails it.
#[test]
fn the_search_finds_what_a_scan_of_every_length_does() {
    let mut random = Pcg64::seed_from_u64(2);
    for _ in 0..400 {
        let k = 2_f64.powf(random.random_range(0.0..11.0)) as u64;
        let p = 0.3 * 10_f64.powf(-random.random_range(0.0_f64..2.5).powi(2));
        let epsilon = 0.499 * 10_f64.powf(-random.random_range(0.0_f64..3.0).powi(3));
        let (channel, target) = setting(p, epsilon);
        let scan = |error: fn(u64, u64, &Bsc) -> Result<f64, Error>| {
            (k..).find(|&n| error(k, n, &channel).unwrap() <= epsilon)
        };
        let found = [bounds::no_feedback, bounds::no_feedback_converse]
            .map(|length| length(k, &channel, target).ok());
        let scanned = [scan(bounds::no_feedback_error), scan(bounds::no_feedback_converse_error)];
        assert_eq!(found, scanned, "K = {k}, p = {p}, ε = {epsilon}");
    }
}

/// log2 M = n C - z √(n V) + (log2 n)/2 + O(1), where z is the normal quantile of ε.
#[test]
fn long_blocks_follow_the_normal_approximation() {
    const QUANTILE: f64 = 3.090_232_306_167_813;
    for (k, p) in [(1_000_000, 0.11), (MAX_BLOCK_K, 0.01), (1_000_000, 0.499)] {
        let (channel, target) = setting(p, 1e-3);
        for length in [bounds::no_feedback, bounds::no_feedback_converse] {
            let n = length(k, &channel, target).unwrap() as f64;
            let spread = (n * p * (1.0 - p)).sqrt() * channel.c2();
            let bits = n * channel.capacity() - QUANTILE * spread + spread.log2();
            assert!((bits - k as f64).abs() < 12.0, "K = {k}, p = {p}: {bits}");
        }
    }
}

#[test]
fn the_ends_of_the_ranges_keep_the_bounds_in_order() {
    for p in [5e-324, 1e-300, 1e-12, 0.11, 0.49] {
        for epsilon in [1e-300, 1e-3, 0.5_f64.next_down()] {
            for k in [1, 2, 1000, 1_000_000] {
                let (channel, target) = setting(p, epsilon);
                let lengths = [Bound::TightConverse, Bound::NoFeedbackConverse, Bound::NoFeedback]
                    .map(|bound| bound.expected_length(k, &channel, target).unwrap());
                let in_order = lengths[0] <= lengths[1] * (1.0 + 1e-12) && lengths[1] <= lengths[2];
                assert!(in_order, "K = {k}, p = {p}, ε = {epsilon}: {lengths:?}");
            }
        }
    }
}

#[test]
fn the_inverse_finds_the_last_k_that_fits() {
    // The example of Polyanskiy, Poor and Verdú.
    let (channel, target) = setting(0.11, 1e-3);
    let largest = |bound: Bound, length| bound.largest_k(length, &channel, target);
    assert_eq!(largest(Bound::NoFeedback, 500.0), Ok(Some(190)));
    assert_eq!(largest(Bound::NoFeedbackConverse, 500.0), Ok(Some(193)));
    assert_eq!(largest(Bound::NoFeedback, 5.0), Ok(None));
    assert_eq!(largest(Bound::NoFeedback, 1e9), Err(Error::OutOfReach(MAX_BLOCK_K + 1)));
}

#[test]
fn what_is_out_of_reach_is_refused() {
    for length in [bounds::no_feedback, bounds::no_feedback_converse] {
        for (k, p) in [(MAX_BLOCK_K + 1, 0.1), (bounds::MAX_K, 0.1), (1, 0.5_f64.next_down())] {
            let (channel, target) = setting(p, 1e-3);
            assert_eq!(length(k, &channel, target), Err(Error::OutOfReach(k)));
            assert_eq!(length(0, &channel, target), Err(Error::MessageBits(0)));
        }
    }
    let channel = Bsc::new(0.1).unwrap();
    for error in [bounds::no_feedback_error, bounds::no_feedback_converse_error] {
        for n in [0, MAX_BLOCK_LENGTH + 1] {
            assert_eq!(error(1, n, &channel), Err(Error::BlockLength(n)));
        }
        assert_eq!(error(bounds::MAX_K, MAX_BLOCK_LENGTH, &channel), Ok(1.0));
        assert_eq!(error(1, MAX_BLOCK_LENGTH, &channel), Ok(0.0));
    }
}
