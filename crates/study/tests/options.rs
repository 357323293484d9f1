//! The checks that a caller other than the command relies on.

mod common;

use std::ops::ControlFlow;

use common::{attempt, csv, simulate, table, texts};
use study::input::WeightsColumn;
use study::{
    Engine, Error, ErrorKind, Event, NumericOption, Parameter, Partition, PriorInput, Shard,
    Simulate, Source, Stop, Task, Trust,
};

fn refusal(edit: fn(&mut Simulate)) -> Error {
    let mut run = simulate(8.0, 0.1, 10);
    edit(&mut run);
    let error = attempt(&run).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Value);
    error
}

#[test]
fn a_bad_value_comes_with_its_option_and_what_is_allowed() {
    let check = |edit, option: &str, value: &str, allowed: &str| {
        let Error::Value(parameter, bad) = refusal(edit) else { panic!("{option}") };
        assert_eq!((&*parameter.name(), bad.value()), (option, value));
        assert!(bad.to_string().contains(allowed), "{bad}");
    };
    check(|run| run.sweep.k = Some(vec![2.5]), "k", "2.5", "whole number");
    check(|run| run.sweep.epsilon.clear(), "epsilon", "[]", "at least one");
    check(|run| run.scheme.actual_p = Some(vec![0.1, f64::NAN]), "actual_p", "NaN", "0 to 1");
    check(|run| run.scheme.max_length = Some(vec![-1.0]), "max_length", "-1.0", "whole number");
    check(|run| run.scheme.threads = Some(0), "threads", "0", "from 1");
    check(|run| run.max_time = Some(f64::NAN), "max_time", "NaN", "above 0");
    let negative: fn(&mut Simulate) =
        |run| (run.sweep.k, run.sweep.prior) = (None, Some(PriorInput::Weights(vec![1.0, -2.0])));
    check(negative, "prior", "-2.0", "0 or more");
}

#[test]
fn options_that_do_not_go_together_are_named_as_the_caller_spells_them() {
    let keywords = |edit| {
        refusal(edit).describe(|option, value| format!("{}={}", option.name(), value.unwrap_or("")))
    };
    assert_eq!(keywords(|run| run.sweep.k = None), "give exactly one of k= and prior=");
    assert!(keywords(|run| run.sweep.capacity = Some(vec![0.5])).ends_with("p= and capacity="));
    assert!(keywords(|run| run.scheme.partition = Partition::Sed).ends_with("use engine=dense"));
    let alone = refusal(|run| run.sweep.weights = Some(WeightsColumn::Number(1)));
    assert_eq!(alone.parameter(), Some(Parameter::Weights));
    let too_many = refusal(|run| {
        run.scheme.max_length = Some((1..=1000).map(f64::from).collect());
        run.scheme.actual_p = Some((0..=100).map(|i| f64::from(i) / 100.0).collect());
    });
    assert!(matches!(too_many, Error::TooManyPoints(101_000)));
}

#[test]
fn each_point_of_the_lists_is_the_point_run_alone() {
    let run = |k: &[f64], deadlines: &[f64], actual: &[f64]| {
        let mut run = simulate(1.0, 0.1, 40);
        run.sweep.k = Some(k.into());
        (run.scheme.max_length, run.scheme.actual_p) =
            (Some(deadlines.into()), Some(actual.into()));
        texts(&table(&run), "state")
    };
    let mut alone = Vec::new();
    for actual in [0.2, 0.0] {
        for deadline in [9.0, 12.0, 30.0] {
            alone.extend([3.0, 4.0].map(|k| run(&[k], &[deadline], &[actual])).concat());
        }
    }
    assert_eq!(run(&[3.0, 4.0], &[9.0, 12.0, 9.0, 30.0], &[0.2, 0.0]), alone);
}

#[test]
fn progress_rises_to_one_and_a_pilot_can_be_cancelled() {
    let mut run = simulate(1.0, 0.1, 500);
    run.sweep.k = Some(vec![4.0, 40.0]);
    let mut seen = Vec::new();
    let result = run.run(|event| {
        if let Event::Progress(progress) = event {
            seen.push((progress.fraction, progress.frames));
        }
        ControlFlow::Continue(())
    });
    assert!(result.is_ok() && seen.is_sorted());
    assert!(seen.last().is_some_and(|&(fraction, frames)| fraction > 0.999_999 && frames == 1000));

    run.scheme.stop = Stop::Calibrated;
    let result = run.run(|event| match event {
        Event::Progress(_) => ControlFlow::Break(()),
        Event::Row(row) => panic!("{row:?}"),
        _ => ControlFlow::Continue(()),
    });
    assert!(matches!(result, Err(Error::Cancelled)));
}

#[test]
fn a_soft_code_needs_no_channel_but_can_suit_one() {
    let mut run = simulate(4.0, 0.1, 1);
    (run.sweep.p, run.sweep.epsilon) = (None, vec![1e-12]);
    let code = |run: &Simulate| run.scheme.soft_code(&run.sweep, |_| ControlFlow::Continue(()));
    let target = codec::ErrorTarget::new(1e-12).unwrap();
    assert_eq!(code(&run).unwrap(), codec::soft::Code::builder(4, target).build().unwrap());

    (run.scheme.max_length, run.scheme.trust) = (Some(vec![10.0]), Some(vec![Trust::Auto]));
    assert_eq!(code(&run).unwrap_err().parameter(), Some(Parameter::Trust));
    run.sweep.snr = Some(vec![6.0]);
    assert_eq!([code(&run).unwrap().trust().get().to_string()], texts(&table(&run), "trust")[..]);
    let hard = run.scheme.code(&run.sweep, |_| ()).unwrap_err();
    assert_eq!(hard.parameter(), Some(Parameter::Engine));
}

#[test]
fn a_code_without_a_channel_is_refused_in_its_own_terms() {
    let refusal = |edit: fn(&mut Simulate)| {
        let mut run = simulate(4.0, 0.1, 1);
        run.sweep.p = None;
        edit(&mut run);
        run.scheme.soft_code(&run.sweep, |_| ControlFlow::Continue(())).unwrap_err().to_string()
    };
    assert!(refusal(|run| run.sweep.k = Some(vec![0.0])).starts_with("k: k=0 epsilon=0.001: "));
    assert!(refusal(|run| run.scheme.slot = Some(vec![2.0, 4.0])).contains("one point, not 2"));
    assert!(refusal(|run| run.scheme.engine = Some(Engine::Levels)).contains("other kind of code"));
    let with_prior = refusal(|run| {
        run.sweep.k = None;
        run.sweep.prior = Some(PriorInput::Weights(vec![1.0, 1.0]));
    });
    assert!(with_prior.starts_with("engine: k=1 epsilon=0.001: "), "{with_prior}");
}

/// Two levels give an erasure a random sign, which makes a BSC with p = e/2.
#[test]
fn two_levels_on_erasures_need_a_step_that_allows_for_them() {
    for erasure in [0.01_f64, 0.3, 0.6] {
        let sign_bits = ((2.0 - erasure) / erasure).log2();
        let code = |step: Option<f64>| {
            let mut run = simulate(16.0, 0.1, 1);
            run.sweep.p = None;
            run.sweep.erasure = Some(vec![erasure]);
            run.scheme.echo_levels = Some(vec![2.0]);
            run.scheme.llr_step = step.map(|bits| vec![bits]);
            run.scheme.soft_code(&run.sweep, |_| ControlFlow::Continue(()))
        };
        assert!((code(None).unwrap().step().bits() / sign_bits - 1.0).abs() < 1e-12);
        assert!(code(Some(sign_bits)).is_ok() && code(Some(0.9 * sign_bits)).is_ok());
        let refusal = code(Some(1.001 * sign_bits)).unwrap_err();
        assert_eq!(refusal.parameter(), Some(Parameter::LlrStep), "{refusal}");
    }
}

#[test]
fn every_numeric_option_is_checked_swept_named_and_stored() {
    for option in NumericOption::ALL {
        let (parameter, name) = (option.parameter(), option.parameter().name());
        let run_with = |list: &[f64]| {
            let mut run = simulate(4.0, 0.1, 10);
            if parameter == Parameter::PeakSnr {
                (run.sweep.p, run.sweep.snr) = (None, Some(vec![0.0]));
                run.scheme.max_length = Some(vec![20.0]);
            }
            option.fill(&mut run.scheme, list.to_vec());
            run
        };
        assert_eq!(attempt(&run_with(&[f64::NAN])).unwrap_err().parameter(), Some(parameter));

        let values = match parameter {
            Parameter::ActualP | Parameter::LlrStep => [0.25, 0.5],
            _ => [3.0, 5.0],
        };
        let mut run = run_with(&values);
        run.shard = Shard::new(1, 2).ok();
        let rows = table(&run);
        let stored = Source::text("rows", csv(&rows));
        let read = study::read_table(&stored, |_| ControlFlow::Continue(())).unwrap();
        assert_eq!(Vec::from_iter(read.rows().filter_map(|row| row.number(&name))), values);
        assert!(texts(&rows, "pending")[0].contains(&format!(" {name}={}", values[1])), "{name}");
    }
}
