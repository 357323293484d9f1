//! One trial: a message, two ends, the noise between them, and the estimators.
//!
//! Every frame goes through [`Link::send`], whether it is counted, tilted or replayed. An engine
//! comes in as [`Ends`], and a channel as [`Noise`].
//!
//! On the channel that the code is designed for, the decoder's posterior is the true one. That
//! gives two unbiased estimates from each frame, far steadier than what is counted:
//!
//! - of the FER, 1 - ρ for the decoded message;
//! - of E\[τ\], (H_0 - H_τ + Σ (C - I_t)) / C, where H is the entropy of the posterior and I_t is
//!   the information that symbol t carries. It holds because H falls by I_t on average.
//!   For a packet, the decoder's `packet_deficit` stands for the sum over its symbols.

mod deficit;
mod echo;
mod ends;
mod hard;
mod noise;
mod soft;

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use codec::{Bits, Outcome};
pub(crate) use echo::NoisyEcho;
pub(crate) use ends::{Costs, Ends, Pace, Situation};
use hard::HardEnds;
pub(crate) use noise::{Noise, RealNoise};
use soft::SoftEnds;
pub(crate) use soft::to_received;

use crate::design::Parts;
use crate::experiment::Draw;
use crate::{Error, Experiment};

/// What one trial measured.
pub(crate) struct Trial {
    pub(crate) number: u64,
    pub(crate) ending: Ending,
    pub(crate) costs: Costs,
    pub(crate) length_estimate: f64,
    pub(crate) error_estimate: f64,
}

/// How a frame ended.
pub(crate) struct Ending {
    /// Whether the message is wrong, its check fails, or an echo was wrong.
    pub(crate) failed: bool,
    /// Whether it failed and was handed over as good. That is not known after a wrong echo.
    pub(crate) undetected: Option<bool>,
    pub(crate) timed_out: bool,
    /// The probability of a wrong echo, and that of true echoes and a wrong message.
    pub(crate) echo_loss: f64,
    pub(crate) error_probability: f64,
}

/// The two ends, kept from one trial to the next for their storage.
#[derive(Debug)]
pub(crate) struct Link<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) ends: Box<dyn Ends>,
    pub(crate) message: Bits,
    /// A uniform number. The frame has a wrong echo if the probability of one is above it.
    echo_luck: f64,
    /// Once this is set, a frame is soon abandoned, and its trial is of no use.
    pub(crate) stop: Option<&'a AtomicBool>,
}

impl<'a> Link<'a> {
    pub(crate) fn new(experiment: &'a Experiment) -> Result<Self, Error> {
        Self::at(experiment, Pace::Fastest)
    }

    /// A link that can go as slowly as this `pace`.
    pub(crate) fn at(experiment: &'a Experiment, pace: Pace) -> Result<Self, Error> {
        let mut message = Bits::default();
        experiment.draw(0, &mut message);
        let ends: Box<dyn Ends> = match &experiment.design.parts {
            Parts::Hard(code) => Box::new(HardEnds::new(code, &message, pace == Pace::Slowest)?),
            Parts::Soft(code, _) => Box::new(SoftEnds::new(code, experiment)),
        };
        Ok(Self { experiment, ends, message, echo_luck: 1.0, stop: None })
    }

    /// Puts both ends at the start of a trial.
    pub(crate) fn begin(&mut self, number: u64) -> Result<Draw, Error> {
        let draw = self.experiment.draw(number, &mut self.message);
        self.ends.restart(&self.message, draw.target, draw.key)?;
        self.echo_luck = self.experiment.echo.map_or(1.0, |_| draw.echo_luck());
        Ok(draw)
    }

    /// Begins a trial, and returns its noise on the real channel.
    pub(crate) fn begin_real(&mut self, number: u64) -> Result<RealNoise<'a>, Error> {
        Ok(RealNoise::new(self.experiment, self.begin(number)?))
    }

    /// Sends the rest of the frame. `watch` comes before each part that is sent at this `pace`.
    #[inline]
    pub(crate) fn send<N: Noise>(
        &mut self,
        pace: Pace,
        noise: &mut N,
        mut watch: impl FnMut(&dyn Ends, &mut N),
    ) -> Result<Ending, Error> {
        while !self.ends.is_finished() && !self.is_stopped() {
            watch(&*self.ends, noise);
            self.ends.send(pace, noise)?;
        }
        Ok(self.ending())
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Relaxed))
    }

    /// Runs a trial on the real channel.
    pub(crate) fn run(&mut self, number: u64) -> Result<Trial, Error> {
        let mut noise = self.begin_real(number)?;
        let ending = self.send(Pace::Fastest, &mut noise, |_, _| {})?;
        let (design, costs) = (&self.experiment.design, self.ends.costs());
        let (length_estimate, error_estimate) = if self.experiment.has_true_posterior() {
            let information = design.entropy - self.ends.entropy() + costs.deficit;
            (information / design.capacity, ending.echo_loss + ending.error_probability)
        } else {
            (costs.length as f64, f64::from(ending.failed))
        };
        Ok(Trial { number, ending, costs, length_estimate, error_estimate })
    }

    #[inline]
    fn ending(&self) -> Ending {
        let outcome = self.ends.outcome();
        let guess = outcome.as_ref().map(Outcome::guess);
        let failed = guess
            .is_none_or(|guess| guess.message != self.message || guess.check_holds == Some(false));
        let stated = guess.map_or(1.0, |guess| guess.error_probability);
        // The other frames' error probabilities count the unused indices already. A 1 for a frame
        // that ends on one would count them twice, and be too rare for a run to meet.
        let odds = if stated == 1.0 { self.ends.error_odds() } else { f64::INFINITY };
        let doubt = if odds.is_finite() { odds / (1.0 + odds) } else { stated };
        let echo_loss = self.ends.echo_loss();
        let is_lost = self.echo_luck < echo_loss;
        Ending {
            failed: failed || is_lost,
            undetected: (!is_lost)
                .then(|| failed && outcome.as_ref().and_then(Outcome::accepted).is_some()),
            timed_out: matches!(outcome, Some(Outcome::LimitReached(_))),
            echo_loss,
            error_probability: (1.0 - echo_loss) * doubt,
        }
    }
}
