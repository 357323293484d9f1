//! Finding the threshold by a pilot run for each one that is tried.
//!
//! This is for where one frame does not show what a looser threshold would have done: packets are
//! sized for their threshold, and a weighted FER is not a sum over the real frames.

use codec::ErrorTarget;

use super::rule::{Fit, StopRule, Tuning, one_step_looser, target_at};
use crate::design::Design;
use crate::{Error, Thresholds};

/// The two thresholds that are mixed end up 1/32 of a step apart.
const HALVINGS: usize = 5;

/// A threshold and its FER.
type Probe = (ErrorTarget, f64);

/// `fer_at` gives `None` when the pilot is ended, and then so does this.
pub(super) fn search(
    design: &Design,
    rule: StopRule,
    mut fer_at: impl FnMut(ErrorTarget) -> Result<Option<f64>, Error>,
) -> Result<Option<Tuning>, Error> {
    let epsilon = design.target.probability();
    let Some(standard) = fer_at(design.target)? else { return Ok(None) };
    if let Some(tuning) = Tuning::with_nothing_to_spare(design, standard, epsilon) {
        return Ok(Some(tuning));
    }
    let mut strict: Probe = (design.target, standard);
    // A packet can overshoot by many steps, so the calibrated rule goes on in ever longer strides.
    let mut target = one_step_looser(design);
    let mut loose: Probe = loop {
        let Some(fer) = fer_at(target)? else { return Ok(None) };
        if fer >= epsilon {
            break (target, fer);
        }
        let next = target_at(target.odds() * (target.odds() / design.target.odds()), design);
        if rule == StopRule::Randomized || next <= target {
            return Ok(Some(Tuning::single(target, Fit::UnderTarget)));
        }
        (strict, target) = ((target, fer), next);
    };
    for _ in 0..if rule == StopRule::Randomized { 0 } else { HALVINGS } {
        let middle = target_at(strict.0.odds().sqrt() * loose.0.odds().sqrt(), design);
        let Some(fer) = fer_at(middle)? else { return Ok(None) };
        *(if fer < epsilon { &mut strict } else { &mut loose }) = (middle, fer);
    }
    let share = (epsilon - strict.1) / (loose.1 - strict.1);
    Ok(Some(Tuning { thresholds: Thresholds::mixed(strict.0, loose.0, share)?, fit: Fit::Met }))
}
