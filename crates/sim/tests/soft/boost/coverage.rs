//! Whether a row with no warning has a standard error that holds.

use rand::seq::IndexedRandom;

use super::*;

const SEEDS: u64 = 8;
const TRIALS: [u64; 3] = [4000, 10_000, 25_000];

fn random_setting(random: &mut Pcg64Mcg) -> Setting {
    let k = *[1, 4, 8, 16, 32].choose(random).unwrap();
    let (channel, snr) =
        *[(awgn(0.0), 0.0), (awgn(3.0), 3.0), (rayleigh(3.0), 3.0)].choose(random).unwrap();
    let slot = *[1, 1, 1, 3, 8, 17].choose(random).unwrap();
    let symbols = (k as f64 + 8.0) / channel.capacity() * random.random_range(1.1..1.8);
    Setting {
        epsilon: *[1e-4, 1e-7].choose(random).unwrap(),
        levels: *[None, None, Some(2), Some(3)].choose(random).unwrap(),
        slot,
        round_trip: *[0.0, 0.0, 3.0].choose(random).unwrap(),
        ..Setting::new(
            k,
            (symbols as u64).next_multiple_of(slot),
            channel,
            snr + [2.0, 4.0, 6.0, 10.0].choose(random).unwrap(),
        )
    }
}

/// The tallies of one seed, as its run goes on.
fn rows(setting: &Setting, seed: u64) -> [Tally; 3] {
    let (experiment, simulator) = (setting.experiment(seed), Simulator::new(None).unwrap());
    let mut tally = Tally::default();
    TRIALS.map(|trials| {
        let (plan, go_on) = (Plan::new(trials).unwrap(), |_: &Tally| ControlFlow::Continue(()));
        tally = simulator.resume(&experiment, &plan, tally.clone(), go_on).unwrap();
        tally.clone()
    })
}

#[derive(Debug, Default)]
struct Rows {
    all: u32,
    /// Those over 4 standard errors from the truth.
    far: u32,
}

/// The truth of a row is the FER of all the other seeds together.
#[test]
#[ignore = "takes many minutes"]
fn few_rows_without_a_warning_are_far_off() {
    let mut random = Pcg64Mcg::new(1);
    let (mut trusted, mut warned) = (Rows::default(), Rows::default());
    for _ in 0..60 {
        let setting = random_setting(&mut random);
        let runs: Vec<_> = (1..=SEEDS).map(|seed| rows(&setting, seed)).collect();
        for (seed, rows) in runs.iter().enumerate() {
            let mut truth = Tally::default();
            for (_, [.., longest]) in runs.iter().enumerate().filter(|&(other, _)| other != seed) {
                truth.merge(longest);
            }
            for row in rows {
                let (ours, true_one) = (row.fer(), truth.fer());
                let error = ours.standard_error.unwrap().hypot(true_one.standard_error.unwrap());
                let is_warned = !row.doubts().is_empty() || row.errors_contradict_fer();
                let is_far = (ours.mean - true_one.mean).abs() > 4.0 * error;
                if is_far && !is_warned {
                    println!("{ours:?} where the others give {true_one:?}: {setting:?}");
                }
                let kind = if is_warned { &mut warned } else { &mut trusted };
                kind.all += 1;
                kind.far += u32::from(is_far);
            }
        }
        println!("with no warning {trusted:?}, and with one {warned:?}");
    }
    assert!(100 * trusted.far < trusted.all && 3 * trusted.all > warned.all);
}
