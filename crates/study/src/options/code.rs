//! The code of one point, for a link of the caller's own.

use std::ops::ControlFlow;

use codec::{Code, soft};

use super::axes::Axes;
use super::choice::{Choice, Engine, Trust};
use super::job::{Builder, Job, engine, soft_builder, with_trust};
use super::name::Name;
use super::scheme::{Scheme, require_systematic_phase};
use super::sweep::{Messages, Sweep};
use crate::error::{BadValue, Error, Result};
use crate::parameter::Parameter;
use crate::report::{Event, Observer};

impl Scheme {
    /// The code that a simulation of `sweep` would run, under the standard stopping rule. Notes and
    /// warnings about the file of a prior go to `observe`.
    ///
    /// ```
    /// let mut sweep = study::Sweep::default();
    /// (sweep.k, sweep.p) = (Some(vec![40.0]), Some(vec![0.1]));
    /// assert_eq!(study::Scheme::default().code(&sweep, |_| ())?.message_bits(), 40);
    /// # Ok::<(), study::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option or a file is refused, the lists make more than one point, or the options ask for
    /// the `soft` engine, which [`Self::soft_code`] builds.
    pub fn code(&self, sweep: &Sweep, observe: impl FnMut(Event<'_>)) -> Result<Code> {
        let job = self.job(sweep, observe)?;
        match &job.builder {
            Builder::Hard(builder) if self.scramble => {
                job.hard_code(&builder.clone().scramble(), &mut || Ok(()))
            }
            Builder::Hard(builder) => job.hard_code(builder, &mut || Ok(())),
            Builder::Soft(_) => Err(other_kind(Engine::Soft)),
        }
    }

    /// A code of the `soft` engine, for which `sweep` need not name a channel.
    ///
    /// If it names one, this is the code that a simulation would run there, with the step, the length
    /// limit and the trust that suit it. `observe` can cancel the pilot run that chooses the trust.
    ///
    /// ```
    /// # use std::ops::ControlFlow::Continue;
    /// let (mut sweep, scheme) = (study::Sweep::default(), study::Scheme::default());
    /// sweep.k = Some(vec![40.0]);
    /// assert_eq!(scheme.soft_code(&sweep, |_| Continue(()))?.step().bits(), 0.5);
    /// sweep.snr = Some(vec![6.0]);
    /// assert_eq!(scheme.soft_code(&sweep, |_| Continue(()))?.step().bits(), 2.0);
    /// # Ok::<(), study::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option is refused, the lists make more than one point, or `observe` cancels. With two echo
    /// levels, a step is refused if it is over the LLR of a sign on the channel. That is
    /// log2((2 - e)/e) for erasures of probability e.
    pub fn soft_code(
        &self,
        sweep: &Sweep,
        mut observe: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<soft::Code> {
        let scheme = Self { engine: self.engine.or(Some(Engine::Soft)), ..self.clone() };
        if !sweep.has_channel() {
            return scheme.code_without_channel(sweep);
        }
        let job = scheme.job(sweep, |_| ())?;
        let Builder::Soft(builder) = job.builder else {
            return Err(other_kind(job.point.variant.engine));
        };
        let mut trust = None;
        if job.point.variant.trust == Some(Trust::Auto) {
            let (mut observer, label) = (Observer::new(&mut observe), job.point.to_string());
            trust = job.choose_trust(&self.simulator()?, &mut || observer.tick(&label))?;
        }
        job.soft_code(self.scrambled(builder), trust)
    }

    /// The boost for the sender of `code`, which [`Self::soft_code`] has made from `sweep`, if there is a
    /// `peak_snr`.
    ///
    /// # Errors
    /// As [`Self::soft_code`].
    pub fn boost(&self, sweep: &Sweep, code: &soft::Code) -> Result<Option<soft::Boost>> {
        if self.peak_snr.is_none() {
            return Ok(None);
        }
        let point = self.job(sweep, |_| ())?.point;
        // A point drops a peak at its own SNR.
        let peak = point.variant.peak_snr.or(point.channel.snr());
        let boost = peak.map(|peak| soft::Boost::new(code, point.channel, peak)).transpose();
        boost.map_err(|cause| Error::Code(point.to_string(), cause))
    }

    /// What is not given keeps the default of [`soft::CodeBuilder`], which knows no channel either.
    fn code_without_channel(&self, sweep: &Sweep) -> Result<soft::Code> {
        if self.feedback_snr.is_some() {
            let reason =
                "this needs a channel to choose the levels for; name one, or give echo_levels";
            return Err(BadValue::new("", reason).of(Parameter::FeedbackSnr));
        }
        if self.peak_snr.is_some() {
            return Err(Error::Requires(Parameter::PeakSnr, Parameter::Snr));
        }
        let (axes, targets) = (Axes::of(self)?, sweep.targets()?);
        let (sizes, _) = sweep.messages(Some(posterior::Dense::MAX_MESSAGES))?;
        let codes = axes.combinations().saturating_mul(targets.len()).saturating_mul(sizes.len());
        if codes != 1 {
            return Err(Error::NotOneCode(codes));
        }
        let (variant, target) = (axes.vary(self.base(sweep))?[0], targets[0]);
        let (bits, has_prior) = (sizes[0].bits(), matches!(sizes[0], Messages::Prior(_)));
        let name = Name { bits, has_prior, channel: None, target, variant: &variant };

        if engine(&variant)?.is_some() {
            return Err(other_kind(variant.engine));
        }
        if has_prior {
            return Err(Error::Code(name.to_string(), codec::Error::PriorEngine("soft")));
        }
        require_systematic_phase(&variant)?;
        if variant.trust == Some(Trust::Auto) && variant.max_length.is_some() {
            let reason = "auto needs a channel to choose the trust for; name one, or give a number";
            return Err(BadValue::new(Trust::AUTO, reason).of(Parameter::Trust));
        }
        let builder = self.scrambled(soft_builder(bits as usize, target, &variant));
        let builder = with_trust(builder, variant.trust.and_then(Trust::fixed))?;
        builder.build().map_err(|cause| Error::Code(name.to_string(), cause))
    }

    fn scrambled(&self, builder: soft::CodeBuilder) -> soft::CodeBuilder {
        if self.scramble { builder.scramble() } else { builder }
    }

    fn job(&self, sweep: &Sweep, observe: impl FnMut(Event<'_>)) -> Result<Job> {
        let (jobs, remarks) = self.jobs(sweep)?;
        let [job] = <[_; 1]>::try_from(jobs).map_err(|jobs| Error::NotOneCode(jobs.len()))?;
        remarks.into_iter().for_each(observe);
        Ok(job)
    }
}

fn other_kind(engine: Engine) -> Error {
    let name = engine.name();
    let reason = format!(
        "{name} belongs to the other kind of code: a soft code takes LLRs, and a plain one takes bits"
    );
    BadValue::new(name, reason).of(Parameter::Engine)
}
