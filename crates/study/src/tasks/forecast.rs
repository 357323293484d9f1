//! Tells early in a run that its goal is far away.

use sim::{Plan, Tally};

use crate::report::Concern;

/// A speed is measured over at least this many seconds.
const SETTLED: f64 = 0.5;
/// A goal that is more seconds away than this gets a warning.
const FAR: f64 = 3600.0;

#[derive(Default)]
pub(super) struct Forecast {
    /// The trials and the seconds when the first trials were seen, which is after any pilot.
    start: Option<(u64, f64)>,
    has_warned: bool,
}

impl Forecast {
    /// Turns to another point.
    pub(super) fn restart(&mut self) {
        self.start = None;
    }

    /// Takes the state of the point at `now` seconds. It gives a concern at most once in a sweep.
    pub(super) fn update(&mut self, plan: &Plan, tally: &Tally, now: f64) -> Option<Concern> {
        let done = Some(tally.trials()).filter(|&done| done > 0 && !self.has_warned)?;
        let (before, then) = *self.start.get_or_insert((done, now));
        if now - then < SETTLED || done == before {
            return None;
        }
        let trials = plan.trials_to_goal(tally)?.min(f64::MAX);
        let pace = (now - then) / (done - before) as f64;
        let seconds = ((trials - done as f64) * pace).min(f64::MAX);
        self.has_warned = seconds > FAR;
        self.has_warned.then_some(Concern::FarGoal { trials, seconds })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each of the trials has a FER of 2^-30.
    fn tally(trials: u64) -> Tally {
        format!("{trials}/0/0/0/0/0//-30:{trials}:{trials}/").parse().unwrap()
    }

    #[test]
    fn a_far_goal_is_told_once_with_its_time_and_a_near_one_never() {
        let plan = Plan::new(Plan::MAX_TRIALS).unwrap().max_errors(4).unwrap();
        let concerns = |per_second: u64| {
            let mut forecast = Forecast::default();
            let at = |second| forecast.update(&plan, &tally(per_second * second), second as f64);
            (0..5).filter_map(at).collect::<Vec<_>>()
        };
        let trials = 2_f64.powi(32);
        assert_eq!(concerns(1024), [Concern::FarGoal { trials, seconds: trials / 1024.0 - 2.0 }]);
        assert_eq!(concerns(2_000_000), []);
    }
}
