//! The estimates of a tally against its counts.

use sim::Tally;

/// Both estimates are within four standard errors of what was counted.
#[track_caller]
pub(crate) fn assert_counts_agree(tally: &Tally) {
    let (length, counted, fer) = (tally.posterior_length(), tally.counted_length(), tally.fer());
    let noise = length.standard_error.unwrap().hypot(counted.standard_error.unwrap());
    assert!((length.mean - counted.mean).abs() <= 4.0 * noise + 1e-6, "{length:?}, {counted:?}");
    let trials = tally.trials() as f64;
    let noise = (fer.mean / trials).sqrt().hypot(fer.standard_error.unwrap());
    let errors = tally.errors() as f64;
    assert!((errors / trials - fer.mean).abs() <= 4.0 * noise + 1.0 / trials, "{fer:?}, {errors}");
}
