//! The choice between the count and the posterior's estimate of the length.

use sim::{Experiment, Plan, Simulator};

use crate::common::{HALF, builder, experiment, run};
use crate::exact::exact;

/// The deadlines run from one that every frame reaches to one that few do. In between, a short run
/// may meet no frame that ends early, and then its count has no spread.
#[test]
fn the_length_is_possible_and_near_the_exact_one_under_any_deadline() {
    let simulator = Simulator::new(Some(1)).unwrap();
    let mut counts_without_spread = 0;
    for (p, deadline) in [(0.3, 3), (0.3, 12), (0.3, 15), (0.3, 17), (0.1, 9), (0.1, 30)] {
        let chances = exact(3, p, 1e-4, deadline).lengths;
        let truth: f64 =
            (0..).zip(chances).map(|(length, chance)| f64::from(length) * chance).sum();
        let code = builder(3, p, 1e-4).max_length(deadline as u64).build().unwrap();
        for (seed, trials) in (1..).zip([50, 300].repeat(10)) {
            let experiment = Experiment::new(code.clone(), seed);
            let tally = simulator.run(&experiment, &Plan::new(trials).unwrap()).unwrap();
            let (length, counted) = (tally.length(), tally.counted_length());
            let is_near =
                (length.mean - truth).abs() <= 4.0 * length.standard_error.unwrap() + 1e-9;
            let is_possible = (3.0..=deadline as f64).contains(&length.mean);
            assert!(is_near && is_possible, "{p}, {deadline}, {seed}: {length:?}, not {truth}");
            if counted.standard_error == Some(0.0) && (counted.mean - truth).abs() > 1e-3 {
                counts_without_spread += 1;
            }
        }
    }
    assert!(counts_without_spread > 0);
}

#[test]
fn the_count_is_used_only_where_it_is_tighter() {
    let late = run(&experiment(builder(40, HALF, 1e-3).max_length(60)), 2000);
    assert_eq!(late.length().mean, late.counted_length().mean);
    let errors = [late.length(), late.posterior_length()].map(|it| it.standard_error.unwrap());
    assert!(errors[0] < 0.5 * errors[1], "{errors:?}");

    // The count of the second has no spread, as it has met no flip, and is too low.
    for p in [HALF, 1e-6] {
        let tally = run(&experiment(builder(40, p, 1e-9)), 2000);
        assert_eq!(tally.length(), tally.posterior_length());
        assert_ne!(tally.length().mean, tally.counted_length().mean);
    }
}

#[test]
fn a_precision_goes_by_the_count_but_not_by_its_lack_of_spread() {
    // No frame of under 13 symbols can reach this threshold.
    let experiment = experiment(builder(3, 0.3, 1e-6).max_length(12));
    let plan = Plan::new(1_000_000).unwrap().precision(0.005).unwrap();
    let tally = Simulator::new(None).unwrap().run(&experiment, &plan).unwrap();
    assert_eq!(tally.length().mean, 12.0);
    assert!((3600..4000).contains(&tally.trials()), "{}", tally.trials());
}
