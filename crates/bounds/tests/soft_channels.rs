//! The bounds with Gaussian noise, fading and erasures: against published values, exact sums, real
//! codes and snapshots.

use std::fmt::Write;

use bounds::{
    Bound, Bsc, Channel, Erasure, Error, ErrorTarget, MAX_BLOCK_K, MAX_BLOCK_LENGTH, Snr,
};

const ANYWHERE: [Bound; 4] =
    [Bound::Converse, Bound::StopFeedback, Bound::NoFeedbackConverse, Bound::NoFeedback];

fn awgn(db: f64) -> Channel {
    Channel::Awgn(Snr::from_db(db).unwrap())
}

fn rayleigh(db: f64) -> Channel {
    Channel::Rayleigh(Snr::from_db(db).unwrap())
}

fn bec(erasure: f64) -> Channel {
    Channel::Bec(Erasure::new(erasure).unwrap())
}

fn union(k: u64, n: u64, channel: Channel) -> f64 {
    bounds::no_feedback_error_on(k, n, &channel).unwrap()
}

fn converse(k: u64, n: u64, channel: Channel) -> f64 {
    bounds::no_feedback_converse_error_on(k, n, &channel).unwrap()
}

fn length(bound: Bound, k: u64, channel: Channel, epsilon: f64) -> Result<f64, Error> {
    bound.expected_length_on(k, &channel, ErrorTarget::new(epsilon).unwrap())
}

/// Hengjie Yang's values, from `hengjie-yang/CRC_and_list_decoding_theory`.
#[test]
fn the_union_bound_matches_the_published_saddlepoint_values() {
    for (db, known) in [(2.0, 8.5038e-3), (3.0, 8.7122e-5), (3.5, 4.0516e-6), (4.0, 1.1463e-7)] {
        assert!((union(64, 128, awgn(db)) / known - 1.0).abs() < 1e-4, "{db} dB");
    }
}

/// The points of `bi-awgn/example_per.mat` in `yp-mit/spectre`.
#[test]
fn the_meta_converse_meets_the_points_of_spectre() {
    for (db, epsilon) in [(1.094989, 1e-3), (1.437003, 1e-5)] {
        let [worse, better] = [-0.002, 0.002].map(|offset| converse(500, 1000, awgn(db + offset)));
        assert!(better < epsilon && epsilon < worse, "{db} dB");
    }
}

/// The exact values come from the n-fold convolution of the information density.
#[test]
fn the_meta_converse_is_near_its_exact_value() {
    let exact = [
        (awgn(4.0), 64, 128, 1.295e-9),
        (awgn(0.0), 8, 32, 2.34e-3),
        (rayleigh(3.0), 100, 250, 2.33e-6),
    ];
    for (channel, k, n, exact) in exact {
        assert!((converse(k, n, channel) / exact - 1.0).abs() < 0.03, "{channel}");
    }
}

/// A bit sent n times errs with probability Q(√(n SNR)), and K plain bits as K such codes.
#[test]
fn repetition_codes_obey_the_converse_and_plain_bits_meet_it() {
    for db in (-10..=25).map(f64::from) {
        let snr = Snr::from_db(db).unwrap().ratio();
        for (k, copies) in [1, 2, 8, 48].into_iter().flat_map(|k| [1, 2, 3, 10].map(|n| (k, n))) {
            let bit = 0.5 * libm::erfc((0.5 * copies as f64 * snr).sqrt());
            let fer = -(k as f64 * (-bit).ln_1p()).exp_m1();
            let limit = converse(k, k * copies, awgn(db));
            assert!(limit <= fer * (1.0 + 1e-9), "{db} dB, K = {k}, {copies} copies: {limit}");
            assert!(copies > 1 || limit >= fer * (1.0 - 1e-9), "{db} dB, K = {k}: {limit}");
        }
    }
}

/// One parity bit leaves C(n, d) rivals at each even distance d, and a spare symbol does no harm.
#[test]
fn the_parity_code_obeys_the_converse_on_a_clean_channel() {
    for db in (16..=50).map(|halves| 0.5 * f64::from(halves)) {
        let snr = Snr::from_db(db).unwrap().ratio();
        for k in [2, 8, 64, 1000] {
            let (mut rivals, mut fer) = (1.0, 0.0);
            for d in 1..=k + 1 {
                rivals *= (k + 2 - d) as f64 / d as f64;
                let confusion = 0.5 * libm::erfc((0.5 * d as f64 * snr).sqrt());
                fer += if d % 2 == 0 { rivals * confusion } else { 0.0 };
            }
            for n in [k + 1, k + 2] {
                assert!(converse(k, n, awgn(db)) <= fer, "{db} dB, K = {k}, n = {n}");
            }
        }
    }
}

#[test]
fn erasures_match_the_plain_sums() {
    for erased in [0.0, 1e-20, 0.01, 0.3, 0.5, 0.7, 0.99_f64] {
        for (k, n) in [(1, 1), (1, 30), (5, 3), (5, 5), (8, 20), (60, 130), (100, 140), (200, 99)] {
            let (mut ways, mut sums) = (1.0, [0.0; 2]);
            for u in 0..=n {
                let mass = ways * (1.0 - erased).powi(u) * erased.powi(n - u);
                sums[0] += mass * ((2_f64.powi(k) - 1.0) * 2_f64.powi(-u)).min(1.0);
                sums[1] += mass * (1.0 - 2_f64.powi(u - k)).max(0.0);
                ways *= f64::from(n - u) / f64::from(u + 1);
            }
            let ours = [union, converse].map(|error| error(k as u64, n as u64, bec(erased)));
            for (ours, sum) in ours.into_iter().zip(sums) {
                assert!((ours - sum).abs() <= 1e-11 * sum + 1e-300, "{erased}, {k}, {n}: {ours}");
            }
        }
    }
}

/// The most that a code with feedback can get right, by trying every partition at every symbol.
/// `weights` are the messages' joint probabilities with the outputs so far.
fn best_with_feedback(weights: [f64; 4], symbols: u64, p: f64) -> f64 {
    if symbols == 0 {
        return weights.into_iter().fold(0.0, f64::max);
    }
    let after = |wrong: u8| {
        let factor = |message| if wrong >> message & 1 == 1 { p } else { 1.0 - p };
        best_with_feedback(std::array::from_fn(|m| weights[m] * factor(m)), symbols - 1, p)
    };
    (0..8).map(|ones| after(ones) + after(!ones)).fold(0.0, f64::max)
}

#[test]
fn the_best_code_with_feedback_obeys_the_meta_converse() {
    for p in [0.001, 0.11, 0.3, 0.45] {
        for n in 1..=5 {
            let least = 1.0 - best_with_feedback([0.25; 4], n, p);
            let limit = converse(2, n, Bsc::new(p).unwrap().into());
            assert!(limit <= least + 1e-14 && (n > 2 || limit >= least - 1e-14), "{p}, {n}");
        }
    }
}

#[test]
fn a_block_length_is_the_first_that_meets_the_target() {
    for channel in [awgn(-2.0), awgn(9.0), awgn(14.0), rayleigh(3.0), rayleigh(25.0), bec(0.3)] {
        for (k, epsilon) in [(1, 1e-3), (8, 0.1), (20, 1e-6)] {
            let scan = |error: fn(u64, u64, Channel) -> f64| {
                (k..).find(|&n| error(k, n, channel) <= epsilon).unwrap() as f64
            };
            assert_eq!(length(Bound::NoFeedback, k, channel, epsilon), Ok(scan(union)));
            assert_eq!(length(Bound::NoFeedbackConverse, k, channel, epsilon), Ok(scan(converse)));
        }
    }
}

#[test]
fn the_ends_of_the_ranges_keep_the_bounds_in_order() {
    let noisy = [-40.0, 0.0, 12.0, 20.0, 40.0].into_iter().flat_map(|db| [awgn(db), rayleigh(db)]);
    for channel in noisy.chain([0.0, 1e-300, 0.5, 0.999].map(bec)) {
        for k in [1, 2, 1000, MAX_BLOCK_K] {
            for epsilon in [1e-300, 1e-3, 0.49] {
                let [least, stop, shortest, enough] =
                    ANYWHERE.map(|bound| length(bound, k, channel, epsilon).unwrap());
                let in_order = least <= stop.min(shortest) * (1.0 + 1e-12) && shortest <= enough;
                assert!(in_order, "{channel}, K = {k}, ε = {epsilon}: {least} {shortest} {enough}");
            }
        }
        for error in [union, converse] {
            assert_eq!(error(bounds::MAX_K, MAX_BLOCK_LENGTH, channel), 1.0, "{channel}");
            assert_eq!(error(1, MAX_BLOCK_LENGTH, channel), 0.0, "{channel}");
            assert!(error(100, 1, channel) > 0.999, "{channel}");
        }
    }
}

#[test]
fn a_bound_for_the_bsc_is_refused_elsewhere() {
    for &bound in Bound::CATALOG {
        assert!(bound.holds_on(&Bsc::new(0.1).unwrap().into()));
        assert_eq!(bound.holds_on(&bec(0.1)), ANYWHERE.contains(&bound));
        let refusal = length(bound, 8, awgn(0.0), 1e-3).err();
        assert_eq!(refusal, (!ANYWHERE.contains(&bound)).then_some(Error::OnlyBsc(bound)));
    }
    // One bit of overshoot, at half a bit per symbol.
    assert_eq!(length(Bound::StopFeedback, 1, bec(0.5), 0.125), Ok(8.0));
    assert_eq!(length(Bound::NoFeedback, 8, bec(1.0 - 1e-15), 0.1), Err(Error::OutOfReach(8)));
}

#[test]
fn table() {
    let mut text = format!("{:>8} {:>5} {:>5} {:>6}", "channel", "value", "k", "eps");
    ANYWHERE.iter().for_each(|bound| write!(text, " {:>20}", bound.name()).unwrap());
    write!(text, " {:>20} {:>20}", "converse at n = 2K", "union at n = 2K").unwrap();
    let gaussian = [-10.0, 0.0, 3.0, 10.0].map(|db| (awgn(db), db));
    let others = [(rayleigh(3.0), 3.0), (rayleigh(10.0), 10.0), (bec(0.1), 0.1), (bec(0.5), 0.5)];
    for (channel, value) in gaussian.into_iter().chain(others) {
        for (k, epsilon) in [(8, 1e-3), (64, 1e-5), (1000, 1e-9)] {
            write!(text, "\n{:>8} {value:>5} {k:>5} {epsilon:>6.0e}", channel.name()).unwrap();
            for bound in ANYWHERE {
                write!(text, " {:>20.4}", length(bound, k, channel, epsilon).unwrap()).unwrap();
            }
            for error in [converse, union] {
                write!(text, " {:>20.3e}", error(k, 2 * k, channel)).unwrap();
            }
        }
    }
    insta::assert_snapshot!("over_channels", text);
}
