//! Stopping rules that spend the whole error target, and the pilot run that sets them.
//!
//! The standard rule overshoots its threshold, so its FER is well under ε.

mod lows;
mod rule;
mod search;

use std::ops::ControlFlow;

use lows::Lows;
use rule::one_step_looser;
pub use rule::{Fit, StopRule, Tuning};
use search::search;

use crate::blocks::run_in_order;
use crate::late::{self, Sampler};
use crate::trials::{frames_in_trial, run_block};
use crate::{Error, Experiment, Simulator, Tally, Thresholds};

/// The pilot has this many frames, which gives the FER to about 0.3%, unless they cost too much.
const PILOT_FRAMES: (f64, f64) = (1000.0, 40_000.0);
const PILOT_WORK: f64 = 4e8;
/// The same for each of the runs of a search, which has about seven.
const SEARCH_TRIALS: (f64, f64) = (1000.0, 20_000.0);
const SEARCH_WORK: f64 = 3e7;

impl Simulator {
    /// Chooses the thresholds of `rule` by a pilot run, on the design's channel and on trials that
    /// the experiment itself does not use. The standard rule needs no pilot. Under a deadline the
    /// FER is estimated as in a run, with the late frames that are too rare to meet.
    ///
    /// `observe` is called several times a second. If it ends the pilot, the result is `None`.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// # use codec::{Bsc, Code, ErrorTarget};
    /// # use sim::{Experiment, Plan, Simulator, StopRule};
    /// let code = Code::builder(10, Bsc::from_capacity(0.5)?, ErrorTarget::new(1e-3)?).build()?;
    /// let (simulator, experiment) = (Simulator::new(None)?, Experiment::new(code, 1));
    /// let tuning = simulator.tune(&experiment, StopRule::Calibrated, || ControlFlow::Continue(()))?;
    ///
    /// let tuned = experiment.stopping_at(tuning.ok_or("interrupted")?.thresholds);
    /// let fer = simulator.run(&tuned, &Plan::new(20_000)?)?.fer();
    /// assert!((fer.mean / 1e-3 - 1.0).abs() < 0.05);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::run`].
    pub fn tune(
        &self,
        experiment: &Experiment,
        rule: StopRule,
        mut observe: impl FnMut() -> ControlFlow<()>,
    ) -> Result<Option<Tuning>, Error> {
        if rule == StopRule::Standard {
            return Ok(Some(Tuning::single(experiment.design.target, Fit::Met)));
        }
        let pilot = experiment.pilot();
        let Some(survey) = late::survey(&self.pool, &pilot, 1.0, &mut observe)? else {
            return Ok(None);
        };
        if survey.sampler.is_some() || pilot.design.has_packets {
            self.tune_by_search(&pilot, rule, survey.sampler, observe)
        } else {
            self.tune_by_lows(&pilot, rule, observe)
        }
    }

    fn tune_by_lows(
        &self,
        pilot: &Experiment,
        rule: StopRule,
        mut observe: impl FnMut() -> ControlFlow<()>,
    ) -> Result<Option<Tuning>, Error> {
        let (design, loosest) = (&pilot.design, one_step_looser(&pilot.design));
        let frames =
            (PILOT_WORK / design.frame_work()).clamp(PILOT_FRAMES.0, PILOT_FRAMES.1) as u64;
        let mut lows = Lows::default();
        let flow = run_in_order(
            &self.pool,
            pilot,
            0..frames,
            1,
            |link, mut numbers| {
                let mut block = Lows::default();
                numbers.try_for_each(|number| block.record(link, number, loosest))?;
                Ok(block)
            },
            |block| {
                block.into_iter().for_each(|block| lows.append(block));
                observe()
            },
        )?;
        flow.is_continue().then(|| lows.choose(rule, design, loosest)).transpose()
    }

    fn tune_by_search(
        &self,
        pilot: &Experiment,
        rule: StopRule,
        sampler: Option<Sampler>,
        mut observe: impl FnMut() -> ControlFlow<()>,
    ) -> Result<Option<Tuning>, Error> {
        let frames = frames_in_trial(sampler);
        let work = pilot.design.frame_work() * f64::from(frames);
        let trials = (SEARCH_WORK / work).clamp(SEARCH_TRIALS.0, SEARCH_TRIALS.1) as u64;
        search(&pilot.design, rule, |target| {
            let mut tally = Tally::default();
            let flow = run_in_order(
                &self.pool,
                &pilot.clone().stopping_at(Thresholds::single(target)),
                0..trials,
                frames,
                |link, numbers| run_block(link, numbers, sampler),
                |block| {
                    block.inspect(|block| tally.merge(block));
                    observe()
                },
            )?;
            Ok(flow.is_continue().then(|| tally.fer().mean))
        })
    }
}
