//! The ends of the engine that takes LLRs.

use codec::soft::{Code, Decoder, Encoder};
use codec::{Bits, ErrorTarget, Outcome};
use partition::Group;

use super::ends::{Costs, Ends, Pace, Preview, Situation};
use super::noise::Noise;
use crate::Error;

#[derive(Debug)]
pub(super) struct SoftEnds {
    encoder: Encoder,
    decoder: Decoder,
    received: Vec<i16>,
    echo_bytes: u64,
}

impl SoftEnds {
    pub(super) fn new(code: &Code, message: &Bits) -> Result<Self, Error> {
        let (encoder, decoder) = (Encoder::new(code, message)?, Decoder::new(code));
        Ok(Self { encoder, decoder, received: Vec::new(), echo_bytes: 0 })
    }
}

impl Ends for SoftEnds {
    fn restart(&mut self, message: &Bits, target: ErrorTarget, key: u64) -> Result<(), Error> {
        self.encoder.restart_with_key(message, target, key)?;
        self.decoder.restart_with_key(target, key);
        self.echo_bytes = 0;
        Ok(())
    }

    fn is_finished(&self) -> bool {
        self.decoder.is_finished()
    }

    fn send(&mut self, _: Pace, noise: &mut dyn Noise) -> Result<(), Error> {
        let sent = self.encoder.packet().unwrap_or_default();
        self.received.resize(sent.len(), 0);
        noise.steps(&mut self.received);
        for (steps, bit) in self.received.iter_mut().zip(sent.iter()) {
            *steps *= 1 - 2 * i16::from(bit);
        }
        let echo = self.decoder.receive_steps(&self.received)?;
        self.echo_bytes += echo.byte_len() as u64;
        Ok(self.encoder.feed_back(&echo)?)
    }

    fn situation(&self) -> Situation {
        Situation::new(self.decoder.phase(), || self.encoder.leads())
    }

    fn preview(&self) -> Preview {
        Preview {
            phase: self.decoder.phase(),
            symbols: self.encoder.packet().unwrap_or_default(),
            groups: [false, true].map(|side| Group::with_mass(side, 0.0, 0.5)).into(),
            rounds: self.decoder.rounds(),
        }
    }

    fn log_likelihood_ratio(&self) -> f64 {
        self.encoder.log_likelihood_ratio()
    }

    fn error_odds(&self) -> f64 {
        self.decoder.error_odds()
    }

    fn entropy(&self) -> f64 {
        self.decoder.entropy()
    }

    fn outcome(&self) -> Option<Outcome> {
        self.decoder.outcome()
    }

    fn costs(&mut self) -> Costs {
        Costs {
            length: self.decoder.length(),
            rounds: self.decoder.rounds(),
            deficit: self.decoder.packet_deficit(),
            echo_bytes: self.echo_bytes,
            ..Costs::default()
        }
    }
}
