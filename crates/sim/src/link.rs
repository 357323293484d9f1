//! One trial: a message, two separate ends, the channel between them, and the estimators.
//!
//! On the channel that the code is designed for, the decoder's posterior is the true one. That
//! gives two unbiased estimates from each frame, far steadier than what is counted:
//!
//! - of the FER, 1 - ρ for the decoded message;
//! - of E\[τ\], (H_0 - H_τ + Σ (C - I_t)) / C, where H is the entropy of the posterior and I_t is
//!   the information that symbol t carries. It holds because H falls by I_t on average.
//!   For a packet, [`Decoder::packet_deficit`] stands for the sum over its symbols.

use std::num::NonZeroU64;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bsc_channel::Noise;
use codec::{Bits, Code, Decoder, Encoder, Engine, Outcome, Visits};
use rand_pcg::Pcg64Mcg;

use crate::deficit::Deficit;
use crate::{Error, Experiment};

/// The most symbols between two looks at whether the run has been stopped.
const STRIDE: NonZeroU64 = NonZeroU64::new(1 << 14).unwrap();

/// What one trial measured.
pub(crate) struct Trial {
    pub(crate) number: u64,
    pub(crate) length: u64,
    pub(crate) rounds: u64,
    pub(crate) wrong: bool,
    pub(crate) timed_out: bool,
    pub(crate) length_estimate: f64,
    pub(crate) error_estimate: f64,
    pub(crate) visits: Visits,
}

/// How a frame ended.
pub(crate) struct Ending {
    wrong: bool,
    pub(crate) timed_out: bool,
    pub(crate) error_probability: f64,
}

/// The two ends, kept from one trial to the next for their storage.
#[derive(Debug)]
pub(crate) struct Link<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) encoder: Encoder,
    pub(crate) decoder: Decoder,
    pub(crate) message: Bits,
    block: Bits,
    deficit: Deficit<'a>,
    /// Once this is set, a frame is soon abandoned, and its trial is of no use.
    pub(crate) stop: Option<&'a AtomicBool>,
}

impl<'a> Link<'a> {
    pub(crate) fn new(experiment: &'a Experiment) -> Result<Self, Error> {
        let mut message = Bits::default();
        experiment.draw(0, &mut message);
        let (encoder, decoder) =
            (Encoder::new(&experiment.code, &message)?, Decoder::new(&experiment.code));
        Ok(Self {
            experiment,
            encoder,
            decoder,
            message,
            block: Bits::default(),
            deficit: Deficit::new(&experiment.code),
            stop: None,
        })
    }

    /// Puts both ends at the start of a trial, and returns the source of its noise.
    pub(crate) fn begin(&mut self, number: u64) -> Result<Pcg64Mcg, Error> {
        let draw = self.experiment.draw(number, &mut self.message);
        self.encoder.restart(&self.message, draw.target)?;
        self.decoder.restart(draw.target);
        Ok(draw.generator)
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Relaxed))
    }

    /// Runs a trial.
    pub(crate) fn run(&mut self, number: u64) -> Result<Trial, Error> {
        self.run_in_strides(number, STRIDE, |_| {})
    }

    /// Runs a trial. `watch` sees the decoder before each symbol that is sent alone.
    pub(crate) fn run_watched(
        &mut self,
        number: u64,
        watch: impl FnMut(&Decoder),
    ) -> Result<Trial, Error> {
        self.run_in_strides(number, NonZeroU64::MIN, watch)
    }

    fn run_in_strides(
        &mut self,
        number: u64,
        stride: NonZeroU64,
        watch: impl FnMut(&Decoder),
    ) -> Result<Trial, Error> {
        let mut noise = Noise::new(self.experiment.flips(), self.begin(number)?);
        let (encoder, decoder) = (&mut self.encoder, &mut self.decoder);
        if let Some(sent) = encoder.systematic_block() {
            self.block.fill(sent.len(), |count| noise.flips(count));
            self.block.xor(sent);
            decoder.receive_block(&self.block);
            encoder.feed_back_block(&self.block);
        }
        let deficit = if has_packets(&self.experiment.code) {
            self.exchange_packets(&mut noise)?
        } else {
            self.exchange_symbols(&mut noise, stride, watch)
        };
        Ok(self.measure(number, deficit))
    }

    /// Runs the rest of the frame, and returns the deficit of its packets.
    fn exchange_packets(&mut self, noise: &mut Noise<Pcg64Mcg>) -> Result<f64, Error> {
        while let Some(sent) = self.encoder.packet().filter(|_| !self.is_stopped()) {
            self.block.fill(sent.len(), |count| noise.flips(count));
            self.block.xor(&sent);
            self.encoder.feed_back_packet(&self.block)?;
            self.decoder.receive_packet(&self.block)?;
        }
        Ok(self.decoder.packet_deficit())
    }

    /// Runs the rest of the frame, and returns Σ (C - I_t).
    fn exchange_symbols(
        &mut self,
        noise: &mut Noise<Pcg64Mcg>,
        stride: NonZeroU64,
        mut watch: impl FnMut(&Decoder),
    ) -> f64 {
        while self.encoder.symbol().is_some() && !self.is_stopped() {
            watch(&self.decoder);
            self.encoder.exchange(&mut self.decoder, stride, |sent, imbalance| {
                self.deficit.record(imbalance);
                noise.transmit(sent)
            });
        }
        self.deficit.take()
    }

    #[inline]
    pub(crate) fn ending(&self) -> Ending {
        let outcome = self.decoder.outcome();
        let guess = outcome.as_ref().map(Outcome::guess);
        let stated = guess.map_or(1.0, |guess| guess.error_probability);
        let odds = self.decoder.error_odds();
        Ending {
            wrong: guess.is_none_or(|guess| guess.message != self.message),
            timed_out: matches!(outcome, Some(Outcome::LimitReached(_))),
            // The other frames' error probabilities count the unused indices already. A 1 for a
            // frame that ends on one would count them twice, and be too rare for a run to meet.
            error_probability: if odds.is_finite() && stated == 1.0 {
                odds / (1.0 + odds)
            } else {
                stated
            },
        }
    }

    fn measure(&self, number: u64, deficit: f64) -> Trial {
        let (code, decoder) = (&self.experiment.code, &self.decoder);
        let Ending { wrong, timed_out, error_probability } = self.ending();
        let (length_estimate, error_estimate) = if self.experiment.actual.is_none() {
            let information = code.entropy() - decoder.entropy() + deficit;
            (information / code.channel().capacity(), error_probability)
        } else {
            (decoder.length() as f64, f64::from(wrong))
        };
        Trial {
            number,
            length: decoder.length(),
            rounds: decoder.rounds(),
            wrong,
            timed_out,
            length_estimate,
            error_estimate,
            visits: decoder.visits().unwrap_or_default(),
        }
    }
}

/// Whether more than one symbol may go between two echoes after the systematic phase.
pub(crate) fn has_packets(code: &Code) -> bool {
    matches!(code.engine(), Engine::Packets(_))
}
