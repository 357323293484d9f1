//! A result depends on the experiment and the plan, and on nothing else.

mod common;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use codec::{Bsc, Engine};
use common::{HALF, builder, experiment, run};
use sim::{Error, Experiment, Plan, Shard, Simulator, StopRule, Tally};

fn plans() -> [Plan; 3] {
    let plan = Plan::new(Plan::MAX_TRIALS).unwrap();
    [Plan::new(12_345).unwrap(), plan.precision(0.01).unwrap(), plan.max_errors(200).unwrap()]
}

#[test]
fn threads_change_neither_a_run_nor_a_pilot() {
    let experiment = experiment(builder(12, HALF, 0.05));
    let results = [1, 2, 7].map(|threads| {
        let simulator = Simulator::new(Some(threads)).unwrap();
        let tuning =
            simulator.tune(&experiment, StopRule::Calibrated, || ControlFlow::Continue(()));
        (plans().map(|plan| simulator.run(&experiment, &plan).unwrap()), tuning.unwrap())
    });
    assert!(results[0] == results[1] && results[0] == results[2]);

    let [counted, precise, erring] = &results[0].0;
    assert_eq!(counted.trials(), 12_345);
    assert!((0.009..=0.01).contains(&precise.length().standard_error.unwrap()));
    assert!((200..240).contains(&erring.errors()));
}

#[test]
fn a_run_that_is_broken_off_anywhere_resumes_to_the_same_tally() {
    let (simulator, experiment) =
        (Simulator::new(Some(3)).unwrap(), experiment(builder(12, HALF, 0.05)));
    for plan in plans() {
        let mut tally = run(&experiment, 777);
        while !plan.is_complete(&tally) {
            let saved = tally.to_string().parse().unwrap();
            tally =
                simulator.resume(&experiment, &plan, saved, |_| ControlFlow::Break(())).unwrap();
        }
        assert_eq!(tally, simulator.run(&experiment, &plan).unwrap());
    }
}

/// The rule counts its calls: a whole frame would make thousands after the break.
#[test]
fn a_break_does_not_wait_for_the_end_of_a_frame() {
    static SPLITS: AtomicU64 = AtomicU64::new(0);
    #[derive(Debug)]
    struct Slow;
    impl partition::Rule for Slow {
        fn split(&self, posterior: &[f64], channel: &Bsc, sides: &mut [bool]) {
            SPLITS.fetch_add(1, Relaxed);
            std::thread::sleep(std::time::Duration::from_millis(5));
            partition::Top.split(posterior, channel, sides);
        }
    }
    let experiment = experiment(builder(4, 0.499, 1e-3).engine(Engine::dense(Slow)));
    let simulator = Simulator::new(Some(1)).unwrap();
    let stop = || {
        if SPLITS.load(Relaxed) > 10 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let tally = simulator.resume(&experiment, &plans()[0], Tally::default(), |_| stop());
    assert_eq!(tally, Ok(Tally::default()));
    assert_eq!(simulator.tune(&experiment, StopRule::Calibrated, stop), Ok(None));
    assert!(SPLITS.load(Relaxed) < 10_000);
}

#[test]
fn seeds_and_parameters_give_separate_trials() {
    let code = || builder(64, HALF, 1e-3).build().unwrap();
    let experiments = [
        Experiment::new(code(), 1),
        Experiment::new(code(), 2),
        experiment(builder(64, 0.1, 1e-3)),
    ];
    let messages: std::collections::HashSet<_> = experiments
        .iter()
        .flat_map(|experiment| {
            (1..=100).map(|trial| experiment.replay(trial).unwrap().message().clone())
        })
        .collect();
    assert_eq!(messages.len(), 300);
}

#[test]
fn replays_are_the_trials_of_the_run() {
    for engine in [Engine::Levels, Engine::Groups] {
        let experiment = experiment(builder(70, HALF, 0.2).engine(engine));
        let (mut symbols, mut wrong) = (0, Vec::new());
        for trial in 1..=128 {
            let mut replay = experiment.replay(trial).unwrap();
            symbols += replay.by_ref().count();
            if replay.outcome().unwrap().guess().message != *replay.message() {
                wrong.push(trial);
            }
        }
        let tally = run(&experiment, 128);
        assert_eq!(tally.counted_length().mean, symbols as f64 / 128.0);
        assert_eq!((tally.errors(), tally.first_error()), (wrong.len() as u64, Some(wrong[0])));
    }
}

#[test]
fn errors_that_the_posterior_does_not_predict_are_noticed() {
    let sound = run(&experiment(builder(8, HALF, 1e-3)), 10_000);
    let with_errors = |errors: u64| {
        let text =
            sound.to_string().replacen(&format!("/{}/", sound.errors()), &format!("/{errors}/"), 1);
        text.parse::<Tally>().unwrap()
    };
    assert!(!sound.errors_contradict_fer() && with_errors(40).errors_contradict_fer());
}

#[test]
#[should_panic(expected = "a broken rule")]
fn a_rule_that_panics_does_not_hang_the_run() {
    #[derive(Debug)]
    struct Broken;
    impl partition::Rule for Broken {
        fn split(&self, posterior: &[f64], channel: &Bsc, sides: &mut [bool]) {
            assert!(posterior[0] < 0.9, "a broken rule");
            partition::Top.split(posterior, channel, sides);
        }
    }
    run(&experiment(builder(4, HALF, 1e-3).engine(Engine::dense(Broken))), Plan::MAX_TRIALS);
}

#[test]
fn bad_settings_are_refused() {
    let (plan, shard) = (Plan::new(2).unwrap(), Shard::new(1, 2).unwrap());
    assert_eq!(Plan::new(0), Err(Error::Trials(0)));
    assert_eq!(plan.precision(-1.0), Err(Error::Precision(-1.0)));
    assert_eq!(plan.max_errors(0), Err(Error::NoErrors));
    assert_eq!(plan.shard(shard).unwrap().max_errors(5), Err(Error::ShardedGoal));
    assert_eq!(
        plan.shard(Shard::new(1, 3).unwrap()),
        Err(Error::EmptyShard { shards: 3, trials: 2 })
    );
    assert_eq!(Shard::new(0, 3), Err(Error::Shard(0, 3)));
    assert_eq!(Simulator::new(Some(0)).unwrap_err(), Error::Threads(0));
    for text in ["", "1/2/0/0/0/0///", "1/0/0/0/0/0//", "1/0/0/0/0/0////", "1/0/0/0/0/0/x//"] {
        assert!(text.parse::<Tally>().is_err(), "{text}");
    }
}
