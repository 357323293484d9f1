//! The ends of the engine that takes LLRs.

use codec::soft::{Boost, Code, Loopback};
use codec::{Bits, ErrorTarget, Outcome};

use super::NoisyEcho;
use super::ends::{Costs, Ends, Pace, Preview, Situation};
use super::noise::Noise;
use crate::{Error, Experiment};

#[derive(Debug)]
pub(super) struct SoftEnds {
    ends: Loopback,
    received: Vec<i16>,
    echo_bytes: u64,
    echo: Option<NoisyEcho>,
    /// ln of the probability that every echo so far has arrived as sent.
    log_right: f64,
    boost: Option<Boost>,
    energy: f64,
}

impl SoftEnds {
    pub(super) fn new(code: &Code, experiment: &Experiment) -> Self {
        Self {
            ends: Loopback::new(code),
            received: Vec::new(),
            echo_bytes: 0,
            echo: experiment.echo,
            log_right: 0.0,
            boost: experiment.boost.as_ref().map(|channel| channel.boost.clone()),
            energy: 0.0,
        }
    }
}

impl Ends for SoftEnds {
    fn restart(&mut self, message: &Bits, target: ErrorTarget, key: u64) -> Result<(), Error> {
        (self.echo_bytes, self.log_right, self.energy) = (0, 0.0, 0.0);
        Ok(self.ends.restart(message, target, key)?)
    }

    fn is_finished(&self) -> bool {
        self.ends.decoder().is_finished()
    }

    fn send(&mut self, _: Pace, noise: &mut dyn Noise) -> Result<(), Error> {
        let sent = self.ends.packet().unwrap_or_default();
        self.received.resize(sent.len(), 0);
        if let Some(boost) = &self.boost {
            let gain = self.ends.gain(boost);
            noise.set_gain(gain);
            self.energy += gain * gain * sent.len() as f64;
        }
        noise.steps(&mut self.received);
        to_received(&mut self.received, &sent);
        self.echo_bytes += self.ends.receive_steps(&self.received)? as u64;
        self.log_right += self.echo.map_or(0.0, |echo| echo.log_right(&self.received));
        Ok(())
    }

    fn situation(&self) -> Situation {
        Situation::new(self.ends.decoder().phase(), || self.ends.leads())
    }

    fn preview(&self) -> Preview {
        Preview {
            phase: self.ends.decoder().phase(),
            symbols: self.ends.packet().unwrap_or_default(),
            groups: None,
            rounds: self.ends.decoder().rounds(),
        }
    }

    fn log_likelihood_ratio(&self) -> f64 {
        self.ends.log_likelihood_ratio()
    }

    fn error_odds(&self) -> f64 {
        self.ends.decoder().error_odds()
    }

    fn entropy(&self) -> f64 {
        self.ends.decoder().entropy()
    }

    fn outcome(&self) -> Option<Outcome> {
        self.ends.decoder().outcome()
    }

    fn echo_loss(&self) -> f64 {
        libm::expm1(self.log_right).abs()
    }

    fn costs(&mut self) -> Costs {
        let decoder = self.ends.decoder();
        Costs {
            length: decoder.length(),
            rounds: decoder.rounds(),
            deficit: decoder.packet_deficit(),
            echo_bytes: self.echo_bytes,
            energy: self.boost.is_some().then_some(self.energy),
            ..Costs::default()
        }
    }
}

/// Turns the `steps` that zeros would have arrived with into those of the symbols that were `sent`.
pub(crate) fn to_received(steps: &mut [i16], sent: &Bits) {
    for (steps, bit) in steps.iter_mut().zip(sent.iter()) {
        *steps *= 1 - 2 * i16::from(bit);
    }
}
