//! The flags that choose how each point is coded and simulated.

use bsc_channel::FlipProbability;
use clap::{Args, ValueEnum};
use codec::{Code, CodeBuilder, Engine};
use partition::{Exhaustive, Sed, Top};
use sim::{Experiment, Simulator, StopRule};

use super::{Messages, Setting, value};
use crate::failure::{Failure, Result};
use crate::results::{Point, Scheme, fingerprint};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum EngineName {
    Levels,
    Groups,
    Dense,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum RuleName {
    Top,
    Sed,
    Exhaustive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum StopName {
    Standard,
    Randomized,
    Calibrated,
}

impl From<StopName> for StopRule {
    fn from(name: StopName) -> Self {
        match name {
            StopName::Standard => Self::Standard,
            StopName::Randomized => Self::Randomized,
            StopName::Calibrated => Self::Calibrated,
        }
    }
}

#[derive(Args)]
pub(crate) struct SchemeArgs {
    /// Form of the posterior: levels (fastest, the default), groups (the paper's list, K up to 2500)
    /// or dense (any rule or prior, K up to 20; the default with --prior)
    #[arg(long, value_name = "NAME")]
    engine: Option<EngineName>,
    /// Partition rule. All but top need --engine dense, and exhaustive takes up to 16 messages
    #[arg(long, value_name = "RULE", default_value = "top")]
    partition: RuleName,
    /// Partition from the first symbol, without first sending the message bits as they are
    #[arg(long)]
    no_systematic: bool,
    /// Stopping rule. Only standard guarantees FER <= epsilon; a pilot run tunes the others to
    /// FER = epsilon
    #[arg(long, value_name = "RULE", default_value = "standard")]
    stop: StopName,
    /// Run the code over a channel with this crossover probability, from 0 to 1. The length and fer
    /// columns are then counted
    #[arg(long, value_name = "P", value_parser = value::flip_probability, allow_hyphen_values = true)]
    actual_p: Option<FlipProbability>,
    /// Deadline in symbols. A frame that reaches it is decoded by best guess and counted in timeouts
    #[arg(long, value_name = "N", value_parser = value::count, allow_hyphen_values = true)]
    max_length: Option<u64>,
    /// Seed of the messages and the noise
    #[arg(long, value_name = "N", default_value = "1", value_parser = value::count, allow_hyphen_values = true)]
    seed: u64,
    /// Number of threads, by default one a core. It changes no result
    #[arg(long, value_name = "N", value_parser = value::count, allow_hyphen_values = true)]
    threads: Option<u64>,
}

/// A point that has passed every check, and whose tables are not built yet.
pub(crate) struct Job {
    pub(crate) point: Point,
    builder: CodeBuilder,
}

impl Job {
    pub(crate) fn experiment(&self) -> Result<Experiment> {
        let code = self.builder.clone().build().map_err(Failure::input)?;
        let experiment = Experiment::new(code, self.point.seed);
        Ok(self.point.actual.into_iter().fold(experiment, Experiment::over))
    }
}

impl SchemeArgs {
    pub(crate) fn simulator(&self) -> Result<Simulator> {
        Simulator::new(self.threads.map(to_usize)).map_err(Failure::flag("--threads"))
    }

    pub(crate) fn job(&self, Setting { messages, channel, target }: Setting) -> Result<Job> {
        let (mut builder, prior, usual_engine) = match &messages {
            Messages::Uniform(k) => {
                (Code::builder(to_usize(*k), channel, target), None, EngineName::Levels)
            }
            Messages::Prior(prior) => (
                Code::builder_for_prior(prior.clone(), channel, target),
                Some(fingerprint(prior)),
                EngineName::Dense,
            ),
        };
        let scheme = Scheme {
            engine: self.engine.unwrap_or(usual_engine),
            rule: self.partition,
            systematic: !self.no_systematic && prior.is_none(),
            stop: self.stop,
            max_length: self.max_length,
        };
        builder = builder.engine(engine(&scheme)?);
        if !scheme.systematic {
            builder = builder.without_systematic_phase();
        }
        builder = self.max_length.into_iter().fold(builder, CodeBuilder::max_length);
        let (bits, seed, actual) = (messages.bits(), self.seed, self.actual_p);
        let point = Point { bits, prior, channel, target, scheme, seed, actual };
        builder.check().map_err(|cause| Failure::input(format!("{point}: {cause}")))?;
        Ok(Job { point, builder })
    }
}

fn engine(scheme: &Scheme) -> Result<Engine> {
    Ok(match (scheme.engine, scheme.rule) {
        (EngineName::Levels, RuleName::Top) => Engine::Levels,
        (EngineName::Groups, RuleName::Top) => Engine::Groups,
        (EngineName::Dense, RuleName::Top) => Engine::dense(Top),
        (EngineName::Dense, RuleName::Sed) => Engine::dense(Sed),
        (EngineName::Dense, RuleName::Exhaustive) => Engine::dense(Exhaustive),
        (engine, rule) => {
            let (engine, rule) = (value::name(engine), value::name(rule));
            let cause = format!("the {engine} engine has only top, not {rule}; use --engine dense");
            return Err(Failure::flag("--partition")(cause));
        }
    })
}

fn to_usize(count: u64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}
