//! The options that choose how each point is coded and simulated, and which of them go together.

use std::fmt::Display;

use bsc_channel::FlipProbability;
use codec::{Code, CodeBuilder, RoundTrip};
use partition::{Exhaustive, Sed, Top};
use sim::{Experiment, Simulator};

use super::choice::{Choice, Engine, Partition, Stop};
use super::point::{Point, fingerprint};
use super::sweep::{Messages, Setting, Sweep, checked};
use crate::error::{Error, Result};
use crate::parallel::abandonable;
use crate::parameter::Parameter;
use crate::parse::whole;
use crate::report::Event;

/// Up to this K, every engine builds its tables in a moment.
const QUICK_BITS: f64 = 500.0;

/// How each point is coded and simulated. The whole [`Sweep`] is run for each combination of the
/// lists here, with `actual_p` changing slowest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scheme {
    /// The default is `packets` with `round_trip`, else `dense` with a prior, else `levels`.
    pub engine: Option<Engine>,
    /// The default is `top`. The others need the `dense` engine.
    pub partition: Partition,
    /// Whether a frame begins with the message bits, as it does by default. With a prior none does.
    pub systematic: bool,
    /// The default is `standard`.
    pub stop: Stop,
    /// The crossover probabilities of the simulated channel, where it is not the design's.
    pub actual_p: Option<Vec<f64>>,
    /// Deadlines in symbols, each a whole number.
    pub max_length: Option<Vec<f64>>,
    /// The times from the end of a packet to its echo, in symbol times. The default is 0. The
    /// `packets` engine sizes its packets for each; with the others it changes only the delay.
    pub round_trip: Option<Vec<f64>>,
    /// The seed of the messages and the noise. The default is 1.
    pub seed: u64,
    /// The default is one a core. It changes no result.
    pub threads: Option<u64>,
}

impl Default for Scheme {
    fn default() -> Self {
        Self {
            engine: None,
            partition: Partition::Top,
            systematic: true,
            stop: Stop::Standard,
            actual_p: None,
            max_length: None,
            round_trip: None,
            seed: 1,
            threads: None,
        }
    }
}

/// A point that has passed every check, and whose tables are not built yet.
pub(crate) struct Job {
    pub(crate) point: Point,
    builder: CodeBuilder,
}

impl Job {
    /// Builds the tables. While that takes long, `wait` is called and may end it.
    pub(super) fn code(&self, wait: impl FnMut() -> Result<()>) -> Result<Code> {
        let builder = self.builder.clone();
        let code = match self.point.bits {
            ..=QUICK_BITS => builder.build(),
            _ => abandonable(|| builder.build(), wait)?,
        };
        code.map_err(|cause| self.refusal(cause))
    }

    pub(crate) fn experiment(&self, wait: impl FnMut() -> Result<()>) -> Result<Experiment> {
        let code = self.code(wait)?;
        let experiment = Experiment::new(code, self.point.seed);
        Ok(self.point.actual.into_iter().fold(experiment, Experiment::over))
    }

    fn new(point: Point, messages: &Messages) -> Result<Self> {
        let (channel, target) = (point.channel, point.target);
        let mut builder = match messages {
            Messages::Uniform(k) => Code::builder(to_usize(*k), channel, target),
            Messages::Prior(prior) => Code::builder_for_prior(prior.clone(), channel, target),
        };
        builder = builder.engine(engine(&point)?);
        if !point.systematic {
            builder = builder.without_systematic_phase();
        }
        builder = point.max_length.into_iter().fold(builder, CodeBuilder::max_length);
        let job = Self { point, builder };
        job.builder.check().map_err(|cause| job.refusal(cause))?;
        Ok(job)
    }

    fn refusal(&self, cause: codec::Error) -> Error {
        Error::Code(self.point.to_string(), cause)
    }
}

impl Scheme {
    pub(crate) fn simulator(&self) -> Result<Simulator> {
        let blame = Error::blame(Parameter::Threads, self.threads.unwrap_or_default());
        Simulator::new(self.threads.map(to_usize)).map_err(blame)
    }

    /// Every point of `sweep` under this scheme, and what to say of the prior.
    pub(crate) fn jobs(&self, sweep: &Sweep) -> Result<(Vec<Job>, Vec<Event<'static>>)> {
        let actuals = axis(Parameter::ActualP, self.actual_p.as_deref(), FlipProbability::new)?;
        let deadlines = axis(Parameter::MaxLength, self.max_length.as_deref(), whole)?;
        let trips = axis(Parameter::RoundTrip, self.round_trip.as_deref(), RoundTrip::new)?;
        let repeats = actuals.len().saturating_mul(deadlines.len()).saturating_mul(trips.len());
        let (settings, remarks) = sweep.settings(repeats, Some(posterior::Dense::MAX_MESSAGES))?;

        let mut points: Vec<_> =
            settings.iter().map(|setting| (self.point(setting), &setting.messages)).collect();
        points = repeat(&points, &deadlines, |point, limit| point.max_length = limit);
        points = repeat(&points, &trips, |point, trip| point.round_trip = trip.unwrap_or_default());
        points = repeat(&points, &actuals, |point, actual| point.actual = actual);
        let jobs = points.into_iter().map(|(point, messages)| Job::new(point, messages));
        Ok((jobs.collect::<Result<_>>()?, remarks))
    }

    /// The point of `setting`, before the lists of the scheme vary it.
    fn point(&self, Setting { messages, channel, target }: &Setting) -> Point {
        let (prior, usual_engine) = match messages {
            Messages::Uniform(_) => (None, Engine::Levels),
            Messages::Prior(prior) => (Some(fingerprint(prior)), Engine::Dense),
        };
        let implied_engine = self.round_trip.is_some().then_some(Engine::Packets);
        Point {
            bits: messages.bits(),
            prior,
            channel: *channel,
            target: *target,
            engine: self.engine.or(implied_engine).unwrap_or(usual_engine),
            partition: self.partition,
            systematic: self.systematic && prior.is_none(),
            stop: self.stop,
            max_length: None,
            round_trip: RoundTrip::default(),
            seed: self.seed,
            actual: None,
        }
    }
}

/// The checked values of a list, or a single `None` if it is not given.
fn axis<T, E: Display>(
    parameter: Parameter,
    list: Option<&[f64]>,
    make: impl Fn(f64) -> std::result::Result<T, E>,
) -> Result<Vec<Option<T>>> {
    list.map_or(Ok(vec![None]), |list| checked(parameter, list, |value| make(value).map(Some)))
}

/// All of `points` for each of `values`.
fn repeat<'a, T: Copy>(
    points: &[(Point, &'a Messages)],
    values: &[T],
    set: fn(&mut Point, T),
) -> Vec<(Point, &'a Messages)> {
    let mut repeated = points.repeat(values.len());
    for (round, &value) in repeated.chunks_mut(points.len()).zip(values) {
        round.iter_mut().for_each(|(point, _)| set(point, value));
    }
    repeated
}

fn engine(point: &Point) -> Result<codec::Engine> {
    Ok(match (point.engine, point.partition) {
        (Engine::Levels, Partition::Top) => codec::Engine::Levels,
        (Engine::Groups, Partition::Top) => codec::Engine::Groups,
        (Engine::Packets, Partition::Top) => codec::Engine::Packets(point.round_trip),
        (Engine::Dense, Partition::Top) => codec::Engine::dense(Top),
        (Engine::Dense, Partition::Sed) => codec::Engine::dense(Sed),
        (Engine::Dense, Partition::Exhaustive) => codec::Engine::dense(Exhaustive),
        (engine, rule) => return Err(Error::Rule(engine.name(), rule.name())),
    })
}

fn to_usize(count: u64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}
