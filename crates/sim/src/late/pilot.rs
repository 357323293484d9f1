//! Choosing the tilt, by the cross-entropy method on frames that the run itself does not use.
//!
//! The first frames come from a ladder of tilts, from the real channel to a dead one. Each later
//! round has noise like that of the late frames so far, weighted by their shares of the FER. Every
//! frame is weighted against the mixture of all tilts tried, so none of them needs to be good.

use std::array;
use std::ops::ControlFlow;

use libm::{exp, log};
use rayon::ThreadPool;

use super::family::{self, Family};
use super::log_sum;
use super::sampler::{MAX_FRAMES, Sampler};
use super::tilt::{BySituation, Frame, Tilt};
use crate::blocks::run_in_order;
use crate::{Error, Experiment};

const ROUNDS: usize = 4;
/// A round has this many frames, unless they cost too much. A rung has a quarter of that.
const ROUND_FRAMES: (f64, f64) = (24.0, 2000.0);
const ROUND_WORK: f64 = 5e6;
/// A late term under this part of the FER is lost in the rounding of a tally.
const NEGLIGIBLE: f64 = 1e-11;
/// A late term under this part of the FER gets one tilted frame a trial.
const MINOR: f64 = 1e-4;
/// The relative variance of the late term in one trial that is aimed at: 0.55% after 10^5 trials.
const VARIANCE: f64 = 3.0;
/// The fit trusts the late frames as if there were at most this many, which keeps it from the extremes.
const TRUSTED_FRAMES: f64 = 30.0;

/// What a pilot found.
#[derive(Default)]
pub(crate) struct Survey {
    /// `None` if late frames add nothing, or are common enough on the real channel.
    pub(crate) sampler: Option<Sampler>,
    /// 0 where there is no deadline.
    pub(crate) fer: Rough,
}

/// A pilot's estimate.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rough {
    pub(crate) mean: f64,
    pub(crate) error: f64,
}

/// Runs the pilot, if `experiment` has a deadline and its decoder's posterior is the true one. The
/// `effort` scales its size, and the result is `None` if `observe` ends it.
pub(crate) fn survey(
    pool: &ThreadPool,
    experiment: &Experiment,
    effort: f64,
    mut observe: impl FnMut() -> ControlFlow<()>,
) -> Result<Option<Survey>, Error> {
    let design = &experiment.design;
    if !experiment.has_true_posterior() || !design.has_deadline {
        return Ok(Some(Survey::default()));
    }
    let experiment = experiment.tilt_pilot();
    let frames = (ROUND_WORK / design.frame_work()).min(ROUND_FRAMES.1);
    let frames = (effort * frames).max(ROUND_FRAMES.0) as u64;
    let family = &*family::of(design);
    let mut pilot =
        Pilot { experiment: &experiment, family, tried: vec![], late: vec![], timely: vec![] };

    let mut timely_term = None;
    for rung in family.ladder(design.entropy / design.max_length as f64) {
        if pilot.sample(pool, rung, frames / 4, &mut observe)?.is_break() {
            return Ok(None);
        }
        // The first rung is the real channel.
        timely_term.get_or_insert_with(|| pilot.timely.iter().sum::<f64>() / (frames / 4) as f64);
    }
    for _ in 0..ROUNDS {
        // The ladder alone may be far off, so it settles only the clearest cases.
        let Some(shares) = pilot.shares(NEGLIGIBLE.powi(3)) else { break };
        if pilot.sample(pool, shares.fit(family), frames, &mut observe)?.is_break() {
            return Ok(None);
        }
    }
    let shares = pilot.shares(NEGLIGIBLE);
    let late = shares.as_ref().map(Shares::late_term).unwrap_or_default();
    Ok(Some(Survey {
        sampler: shares.and_then(|shares| shares.sampler(family)),
        fer: Rough { mean: timely_term.unwrap_or(0.0) + late.mean, ..late },
    }))
}

struct Pilot<'a> {
    experiment: &'a Experiment,
    family: &'a dyn Family,
    /// The log weights of each tilt, and its number of frames.
    tried: Vec<(BySituation, u64)>,
    late: Vec<Frame>,
    /// The error probabilities of the other frames.
    timely: Vec<f64>,
}

/// The pilot's late frames, each with its share of the late term.
struct Shares<'a> {
    frames: Vec<(&'a Frame, f64)>,
    usual: f64,
    log_term: f64,
}

impl Pilot<'_> {
    fn sample(
        &mut self,
        pool: &ThreadPool,
        tilt: Tilt,
        frames: u64,
        observe: &mut impl FnMut() -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Error> {
        let first = (self.late.len() + self.timely.len()) as u64;
        let channel = self.family.channel(tilt);
        self.tried.push((channel.log_weights, frames));
        run_in_order(
            pool,
            self.experiment,
            first..first + frames,
            1,
            |link, numbers| numbers.map(|number| channel.run(link, number)).collect(),
            |block: Option<Vec<Frame>>| {
                let Some(block) = block else { return observe() };
                for frame in block {
                    if frame.is_late {
                        self.late.push(frame);
                    } else {
                        self.timely.push(frame.error_probability);
                    }
                }
                ControlFlow::Continue(())
            },
        )
    }

    /// `None` if the late term is under this `part` of the other.
    fn shares(&self, part: f64) -> Option<Shares<'_>> {
        let usual = self.usual();
        let log_term = |frame: &Frame| {
            let density = |(tilt, frames): &(_, u64)| log(*frames as f64) - frame.log_weight(tilt);
            log((frame.error_probability - usual).abs())
                - log_sum(&self.tried.iter().map(density).collect::<Vec<_>>())
        };
        let terms: Vec<f64> = self.late.iter().map(log_term).collect();
        let log_term = log_sum(&terms);
        let frames = self.late.iter().zip(terms.iter().map(|term| exp(term - log_term))).collect();
        (log_term > log(part) + log(usual)).then_some(Shares { frames, usual, log_term })
    }

    /// The median, as the rare frame that ends on no message must not move it.
    fn usual(&self) -> f64 {
        let mut timely = self.timely.clone();
        timely.sort_unstable_by(f64::total_cmp);
        timely.get(timely.len() / 2).copied().unwrap_or(0.0)
    }
}

impl Shares<'_> {
    fn mean(&self, value: impl Fn(&Frame) -> f64) -> f64 {
        let counted = self.frames.iter().filter(|(_, share)| *share > 0.0);
        counted.map(|(frame, share)| share * value(frame)).sum()
    }

    /// As many frames of equal shares would tell as much.
    fn effective_frames(&self) -> f64 {
        self.frames.iter().map(|(_, share)| share * share).sum::<f64>().recip()
    }

    fn late_term(&self) -> Rough {
        let mean = exp(self.log_term).min(1.0);
        Rough { mean, error: mean / self.effective_frames().sqrt() }
    }

    fn fit(&self, family: &dyn Family) -> Tilt {
        let frames = self.effective_frames().min(TRUSTED_FRAMES);
        family.fit(&array::from_fn(|situation| {
            array::from_fn(|feature| frames * self.mean(|frame| frame.symbols[situation][feature]))
        }))
    }

    /// The relative variance of the late term in one frame, on the channel of these log weights.
    fn variance(&self, log_weights: &BySituation) -> f64 {
        let relative = |frame: &Frame| {
            let excess = (frame.error_probability - self.usual).abs();
            exp(log(excess) + frame.log_weight(log_weights) - self.log_term)
        };
        (self.mean(relative) - 1.0).clamp(0.0, f64::MAX)
    }

    fn sampler(&self, family: &dyn Family) -> Option<Sampler> {
        if self.variance(&BySituation::default()) <= 1.0 {
            return None;
        }
        let (tilt, usual, expected) = (self.fit(family), self.usual, self.late_term().mean);
        let variance = self.variance(&family.channel(tilt).log_weights);
        let most = if expected > MINOR * usual { MAX_FRAMES } else { 1 };
        let frames = ((variance / VARIANCE).ceil() as u32).clamp(1, most);
        let unevenness = variance / f64::from(frames);
        Some(Sampler { tilt, frames, usual, expected, unevenness })
    }
}
