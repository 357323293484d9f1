//! The text of a tally, from earlier and later versions.

use std::ops::ControlFlow;

use sim::{Experiment, Plan, Simulator, Tally};

use crate::common::{builder, experiment, run};

/// What version 0.1 gives for [`under_a_deadline`] after 300 and 1000 trials.
const FIRST_FORM: [&str; 2] = [
    "300/3/34/44/0/0/-32:17348231962140:1027199622344866610107926/\
     -56:16825081855353:1381572915192286828746253+-48:1953114448724:1035337595310938509430566+\
     -40:3118266520311:2287692571754561970757387/-32:17708150161408:1115345486928700619358208",
    "1000/12/101/44/0/0/-40:1096017519444:1201254402928178918069136+\
     -32:57600404851256:3399539593979423996861306/-56:58173603338832:6561046388126809172162844+\
     -48:6387407237725:3596339668837365866083453+-40:11020398851463:7352285720218620332814391/\
     -32:58759447576576:3680955546188372477214720",
];

fn under_a_deadline() -> Experiment {
    experiment(builder(4, 0.1, 1e-6).max_length(20))
}

fn extended(text: &str) -> Tally {
    let (simulator, plan) = (Simulator::new(None).unwrap(), Plan::new(1000).unwrap());
    let go_on = |_: &Tally| ControlFlow::Continue(());
    simulator.resume(&under_a_deadline(), &plan, text.parse().unwrap(), go_on).unwrap()
}

#[test]
fn the_first_form_extends_and_merges_to_its_own_numbers() {
    let tally = extended(FIRST_FORM[0]);
    assert_eq!(tally.to_string(), FIRST_FORM[1]);
    assert!(!tally.has_details() && !tally.is_weighted());
    assert_eq!(
        (tally.rounds(), tally.longest(), tally.length_percentile(50.0)),
        (None, None, None)
    );

    let mut fresh = run(&under_a_deadline(), 1000);
    assert!(fresh.is_weighted() && fresh.to_string().starts_with(FIRST_FORM[1]));
    let mut twice = tally.clone();
    twice.merge(&tally);
    fresh.merge(&tally);
    assert_eq!(fresh, twice);
}

#[test]
fn a_later_field_is_kept_until_trials_are_added() {
    let later = format!("{}/later=1:2+3", run(&under_a_deadline(), 300));
    assert_eq!(later.parse::<Tally>().unwrap().to_string(), later);
    assert_eq!(extended(&later), run(&under_a_deadline(), 1000));
}

#[test]
fn damaged_text_is_refused_or_read_but_never_panics() {
    let text = run(&under_a_deadline(), 300).to_string();
    for field in ["exposure", "rounds", "lengths", "timely", "late"] {
        assert!(text.replace(field, "other").parse::<Tally>().is_err(), "{field}");
    }
    for position in 0..text.len() {
        for insert in ["", "0", "-", ":", "+", "NaN", "99999999999999999"] {
            let damaged = [&text[..position], insert, &text[position + 1..]].concat();
            if let Ok(mut tally) = damaged.parse::<Tally>() {
                tally.merge(&tally.clone());
                assert!(tally.doubts().iter().all(|doubt| doubt.trials > 0.0));
                assert!(
                    !tally.fer().mean.is_nan() && tally.length_percentile(50.0) <= tally.longest()
                );
            }
        }
    }
}
