//! The three forms against each other, with `Dense` in exact rationals as the definition.

use std::sync::Arc;

use bsc_channel::{Bsc, Prior};
use num_rational::BigRational;
use partition::{Exhaustive, Partition, Top};
use posterior::{Belief, Bits, Dense, Error, Groups, Levels, Start};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

const STARTS: [Start; 2] = [Start::Uniform, Start::AfterSystematic];

/// Feeds random symbols to both, until the first stops at odds of 1e-4 or `steps` run out.
fn assert_agree(
    truth: &mut dyn Belief,
    others: &mut [&mut dyn Belief],
    steps: usize,
    random: &mut Pcg64Mcg,
) {
    let close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
    truth.restart();
    others.iter_mut().for_each(|other| other.restart());
    for _ in 0..steps {
        let (expected, entropy) = (truth.status(), truth.entropy());
        let error_probability = truth.leader().error_probability;
        let stopped = expected.error_odds <= 1e-4;
        for other in others.iter() {
            let status = other.status();
            assert!(close(status.imbalance, expected.imbalance), "{status:?} against {expected:?}");
            assert_eq!(status.error_odds <= 1e-4, stopped);
            assert!(close(other.entropy(), entropy), "{} against {entropy}", other.entropy());
            assert!(close(other.leader().error_probability / error_probability, 1.0));
            let p0 = Partition::from_groups(other.groups()).unwrap().p0();
            assert!(close(2.0 * p0 - 1.0, expected.imbalance));
        }
        if stopped {
            return;
        }
        let received = random.random_bool(0.45);
        truth.update(received);
        others.iter_mut().for_each(|other| _ = other.update(received));
    }
}

#[test]
fn all_forms_match_exact_rationals_at_every_step() {
    let mut random = Pcg64Mcg::new(1);
    // Short binary fractions keep the rationals small.
    for p in [3.0 / 1024.0, 113.0 / 1024.0, 307.0 / 1024.0] {
        let channel = Bsc::new(p).unwrap();
        for (k, start) in (1..=6).flat_map(|k| STARTS.map(|start| (k, start))) {
            let mut exact = Dense::<BigRational>::new(k, &channel, start, Arc::new(Top)).unwrap();
            let mut dense = Dense::<f64>::new(k, &channel, start, Arc::new(Top)).unwrap();
            let mut groups = Groups::new(k, &channel, start).unwrap();
            let mut levels = Levels::new(k, &channel, start).unwrap();
            for _ in 0..6 {
                assert_agree(
                    &mut exact,
                    &mut [&mut dense, &mut groups, &mut levels],
                    60,
                    &mut random,
                );
            }
        }
    }
}

#[test]
fn the_fast_forms_match_the_dense_one_over_many_frames() {
    let mut random = Pcg64Mcg::new(2);
    let channel = Bsc::from_capacity(0.5).unwrap();
    for (k, start) in (1..=10).flat_map(|k| STARTS.map(|start| (k, start))) {
        let mut dense = Dense::<f64>::new(k, &channel, start, Arc::new(Top)).unwrap();
        let mut groups = Groups::new(k, &channel, start).unwrap();
        let mut levels = Levels::new(k, &channel, start).unwrap();
        for _ in 0..100 {
            assert_agree(&mut dense, &mut [&mut groups, &mut levels], 300, &mut random);
        }
    }
}

/// Rounding differences grow with each symbol, so long frames are compared over their start only.
#[test]
fn rounded_counts_match_exact_ones_beyond_the_range_of_f64() {
    let mut random = Pcg64Mcg::new(3);
    let channel = Bsc::new(0.3).unwrap();
    for start in STARTS {
        let mut groups = Groups::new(2000, &channel, start).unwrap();
        let mut levels = Levels::new(2000, &channel, start).unwrap();
        assert_agree(&mut groups, &mut [&mut levels], 40, &mut random);
    }
}

#[test]
fn every_partition_of_a_long_frame_meets_the_theorems() {
    let mut random = Pcg64Mcg::new(4);
    let channel = Bsc::new(0.11).unwrap();
    for start in STARTS {
        let levels = Levels::new(2000, &channel, start).unwrap();
        let groups = Groups::new(300, &channel, start).unwrap();
        for mut belief in [levels.duplicate(), groups.duplicate()] {
            while belief.status().error_odds > 1e-6 {
                let partition = Partition::from_groups(belief.groups()).unwrap();
                let partition = partition.with_tolerance(1e-13).unwrap();
                assert_eq!(partition.check_sead(), Ok(()));
                assert_eq!(partition.check_singleton(), Ok(()));
                assert_eq!(partition.check_drift(&channel), Ok(()));
                belief.update(random.random());
            }
        }
    }
}

#[test]
fn the_followed_words_make_up_the_posterior() {
    let mut random = Pcg64Mcg::new(5);
    let channel = Bsc::new(0.17).unwrap();
    for start in STARTS {
        let forms = [
            Levels::new(6, &channel, start).unwrap().duplicate(),
            Groups::new(6, &channel, start).unwrap().duplicate(),
            Dense::<f64>::new(6, &channel, start, Arc::new(Top)).unwrap().duplicate(),
        ];
        for mut receiver in forms {
            let words: Vec<Bits> = (0..64).map(|number| Bits::from_number(number, 6)).collect();
            let mut senders: Vec<_> = words.iter().map(|_| receiver.duplicate()).collect();
            senders.iter_mut().zip(&words).for_each(|(sender, word)| sender.follow(word).unwrap());
            let disagreements =
                |word: &Bits| if start == Start::Uniform { 0 } else { word.count_ones() };
            let mut weights: Vec<f64> =
                words.iter().map(|word| channel.ratio().powi(disagreements(word) as i32)).collect();
            for _ in 0..40 {
                let received = random.random();
                receiver.update(received);
                for (sender, weight) in senders.iter_mut().zip(&mut weights) {
                    if sender.status().symbol != Some(received) {
                        *weight *= channel.ratio();
                    }
                    sender.update(received);
                }
                let total: f64 = weights.iter().sum();
                for (sender, weight) in senders.iter().zip(&weights) {
                    let claimed = sender.followed_log_probability().unwrap();
                    assert!((claimed - (weight / total).log2()).abs() < 1e-9);
                }
                let leader = receiver.leader().word.unwrap().to_number() as usize;
                assert!(weights.iter().all(|&weight| weight <= weights[leader] * (1.0 + 1e-9)));
            }
        }
    }
}

#[test]
fn what_a_form_cannot_take_is_refused() {
    let channel = Bsc::new(0.1).unwrap();
    let start = Start::Uniform;
    assert_eq!(
        Groups::new(0, &channel, start).unwrap_err(),
        Error::MessageBits { k: 0, most: 2500 }
    );
    let clean = Bsc::new(1e-60).unwrap();
    assert_eq!(Levels::new(8, &clean, start).unwrap_err(), Error::Crossover(1e-60));
    let too_many = Dense::<f64>::new(5, &channel, start, Arc::new(Exhaustive)).unwrap_err();
    assert_eq!(too_many, Error::Messages { messages: 32, most: 16 });

    let prior = Prior::new(&[1.0, 0.0, 1.0]).unwrap();
    let mut dense = Dense::<f64>::from_prior(&prior, &channel, Arc::new(Top)).unwrap();
    assert_eq!(dense.follow(&Bits::from_number(1, 2)), Err(Error::ImpossibleMessage(1)));
    assert_eq!(dense.follow(&Bits::zeros(3)), Err(Error::WordLength { found: 3, expected: 2 }));
}
