//! A sender that raises its amplitude under a deadline.

mod coverage;
mod exact;

use std::ops::ControlFlow;

use codec::soft::{Boost, Code, Decoder, EchoLevels, Encoder};
use codec::{Bits, ErrorTarget};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};
use rand_pcg::Pcg64Mcg;
use sim::soft_channel::Snr;
use sim::{Channel, Error, Estimate, Experiment, Lack, Plan, Shard, Simulator, Tally};

use crate::common::{builder, experiment, run};
use crate::{awgn, bec, rayleigh, trip};

#[derive(Clone, Copy, Debug)]
struct Setting {
    k: usize,
    deadline: u64,
    channel: Channel,
    peak: f64,
    epsilon: f64,
    levels: Option<u64>,
    slot: u64,
    round_trip: f64,
    check_bits: u32,
}

impl Setting {
    fn new(k: usize, deadline: u64, channel: Channel, peak: f64) -> Self {
        Self {
            k,
            deadline,
            channel,
            peak,
            epsilon: 1e-6,
            levels: None,
            slot: 1,
            round_trip: 0.0,
            check_bits: 0,
        }
    }

    fn code(&self) -> Code {
        let builder = Code::builder(self.k, ErrorTarget::new(self.epsilon).unwrap())
            .max_length(self.deadline)
            .trust(Boost::trust(self.k + self.check_bits as usize, self.deadline))
            .slot(self.slot)
            .round_trip(trip(self.round_trip))
            .check_bits(self.check_bits);
        let builder = match self.levels.map(|levels| EchoLevels::new(levels).unwrap()) {
            Some(levels) => {
                builder.echo_levels(levels).step(self.channel.best_step(levels).unwrap())
            }
            None => builder.step(self.channel.default_step().unwrap()),
        };
        builder.build().unwrap()
    }

    fn boost(&self) -> Boost {
        Boost::new(&self.code(), self.channel, db(self.peak)).unwrap()
    }

    fn experiment(&self, seed: u64) -> Experiment {
        let plain = Experiment::soft(self.code(), self.channel, seed).unwrap();
        plain.with_peak_snr(db(self.peak)).unwrap()
    }
}

fn db(db: f64) -> Snr {
    Snr::from_db(db).unwrap()
}

/// The ensembles of this many `trials` are within four standard errors of a count of `frames`.
fn assert_ensembles_agree(experiment: &Experiment, trials: u64, frames: u64) {
    let fer = run(experiment, trials).ensemble_fer().unwrap();
    // This shard has none of the trials that run an ensemble, and so only counts.
    let plan = Plan::new(251 * frames).unwrap().shard(Shard::new(2, 251).unwrap()).unwrap();
    let count = Simulator::new(None).unwrap().run(experiment, &plan).unwrap();
    assert!(count.is_counted() && count.errors() >= 10);

    let (counted, error) = (count.fer().mean, fer.standard_error.unwrap());
    println!(
        "{counted:.2e} from {} errors; ensembles {:.2e} ± {error:.1e}",
        count.errors(),
        fer.mean
    );
    assert!(error < 0.2 * fer.mean);
    assert!((counted - fer.mean).abs() < 4.0 * error.hypot((fer.mean / frames as f64).sqrt()));
}

#[test]
fn the_ensembles_agree_with_a_plain_count() {
    let faded = Setting { levels: Some(3), slot: 2, ..Setting::new(6, 26, rayleigh(2.0), 5.0) };
    assert_ensembles_agree(&faded.experiment(1), 15_000, 40_000);
    let checked = Setting { levels: Some(3), check_bits: 2, ..Setting::new(4, 22, awgn(0.0), 2.0) };
    let noisy = checked.experiment(1).with_feedback_snr(db(17.0)).unwrap();
    assert_ensembles_agree(&noisy, 15_000, 30_000);
}

#[test]
#[ignore = "takes many minutes"]
fn so_they_do_down_to_one_in_a_million() {
    let settings = [
        (Setting::new(51, 153, awgn(0.0), 1.0), 500_000),
        (Setting { slot: 8, ..Setting::new(16, 56, awgn(0.0), 5.0) }, 3_000_000),
        (Setting { levels: Some(3), ..Setting::new(8, 36, awgn(0.0), 4.0) }, 2_000_000),
        (Setting::new(12, 45, rayleigh(2.0), 6.0), 5_000_000),
        (Setting { levels: Some(2), ..Setting::new(2, 20, awgn(1.0), 5.0) }, 15_000_000),
        (Setting { slot: 2, round_trip: 3.0, ..Setting::new(8, 32, awgn(1.0), 6.0) }, 30_000_000),
    ];
    for (setting, frames) in settings {
        println!("{setting:?}");
        let trials = if setting.slot > 1 { 1_000_000 } else { 50_000 };
        assert_ensembles_agree(&setting.experiment(1), trials, frames);
    }
}

/// The mean length and energy through a real encoder and a decoder that knows of no boost.
fn real_link(setting: &Setting, frames: u32) -> [(f64, f64); 2] {
    let (code, boost, mut random) = (setting.code(), setting.boost(), Pcg64Mcg::new(1));
    let snr = setting.channel.snr().unwrap().ratio();
    let mut frame = |key| {
        let message = Bits::from_number(random.random(), setting.k);
        let mut encoder = Encoder::with_key(&code, &message, key).unwrap();
        let (mut decoder, mut energy) = (Decoder::with_key(&code, key), 0.0);
        while let Some(packet) = encoder.packet() {
            let gain = encoder.gain(&boost);
            energy += gain * gain * packet.len() as f64;
            let llr = |bit: bool| {
                let is_faded = matches!(setting.channel, Channel::Rayleigh(_));
                let fade = if is_faded { random.sample::<f64, _>(Exp1).sqrt() } else { 1.0 };
                let noise = random.sample::<f64, _>(StandardNormal) / snr.sqrt();
                2.0 * snr * fade * (fade * if bit { -gain } else { gain } + noise)
            };
            let echo = decoder.receive(&Vec::from_iter(packet.iter().map(llr))).unwrap();
            encoder.feed_back_bytes(&echo.to_bytes()).unwrap();
        }
        assert_eq!(decoder.outcome().unwrap().guess().message, message);
        [decoder.length() as f64, energy]
    };
    let frames: Vec<[f64; 2]> = (0..frames.into()).map(&mut frame).collect();
    let count = frames.len() as f64;
    [0, 1].map(|column| {
        let mean = frames.iter().map(|frame| frame[column]).sum::<f64>() / count;
        let squares: f64 = frames.iter().map(|frame| (frame[column] - mean).powi(2)).sum();
        (mean, squares.sqrt() / count)
    })
}

#[test]
fn a_plain_decoder_takes_boosted_frames_at_the_length_and_energy_of_the_simulator() {
    for setting in [Setting::new(24, 80, awgn(0.0), 6.0), Setting::new(24, 80, rayleigh(2.0), 10.0)]
    {
        let tally = run(&setting.experiment(1), 3000);
        let simulated = [tally.length(), tally.energy().unwrap()];
        assert!(simulated[1].mean > 1.03 * simulated[0].mean);
        for ((mean, error), expected) in real_link(&setting, 6000).into_iter().zip(simulated) {
            let error = error.hypot(expected.standard_error.unwrap());
            assert!((mean - expected.mean).abs() < 4.0 * error, "{mean} against {expected:?}");
        }
    }
}

#[test]
fn threads_shards_and_saving_change_nothing() {
    let experiment = Setting::new(4, 24, awgn(0.0), 5.0).experiment(1);
    let (plan, simulator) = (Plan::new(1600).unwrap(), Simulator::new(Some(3)).unwrap());
    let whole = Simulator::new(Some(1)).unwrap().run(&experiment, &plan).unwrap();
    assert!(whole.ensemble_fer().unwrap().mean > 0.0 && whole.rounds_percentile(99.0).is_some());

    let mut merged = Tally::default();
    for index in 1..=8 {
        let shard = plan.shard(Shard::new(index, 8).unwrap()).unwrap();
        merged.merge(&simulator.run(&experiment, &shard).unwrap().to_string().parse().unwrap());
    }
    assert_eq!(merged, whole);
    let begun = run(&experiment, 700).to_string().parse().unwrap();
    let resumed = simulator.resume(&experiment, &plan, begun, |_| ControlFlow::Continue(()));
    assert_eq!(resumed.unwrap(), whole);
}

#[test]
fn common_errors_are_counted_and_few_ensembles_are_doubted() {
    let common = run(&Setting::new(8, 16, awgn(0.0), 1.0).experiment(1), 2000);
    assert!(common.is_counted() && common.doubts().is_empty());
    assert_eq!(common.fer().mean, common.errors() as f64 / 2000.0);

    let rare = run(&Setting::new(8, 40, awgn(0.0), 6.0).experiment(1), 2000);
    let lacks: Vec<_> = rare.doubts().iter().map(|doubt| doubt.lack).collect();
    assert!(!rare.is_counted() && lacks == [Lack::Ensembles], "{lacks:?}");
}

#[test]
fn a_peak_at_the_usual_snr_is_no_boost() {
    let setting = Setting::new(8, 40, awgn(1.0), 1.0);
    let plain = Experiment::soft(setting.code(), setting.channel, 1).unwrap();
    assert_eq!(run(&setting.experiment(1), 100), run(&plain, 100));
}

#[test]
fn extreme_settings_end_with_numbers() {
    for setting in [
        Setting::new(8, 4, awgn(0.0), 5.0),
        Setting::new(8, 1_000_000, awgn(0.0), 5.0),
        Setting::new(8, 16, awgn(39.0), 40.0),
        Setting::new(2, 30, awgn(-30.0), 40.0),
        Setting { levels: Some(2), epsilon: 1e-200, ..Setting::new(1, 50, rayleigh(0.0), 40.0) },
    ] {
        let tally = run(&setting.experiment(1), 260);
        let Estimate { mean, standard_error, .. } = tally.fer();
        assert!((0.0..=1.0).contains(&mean) && standard_error.unwrap().is_finite(), "{setting:?}");
        assert!(tally.energy().unwrap().mean >= tally.length().mean);
    }
}

#[test]
fn a_boost_needs_an_snr_under_its_peak() {
    let hard = experiment(builder(8, 0.1, 1e-3).max_length(40));
    assert_eq!(hard.with_peak_snr(db(3.0)).unwrap_err(), Error::BoostOnBsc);
    for (channel, cause) in [(bec(0.3), "not the BEC"), (awgn(4.0), "usual SNR of 4 dB, not 3")] {
        let plain = Experiment::soft(Setting::new(8, 40, channel, 3.0).code(), channel, 1).unwrap();
        assert!(plain.with_peak_snr(db(3.0)).unwrap_err().to_string().contains(cause));
    }
}
