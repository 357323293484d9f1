//! The bounds against 80-digit arithmetic, against each other, and against snapshots.

use std::fmt::Write;

use bounds::{Bound, Error};
use bsc_channel::{Bsc, ErrorTarget, Prior};

fn setting(p: f64, epsilon: f64) -> (Bsc, ErrorTarget) {
    (Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap())
}

fn grid() -> impl Iterator<Item = (Bsc, ErrorTarget)> {
    let channels = [1e-12, 1e-3, 0.11, 0.3, 0.499];
    channels.into_iter().flat_map(|p| [0.2, 1e-3, 1e-300].map(|epsilon| setting(p, epsilon)))
}

#[track_caller]
fn assert_close(ours: f64, expected: f64) {
    assert!((ours - expected).abs() <= 1e-9 * expected, "{ours} against {expected}");
}

/// `reference.csv` holds the formulas as the paper prints them, evaluated with 80 digits.
#[test]
fn bounds_match_the_reference() {
    let mut lines = include_str!("reference.csv").lines();
    let names: Vec<&str> = Bound::ALL.iter().map(|bound| bound.name()).collect();
    assert_eq!(lines.next().unwrap(), format!("k,p,epsilon,{}", names.join(",")));
    for line in lines {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let (channel, target) = setting(cells[1], cells[2]);
        for (bound, &expected) in Bound::ALL.iter().zip(&cells[3..]) {
            assert_close(
                bound.expected_length(cells[0] as u64, &channel, target).unwrap(),
                expected,
            );
        }
    }
}

#[test]
fn the_tight_converse_and_the_block_lengths_match_the_reference() {
    let (literature, others) = Bound::CATALOG.split_at(Bound::ALL.len());
    assert_eq!(literature, Bound::ALL);
    let mut lines = include_str!("converses_and_blocks.csv").lines();
    let names: Vec<&str> = others.iter().map(|bound| bound.name()).collect();
    assert_eq!(lines.next().unwrap(), format!("k,p,epsilon,{}", names.join(",")));
    for line in lines {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let (channel, target) = setting(cells[1], cells[2]);
        let length = |bound: &Bound| bound.expected_length(cells[0] as u64, &channel, target);
        let ours: Vec<f64> = others.iter().map(|bound| length(bound).unwrap()).collect();
        assert_close(ours[0], cells[3]);
        assert_eq!(ours[1..], cells[4..], "{line}");
    }
}

#[test]
fn prior_bounds_match_the_reference() {
    let (channel, target) = setting(0.11002786443835955, 1e-3);
    let zipf = Prior::new(&(1..=100).map(|i| 1.0 / f64::from(i)).collect::<Vec<_>>()).unwrap();
    assert_close(bounds::prior(&zipf, &channel, target), 17.511810012);
    assert_close(bounds::prior_entropy(&zipf, &channel, target), 17.701222300);
}

#[test]
fn the_prior_bound_contains_the_uniform_and_binomial_ones() {
    for (channel, target) in grid() {
        let bound =
            |weights: &[f64]| bounds::prior(&Prior::new(weights).unwrap(), &channel, target);
        assert_close(bound(&[1.0; 64]), bounds::sead(6, &channel, target).unwrap());
        let binomial: Vec<f64> =
            (0..64_u32).map(|e| channel.ratio().powi(e.count_ones() as i32)).collect();
        assert_close(6.0 + bound(&binomial), bounds::systematic(6, &channel, target).unwrap());
    }
}

#[test]
fn the_parts_match_their_definitions() {
    // r = 1/4 and C2 = 2, so that N = ⌈log2(999)/2⌉ = 5.
    let (channel, target) = setting(0.2, 1e-3);
    assert_eq!(bounds::confirmation_steps(&channel, target), 5);
    assert_close(bounds::fall_back_probability(&channel, target), 1023.0 / 4095.0);
    assert_close(bounds::confirmation_time(&channel, target), (5.0 - 341.0 / 1024.0) / 0.6);
    let bits = 7_f64.log2() + 1.6_f64.log2() / 0.8 * (1.0 + 341.0 / 1024.0);
    assert_close(
        bounds::communication_time(3, &channel, target).unwrap(),
        bits / channel.capacity(),
    );
    for (channel, target) in grid() {
        let parts = bounds::communication_time(20, &channel, target).unwrap()
            + bounds::confirmation_time(&channel, target);
        assert!(parts <= bounds::sead(20, &channel, target).unwrap() * (1.0 + 1e-14));
    }
}

#[test]
fn the_inverse_finds_the_last_k_that_fits() {
    for (channel, target) in grid() {
        for bound in Bound::ALL.iter().chain([&Bound::TightConverse]) {
            for k in [2, 3, 50, 1_000_000_000] {
                let length = bound.expected_length(k, &channel, target).unwrap();
                assert_eq!(bound.largest_k(length, &channel, target), Ok(Some(k)));
                assert_eq!(bound.largest_k(length.next_down(), &channel, target), Ok(Some(k - 1)));
            }
        }
        assert_eq!(Bound::Sead.largest_k(0.5, &channel, target), Ok(None));
    }
}

#[test]
fn bad_arguments_are_refused_and_extreme_ones_stay_finite() {
    for p in [5e-324, 0.5_f64.next_down()] {
        let (channel, target) = setting(p, 1e-300);
        for bound in Bound::ALL.iter().chain([&Bound::TightConverse]) {
            assert_eq!(bound.expected_length(0, &channel, target), Err(Error::MessageBits(0)));
            assert!(bound.largest_k(f64::NAN, &channel, target).is_err());
            for k in [1, bounds::MAX_K] {
                assert!(bound.expected_length(k, &channel, target).unwrap().is_finite());
            }
        }
    }
}

fn table(points: impl IntoIterator<Item = (u64, f64, f64)>) -> String {
    let mut text = format!("{:>10} {:>6} {:>6}", "k", "p", "eps");
    Bound::CATALOG.iter().for_each(|bound| write!(text, " {:>14}", bound.name()).unwrap());
    for (k, p, epsilon) in points {
        let (channel, target) = setting(p, epsilon);
        write!(text, "\n{k:>10} {p:>6?} {epsilon:>6.0e}").unwrap();
        for bound in Bound::CATALOG {
            let cell = match bound.expected_length(k, &channel, target) {
                Err(Error::OutOfReach(_)) => "-".to_owned(),
                length => format!("{:.8e}", length.unwrap()),
            };
            write!(text, " {cell:>width$}", width = bound.name().len().max(14)).unwrap();
        }
    }
    text
}

#[test]
fn tables() {
    let ks = [1, 2, 4, 8, 16, 32, 100, 1000, 1_000_000, 1_000_000_000];
    insta::assert_snapshot!("over_k", table(ks.map(|k| (k, 0.11, 1e-3))));
    let ps = [1e-12, 1e-6, 0.001, 0.01, 0.05, 0.11, 0.25, 0.4, 0.49, 0.499];
    insta::assert_snapshot!("over_p", table(ps.map(|p| (32, p, 1e-3))));
    let epsilons = [0.4, 0.1, 1e-2, 1e-3, 1e-6, 1e-12, 1e-100, 1e-300];
    insta::assert_snapshot!("over_epsilon", table(epsilons.map(|epsilon| (32, 0.11, epsilon))));
}
