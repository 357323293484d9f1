//! The FER of every threshold from one pilot run.
//!
//! A frame that runs to the standard threshold also shows where each looser one would have stopped
//! it: at the successive lows of its error odds.

use codec::ErrorTarget;

use super::rule::{Fit, SAME_ODDS, StopRule, Tuning, target_at};
use crate::design::Design;
use crate::link::{Link, Pace};
use crate::{Error, Thresholds};

/// The FER as a step function of the threshold, times the number of frames.
#[derive(Default)]
pub(super) struct Lows {
    frames: f64,
    /// The sum of the frames' error probabilities at the standard threshold.
    standard: f64,
    /// The odds at which a frame could stop sooner, and what that adds to its error probability.
    steps: Vec<(f64, f64)>,
}

impl Lows {
    pub(super) fn record(
        &mut self,
        link: &mut Link,
        number: u64,
        loosest: ErrorTarget,
    ) -> Result<(), Error> {
        let mut lows: Vec<f64> = Vec::new();
        let mut noise = link.begin_real(number)?;
        let ending = link.send(Pace::Packet, &mut noise, |ends, _| {
            let odds = ends.error_odds();
            if odds <= loosest.odds() && lows.last().is_none_or(|&low| odds < low) {
                lows.push(odds);
            }
        })?;
        self.frames += 1.0;
        self.standard += ending.error_probability;
        let mut later = ending.error_probability;
        for odds in lows.into_iter().rev() {
            let sooner = odds / (1.0 + odds);
            self.steps.push((odds, sooner - later));
            later = sooner;
        }
        Ok(())
    }

    pub(super) fn append(&mut self, mut other: Self) {
        self.frames += other.frames;
        self.standard += other.standard;
        self.steps.append(&mut other.steps);
    }

    pub(super) fn choose(
        mut self,
        rule: StopRule,
        design: &Design,
        loosest: ErrorTarget,
    ) -> Result<Tuning, Error> {
        let budget = self.frames * design.target.probability();
        if let Some(tuning) = Tuning::with_nothing_to_spare(design, self.standard, budget) {
            return Ok(tuning);
        }
        let mut spare = budget - self.standard;
        self.steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The randomized rule is the calibrated one with all steps taken as a single jump.
        let randomized = rule == StopRule::Randomized;
        for jump in self.steps.chunk_by(|a, b| randomized || b.0 <= a.0 * (1.0 + 2.0 * SAME_ODDS)) {
            let cost: f64 = jump.iter().map(|&(_, cost)| cost).sum();
            if cost >= spare {
                let before = target_at(jump[0].0 * (1.0 - SAME_ODDS), design);
                let after = target_at(jump[jump.len() - 1].0 * (1.0 + SAME_ODDS), design);
                let (strict, loose) =
                    if randomized { (design.target, loosest) } else { (before, after) };
                return Ok(Tuning {
                    thresholds: Thresholds::mixed(strict, loose, spare / cost)?,
                    fit: Fit::Met,
                });
            }
            spare -= cost;
        }
        Ok(Tuning::single(loosest, Fit::UnderTarget))
    }
}
