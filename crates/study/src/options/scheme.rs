//! The options that choose how each point is coded and simulated, and which of them go together.

use sim::Simulator;

use super::axes::Axes;
use super::boost::settle_boost;
use super::choice::{Channel, Choice, Engine, Needs, Partition, Stop, Trust};
use super::feedback::default_levels;
use super::job::Job;
use super::numeric::NumericOption;
use super::order::Order;
use super::point::Point;
use super::sweep::Sweep;
use super::variant::Variant;
use crate::error::{BadValue, Error, Result};
use crate::parameter::Parameter;
use crate::report::Event;

/// How each point is coded and simulated. The whole [`Sweep`] is run for each combination of the
/// lists here. From the fastest to change to the slowest, they are `check_bits`, `llr_step`,
/// `echo_levels`, `feedback_snr`, `slot`, `trust`, `max_length`, `round_trip`, `actual_p`, `peak_snr`,
/// `stops`, `engines` and `seeds`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scheme {
    /// The default is `soft` with an option of its own or another channel than the BSC, else `packets`
    /// with `round_trip`, else `dense` with a prior, else `levels`.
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
    /// `packets` and `soft` engines size their packets for each; with the others it changes only the
    /// delay.
    pub round_trip: Option<Vec<f64>>,
    /// The seed of the messages and the noise. The default is 1.
    pub seed: u64,
    /// The default is one a core. It changes no result.
    pub threads: Option<u64>,
    /// The bits of keyed hash that each message is sent with, from 0, the default, to 64.
    pub check_bits: Option<Vec<f64>>,
    /// The steps in bits that `soft` rounds LLRs to. The default suits the channel.
    pub llr_step: Option<Vec<f64>>,
    /// The trusts of `soft`. The default is [`Trust::Auto`].
    pub trust: Option<Vec<Trust>>,
    /// Several engines, in place of `engine`.
    pub engines: Option<Vec<Engine>>,
    /// Several stopping rules, in place of `stop`.
    pub stops: Option<Vec<Stop>>,
    /// Several seeds, in place of `seed`.
    pub seeds: Option<Vec<u64>>,
    /// The numbers of values that the echo of a symbol can take in `soft`: 2, or odd up to 255.
    pub echo_levels: Option<Vec<f64>>,
    /// The SNRs in dB of a return link that carries each level as one PAM symbol. Without
    /// `echo_levels`, each gets the most levels that lose under ε/2 of the frames, or two on the BSC.
    pub feedback_snr: Option<Vec<f64>>,
    /// The numbers of symbols that every packet of `soft` is a multiple of.
    pub slot: Option<Vec<f64>>,
    /// Whether [`Self::code`] and [`Self::soft_code`] scramble their words. A simulation ignores it,
    /// as its messages are uniform.
    pub scramble: bool,
    /// The most SNR in dB that the sender of `soft` gives a packet when its frame runs late. It needs
    /// `max_length`, and a channel whose own SNR is no higher.
    pub peak_snr: Option<Vec<f64>>,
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
            check_bits: None,
            llr_step: None,
            trust: None,
            engines: None,
            stops: None,
            seeds: None,
            echo_levels: None,
            feedback_snr: None,
            slot: None,
            scramble: false,
            peak_snr: None,
        }
    }
}

impl Scheme {
    pub(crate) fn simulator(&self) -> Result<Simulator> {
        let blame = Error::blame(Parameter::Threads, self.threads.unwrap_or_default());
        Simulator::new(self.threads.map(|count| count.try_into().unwrap_or(usize::MAX)))
            .map_err(blame)
    }

    /// Every point of `sweep` under this scheme, and what to say of the prior.
    pub(crate) fn jobs(&self, sweep: &Sweep) -> Result<(Vec<Job>, Vec<Event<'static>>)> {
        let axes = Axes::of(self)?;
        let (settings, remarks) =
            sweep.settings(axes.combinations(), Some(posterior::Dense::MAX_MESSAGES))?;
        let soft_option = self.soft_option(sweep);
        let mut jobs = Vec::new();
        for variant in axes.vary(self.base(sweep))? {
            if let Some(option) = soft_option.filter(|_| variant.engine != Engine::Soft) {
                return Err(Error::Clash(option, Parameter::Engine, Some(variant.engine.name())));
            }
            for setting in &settings {
                let mut point = Point::new(setting, variant);
                if variant.engine == Engine::Soft {
                    settle_soft(&mut point)?;
                }
                jobs.push(Job::new(point, &setting.messages)?);
            }
        }
        Ok((jobs, remarks))
    }

    /// The variant for `sweep`, before the lists of the scheme vary it.
    pub(super) fn base(&self, sweep: &Sweep) -> Variant {
        let needs = Needs {
            llrs: self.soft_option(sweep).is_some(),
            packets: self.round_trip.is_some(),
            prior: sweep.prior.is_some(),
        };
        Variant {
            engine: self.engine.unwrap_or(Engine::implied(needs)),
            partition: self.partition,
            systematic: self.systematic && !needs.prior,
            stop: self.stop,
            seed: self.seed,
            ..Variant::default()
        }
    }

    /// An option that asks for the `soft` engine, if one is given.
    fn soft_option(&self, sweep: &Sweep) -> Option<Parameter> {
        let mut given = Vec::from_iter(sweep.soft_option());
        for option in NumericOption::ALL {
            if option.needs_soft && (option.list)(self).is_some() {
                given.push(option.parameter);
            }
        }
        if self.trust.is_some() {
            given.push(Parameter::Trust);
        }
        given.into_iter().min_by_key(|&parameter| Order::BLAME.place(parameter))
    }
}

/// Refuses what does not go with the `soft` engine, and fills in its defaults.
fn settle_soft(point: &mut Point) -> Result<()> {
    let (kind, quality) = Channel::of(&point.channel);
    if point.prior.is_some() {
        return Err(Error::Code(point.to_string(), codec::Error::PriorEngine("soft")));
    }
    if point.variant.actual.is_some() && kind != Channel::Bsc {
        return Err(Error::Clash(Parameter::ActualP, Parameter::Channel, Some(kind.name())));
    }
    require_systematic_phase(&point.variant)?;

    if let (None, Some(snr)) = (point.variant.echo_levels, point.variant.feedback_snr) {
        point.variant.echo_levels = Some(default_levels(point, snr));
    }
    let variant = &mut point.variant;
    if variant.step.is_none() {
        let step = variant.default_step(&point.channel);
        variant.step = Some(step.map_err(Error::blame(kind.parameter(), quality))?);
    }
    if matches!(variant.trust, None | Some(Trust::Auto)) {
        let has_deadline = variant.max_length.is_some();
        variant.trust = Some(if has_deadline { Trust::Auto } else { Trust::Fixed(1.0) });
    }
    settle_boost(point)
}

/// The `soft` engine cannot do without one.
pub(super) fn require_systematic_phase(variant: &Variant) -> Result<()> {
    if variant.systematic {
        return Ok(());
    }
    let reason = "soft always has a systematic phase; the other engines can do without";
    Err(BadValue::new("soft", reason).of(Parameter::Engine))
}
