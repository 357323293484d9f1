//! Stopping rules that spend the whole error target, and the pilot run that sets them.
//!
//! The standard rule overshoots its threshold, so its FER is well under ε. A frame that runs to the
//! standard threshold also shows where each looser one would have stopped it: at the successive
//! lows of its error odds. One pilot run therefore gives the FER of every threshold at once.

use std::ops::ControlFlow;

use codec::{Code, ErrorTarget};

use crate::blocks::{frame_work, run_in_order};
use crate::link::Link;
use crate::{Error, Experiment, Simulator, Thresholds};

/// The pilot has this many frames, which gives the FER to about 0.3%, unless they cost too much.
const PILOT_FRAMES: (f64, f64) = (1000.0, 40_000.0);
const PILOT_WORK: f64 = 4e8;
/// Odds that are this close in relative terms are one value, reached with different rounding.
const SAME_ODDS: f64 = 1e-9;
/// The codec stops only on a message that is more likely than not.
const LOOSEST_ODDS: f64 = 0.999_999;

/// How the stopping threshold is chosen. Only the standard rule guarantees FER ≤ ε.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopRule {
    /// Stop at a posterior of 1 - ε.
    #[default]
    Standard,
    /// The paper's (section VIII): the standard threshold or the one C2 lower, mixed for FER = ε.
    Randomized,
    /// The lowest threshold whose FER is ε, mixing its two neighbours where the FER jumps past ε.
    Calibrated,
}

/// How the FER of the chosen thresholds compares with ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// The rule does what it is meant to.
    Met,
    /// Even the loosest threshold leaves the FER under ε, and it is the one chosen.
    UnderTarget,
    /// The length limit alone takes the FER over ε. The standard threshold is chosen.
    OverTarget,
}

/// The setting that a pilot run chose.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The thresholds, for [`Experiment::stopping_at`].
    pub thresholds: Thresholds,
    /// Whether they reach ε.
    pub fit: Fit,
}

/// The FER as a step function of the threshold, times the number of frames.
#[derive(Default)]
struct Pilot {
    frames: f64,
    /// The sum of the frames' error probabilities at the standard threshold.
    standard: f64,
    /// The odds at which a frame could stop sooner, and what that adds to its error probability.
    steps: Vec<(f64, f64)>,
}

impl Simulator {
    /// Chooses the thresholds of `rule` by a pilot run, on the design's channel and on trials that
    /// the experiment itself does not use. The standard rule needs no pilot.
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
        let code = &experiment.code;
        if rule == StopRule::Standard {
            return Ok(Some(Tuning {
                thresholds: Thresholds::single(code.target()),
                fit: Fit::Met,
            }));
        }
        // A symbol lowers the odds by a factor r at most, so no looser threshold can have FER ≤ ε.
        let loosest = target_at(code.target().odds() / code.channel().ratio(), code);
        let frames = (PILOT_WORK / frame_work(code)).clamp(PILOT_FRAMES.0, PILOT_FRAMES.1).floor();
        let mut pilot = Pilot::default();
        run_in_order(
            &self.pool,
            &experiment.pilot(),
            0..frames as u64,
            |link, number, block: &mut Pilot| block.record(link, number, loosest),
            |block| {
                if let Some(mut block) = block {
                    pilot.frames += block.frames;
                    pilot.standard += block.standard;
                    pilot.steps.append(&mut block.steps);
                }
                observe()
            },
        )?;
        (pilot.frames == frames).then(|| pilot.choose(rule, code, loosest)).transpose()
    }
}

impl Pilot {
    fn record(&mut self, link: &mut Link, number: u64, loosest: ErrorTarget) -> Result<(), Error> {
        let mut lows: Vec<f64> = Vec::new();
        let trial = link.run(number, |decoder| {
            let odds = decoder.error_odds();
            if odds <= loosest.odds() && lows.last().is_none_or(|&low| odds < low) {
                lows.push(odds);
            }
        })?;
        self.frames += 1.0;
        self.standard += trial.error_estimate;
        let mut later = trial.error_estimate;
        for odds in lows.into_iter().rev() {
            let sooner = odds / (1.0 + odds);
            self.steps.push((odds, sooner - later));
            later = sooner;
        }
        Ok(())
    }

    fn choose(
        mut self,
        rule: StopRule,
        code: &Code,
        loosest: ErrorTarget,
    ) -> Result<Tuning, Error> {
        let single = |target, fit| Ok(Tuning { thresholds: Thresholds::single(target), fit });
        let budget = self.frames * code.target().probability();
        let mut spare = budget - self.standard;
        if spare <= SAME_ODDS * budget {
            return single(
                code.target(),
                if spare < -SAME_ODDS * budget { Fit::OverTarget } else { Fit::Met },
            );
        }
        self.steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The randomized rule is the calibrated one with all steps taken as a single jump.
        let randomized = rule == StopRule::Randomized;
        for jump in self.steps.chunk_by(|a, b| randomized || b.0 <= a.0 * (1.0 + 2.0 * SAME_ODDS)) {
            let cost: f64 = jump.iter().map(|&(_, cost)| cost).sum();
            if cost >= spare {
                let before = target_at(jump[0].0 * (1.0 - SAME_ODDS), code);
                let after = target_at(jump[jump.len() - 1].0 * (1.0 + SAME_ODDS), code);
                let (strict, loose) =
                    if randomized { (code.target(), loosest) } else { (before, after) };
                return Ok(Tuning {
                    thresholds: Thresholds::mixed(strict, loose, spare / cost)?,
                    fit: Fit::Met,
                });
            }
            spare -= cost;
        }
        single(loosest, Fit::UnderTarget)
    }
}

/// The target of these odds, kept between the code's own and a posterior of 1/2.
fn target_at(odds: f64, code: &Code) -> ErrorTarget {
    let odds = odds.min(LOOSEST_ODDS);
    let looser =
        ErrorTarget::new(odds / (1.0 + odds)).ok().filter(|&target| target > code.target());
    looser.unwrap_or(code.target())
}
