//! The tight converse against the other bounds, the codes that meet it, and the step of its proof.

use bounds::{Bound, Bsc, ErrorTarget};
use bsc_channel::binary_entropy;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn tight(k: u64, channel: &Bsc, epsilon: f64) -> f64 {
    bounds::tight_converse(k, channel, ErrorTarget::new(epsilon).unwrap()).unwrap()
}

/// From near 0.5 down to 0.5 × 10^-`decades`, with most draws near the top.
fn probability(random: &mut Pcg64, decades: f64) -> f64 {
    0.499 * 10_f64.powf(-decades * random.random::<f64>().powi(4))
}

#[test]
fn it_lies_between_the_converse_and_every_achievable_length() {
    let mut random = Pcg64::seed_from_u64(1);
    for _ in 0..3000 {
        let k = 10_f64.powf(5.0 * random.random::<f64>().powi(2)) as u64;
        let channel = Bsc::new(probability(&mut random, 15.0).min(0.48)).unwrap();
        let target = ErrorTarget::new(probability(&mut random, 299.0)).unwrap();
        let tight = bounds::tight_converse(k, &channel, target).unwrap();
        for &bound in Bound::CATALOG {
            let other = bound.expected_length(k, &channel, target).unwrap();
            let (low, high) =
                if bound == Bound::Converse { (other, tight) } else { (tight, other) };
            assert!(low <= high * (1.0 + 1e-12), "{bound:?}, K = {k}, {channel:?}, {target:?}");
        }
    }
}

/// One bit, repeated until one value leads by N, takes N (1 - 2ε)/(q - p) symbols and errs with
/// ε = r^N/(1 + r^N). The bound is met at N = 1, and misses by s (p - ε)/C after that.
#[test]
fn the_sequential_test_of_one_bit_nearly_meets_it() {
    for p in [1e-6, 0.01, 0.11, 0.3, 0.49] {
        let channel = Bsc::new(p).unwrap();
        for lead in 1..40 {
            let epsilon = 1.0 / (1.0 + channel.ratio().powi(-lead));
            let length = f64::from(lead) * (1.0 - 2.0 * epsilon) / (1.0 - 2.0 * p);
            let gap = length - tight(1, &channel, epsilon);
            let most = if lead == 1 { 1e-9 } else { 0.34 };
            assert!((-1e-9..most).contains(&gap), "p = {p}, N = {lead}: {gap}");
        }
    }
}

/// The lemma of `docs/converse.md`, on posteriors and partitions drawn at random.
#[test]
fn no_symbol_raises_the_potential_by_more_than_it_wastes() {
    let mut random = Pcg64::seed_from_u64(2);
    for _ in 0..200_000 {
        let channel = Bsc::new(probability(&mut random, 6.0)).unwrap();
        let p = channel.crossover();
        // Ψ is what the bound for one bit has beyond Fano's inequality.
        let potential = |weights: &[f64]| {
            let mut sorted = weights.to_vec();
            sorted.sort_by(f64::total_cmp);
            let x = sorted[..sorted.len() - 1].iter().sum::<f64>() / sorted.iter().sum::<f64>();
            let bits = |x| tight(1, &channel, x) * channel.capacity() - 1.0 + binary_entropy(x);
            if x < 0.5 { bits(x) } else { 0.0 }
        };
        let messages: Vec<(f64, bool)> = (0..random.random_range(2..6))
            .map(|_| (probability(&mut random, 9.0), random.random()))
            .collect();
        let before: Vec<f64> = messages.iter().map(|&(weight, _)| weight).collect();
        let (mut rise, mut chance) = (-potential(&before), 0.0);
        for received in [false, true] {
            let likelihood = |sent| if sent == received { 1.0 - p } else { p };
            let after: Vec<f64> =
                messages.iter().map(|&(weight, sent)| weight * likelihood(sent)).collect();
            chance = after.iter().sum::<f64>() / before.iter().sum::<f64>();
            rise += chance * potential(&after);
        }
        let wasted = 1.0 - binary_entropy(chance);
        assert!(rise <= wasted + 1e-13, "p = {p}, {messages:?}: {rise} against {wasted}");
    }
}
