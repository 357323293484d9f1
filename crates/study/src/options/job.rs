//! A point that has passed every check, and the steps from it to an experiment.

use std::ops::ControlFlow;

use bsc_channel::{Bsc, ErrorTarget};
use codec::{Code, CodeBuilder, soft};
use partition::{Exhaustive, Sed, Top};
use sim::{Experiment, Simulator, Tuning};

use super::choice::{Choice, Engine, Partition, Trust};
use super::feedback::most_levels;
use super::point::Point;
use super::sweep::Messages;
use super::variant::Variant;
use crate::error::{Error, Result};
use crate::parallel::abandonable;
use crate::parameter::Parameter;

/// Up to this K, every engine builds its tables in a moment.
const QUICK_BITS: f64 = 500.0;

/// Called several times a second during a long step, which ends if it fails.
pub(crate) type Wait<'a> = &'a mut dyn FnMut() -> Result<()>;

#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) point: Point,
    pub(super) builder: Builder,
}

/// A code whose tables are not built yet.
#[derive(Clone)]
pub(super) enum Builder {
    Hard(CodeBuilder),
    /// Without a deadline it has the length limit of a link, which knows no channel.
    Soft(soft::CodeBuilder),
}

/// What the pilot runs of a point have chosen.
pub(crate) struct Tuned {
    pub(crate) experiment: Experiment,
    pub(crate) trust: Option<f64>,
    pub(crate) tuning: Tuning,
}

impl Job {
    pub(super) fn new(point: Point, messages: &Messages) -> Result<Self> {
        let builder = match (engine(&point.variant)?, point.bsc()) {
            (Some(engine), Some(bsc)) => hard(&point, messages, bsc, engine),
            _ => soft(&point)?,
        };
        let checked = match &builder {
            Builder::Hard(builder) => builder.check(),
            Builder::Soft(builder) => builder.check(),
        };
        checked.map_err(|cause| refusal(&point, cause))?;
        Ok(Self { point, builder })
    }

    /// The job that release 0.4.0 made of a point that is given a noisy return link and no levels.
    /// On the BSC it took more than two.
    pub(crate) fn with_most_levels(&self) -> Result<Self> {
        let mut point = self.point;
        point.variant.echo_levels = point.variant.feedback_snr.map(|snr| most_levels(&point, snr));
        Ok(Self { point, builder: soft(&point)? })
    }

    /// Runs the pilots: for the trust, and then for the thresholds.
    pub(crate) fn tune(&self, simulator: &Simulator, wait: Wait) -> Result<Tuned> {
        let trust = self.choose_trust(simulator, wait)?;
        let experiment = self.experiment(trust, wait)?;
        let tuning = pilot(wait, |go_on| {
            simulator.tune(&experiment, self.point.variant.stop.rule(), go_on)
        })?;
        Ok(Tuned { experiment: experiment.stopping_at(tuning.thresholds), trust, tuning })
    }

    /// The experiment at the point's own threshold. `trust` is the one that a pilot has chosen.
    pub(crate) fn experiment(&self, trust: Option<f64>, wait: Wait) -> Result<Experiment> {
        let Variant { seed, actual, feedback_snr, peak_snr, .. } = self.point.variant;
        let mut experiment = match &self.builder {
            Builder::Hard(builder) => Experiment::new(self.hard_code(builder, wait)?, seed),
            Builder::Soft(builder) => {
                Experiment::soft(self.soft_code(*builder, trust)?, self.point.channel, seed)?
            }
        };
        if let Some(snr) = feedback_snr {
            experiment = experiment.with_feedback_snr(snr)?;
        }
        if let Some(peak) = peak_snr {
            experiment = experiment.with_peak_snr(peak)?;
        }
        if let Some(flips) = actual {
            experiment = experiment.over(flips);
        }
        Ok(experiment)
    }

    pub(super) fn choose_trust(&self, simulator: &Simulator, wait: Wait) -> Result<Option<f64>> {
        let (Builder::Soft(builder), Some(Trust::Auto)) = (&self.builder, self.point.variant.trust)
        else {
            return Ok(None);
        };
        let code = self.soft_code(*builder, None)?;
        let trust = pilot(wait, |go_on| simulator.choose_trust(&code, self.point.channel, go_on))?;
        Ok(Some(trust.get()))
    }

    pub(super) fn hard_code(&self, builder: &CodeBuilder, wait: Wait) -> Result<Code> {
        let builder = builder.clone();
        let code = match self.point.bits {
            ..=QUICK_BITS => builder.build(),
            _ => abandonable(|| builder.build(), wait)?,
        };
        code.map_err(|cause| refusal(&self.point, cause))
    }

    pub(super) fn soft_code(
        &self,
        builder: soft::CodeBuilder,
        trust: Option<f64>,
    ) -> Result<soft::Code> {
        let point = &self.point;
        let usual = sim::default_max_length(point.word_bits(), point.target, &point.channel);
        // Few levels make frames longer by the share of the capacity that they lose.
        let quantized = point
            .variant
            .echo_levels
            .and(point.variant.step)
            .and_then(|step| point.quantize(step).ok());
        let stretch = quantized.map_or(1.0, |kept| point.channel.capacity() / kept.capacity());
        let usual = builder.ample_length((usual as f64 * stretch) as u64);
        let builder = builder.max_length(point.variant.max_length.unwrap_or(usual));
        with_trust(builder, trust)?.build().map_err(|cause| refusal(point, cause))
    }
}

/// The engine of `codec`, or `None` for `soft`.
pub(super) fn engine(variant: &Variant) -> Result<Option<codec::Engine>> {
    Ok(Some(match (variant.engine, variant.partition) {
        (Engine::Soft, Partition::Top) => return Ok(None),
        (Engine::Levels, Partition::Top) => codec::Engine::Levels,
        (Engine::Groups, Partition::Top) => codec::Engine::Groups,
        (Engine::Packets, Partition::Top) => codec::Engine::Packets(variant.round_trip),
        (Engine::Dense, Partition::Top) => codec::Engine::dense(Top),
        (Engine::Dense, Partition::Sed) => codec::Engine::dense(Sed),
        (Engine::Dense, Partition::Exhaustive) => codec::Engine::dense(Exhaustive),
        (engine, rule) => return Err(Error::Rule(engine.name(), rule.name())),
    }))
}

fn hard(point: &Point, messages: &Messages, channel: Bsc, engine: codec::Engine) -> Builder {
    let mut builder = match messages {
        Messages::Uniform(_) => Code::builder(point.bits as usize, channel, point.target),
        Messages::Prior(prior) => Code::builder_for_prior(prior.clone(), channel, point.target),
    };
    builder = builder.engine(engine).check_bits(point.variant.check_bits);
    if !point.variant.systematic {
        builder = builder.without_systematic_phase();
    }
    if let Some(limit) = point.variant.max_length {
        builder = builder.max_length(limit);
    }
    Builder::Hard(builder)
}

fn soft(point: &Point) -> Result<Builder> {
    let step = point.variant.step.unwrap_or_default();
    let quantized = point.quantize(step);
    let capacity = quantized.map_err(Error::blame(Parameter::LlrStep, step.bits()))?.capacity();
    let builder = soft_builder(point.bits as usize, point.target, &point.variant);
    let length = point.word_bits() as f64 / capacity;
    if length > Code::MAX_EXPECTED_LENGTH && builder.check().is_ok() {
        return Err(refusal(point, codec::Error::ExpectedLength(length)));
    }
    Ok(Builder::Soft(with_trust(builder, point.variant.trust.and_then(Trust::fixed))?))
}

/// All of a soft code but its trust.
pub(super) fn soft_builder(k: usize, target: ErrorTarget, variant: &Variant) -> soft::CodeBuilder {
    let mut builder = soft::Code::builder(k, target)
        .round_trip(variant.round_trip)
        .slot(variant.slot.unwrap_or(1))
        .check_bits(variant.check_bits);
    if let Some(step) = variant.step {
        builder = builder.step(step);
    }
    if let Some(levels) = variant.echo_levels {
        builder = builder.echo_levels(levels);
    }
    if let Some(limit) = variant.max_length {
        builder = builder.max_length(limit);
    }
    builder
}

pub(super) fn with_trust(
    builder: soft::CodeBuilder,
    trust: Option<f64>,
) -> Result<soft::CodeBuilder> {
    let Some(trust) = trust else { return Ok(builder) };
    Ok(builder.trust(soft::Trust::new(trust).map_err(Error::blame(Parameter::Trust, trust))?))
}

/// What a pilot of the simulator gives, unless `wait` fails first.
fn pilot<T>(
    wait: Wait,
    run: impl FnOnce(&mut dyn FnMut() -> ControlFlow<()>) -> std::result::Result<Option<T>, sim::Error>,
) -> Result<T> {
    let mut state = Ok(());
    let chosen = run(&mut || {
        state = wait();
        if state.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    state?;
    chosen.ok_or(Error::Cancelled)
}

fn refusal(point: &Point, cause: codec::Error) -> Error {
    Error::Code(point.to_string(), cause)
}
