//! The ends of the engines that take hard decisions from a BSC.

use std::num::NonZeroU64;

use codec::{Bits, Code, Decoder, Encoder, Engine, ErrorTarget, Loopback, Outcome};

use super::deficit::Deficit;
use super::ends::{Costs, Ends, Pace, Preview, Situation};
use super::noise::Noise;
use crate::Error;

/// The most symbols between two looks at whether the run has been stopped.
const STRIDE: NonZeroU64 = NonZeroU64::new(1 << 14).unwrap();

#[derive(Debug)]
pub(super) struct HardEnds {
    encoder: Encoder,
    decoder: Decoder,
    /// With the packets engine, this may stand in for both of those.
    loopback: Option<Loopback>,
    has_packets: bool,
    received: Bits,
    deficit: Deficit,
    /// The length at which to ask for more memory.
    room: u64,
}

impl HardEnds {
    /// Ends that will go at [`Pace::Slowest`] must be `separate`.
    pub(super) fn new(code: &Code, message: &Bits, separate: bool) -> Result<Self, Error> {
        Ok(Self {
            encoder: Encoder::new(code, message)?,
            decoder: Decoder::new(code),
            loopback: if separate { None } else { Loopback::new(code) },
            has_packets: matches!(code.engine(), Engine::Packets(_)),
            received: Bits::default(),
            deficit: Deficit::new(code),
            room: 0,
        })
    }

    fn decoder(&self) -> &Decoder {
        self.loopback.as_ref().map_or(&self.decoder, Loopback::decoder)
    }

    fn packet(&self) -> Option<Bits> {
        self.loopback.as_ref().map_or_else(|| self.encoder.packet(), Loopback::packet)
    }

    /// Asks for the memory of a long frame ahead of its symbols, so that a refusal is an error.
    fn make_room(&mut self) -> Result<(), Error> {
        let symbols = self.decoder.length();
        if symbols >= self.room {
            self.room = symbols + STRIDE.get();
            let reserved = self.encoder.try_reserve(&mut self.decoder, 2 * STRIDE.get());
            reserved.map_err(|_| Error::Memory { symbols })?;
        }
        Ok(())
    }

    /// Puts the next packet in `received` as it arrives, unless its symbols go singly.
    fn transmit_packet(&mut self, noise: &mut dyn Noise) -> bool {
        let packet = self.has_packets.then(|| self.packet()).flatten();
        let Some(sent) = packet.as_ref().or(self.encoder.systematic_block()) else { return false };
        self.received.fill(sent.len(), |count| noise.flips(count));
        self.received.xor(sent);
        true
    }
}

impl Ends for HardEnds {
    fn restart(&mut self, message: &Bits, target: ErrorTarget, key: u64) -> Result<(), Error> {
        self.room = STRIDE.get();
        if let Some(loopback) = &mut self.loopback {
            return Ok(loopback.restart(message, target, key)?);
        }
        self.encoder.restart_with_key(message, target, key)?;
        self.decoder.restart_with_key(target, key);
        Ok(())
    }

    fn is_finished(&self) -> bool {
        self.decoder().is_finished()
    }

    fn send(&mut self, pace: Pace, noise: &mut dyn Noise) -> Result<(), Error> {
        self.make_room()?;
        if pace != Pace::Slowest && self.transmit_packet(noise) {
            if let Some(loopback) = &mut self.loopback {
                return Ok(loopback.receive_packet(&self.received)?);
            }
            self.encoder.feed_back_block(&self.received);
            self.decoder.receive_block(&self.received);
        } else if pace == Pace::Fastest
            && let Some(flips) = noise.as_stream()
        {
            self.encoder.exchange(&mut self.decoder, STRIDE, |sent, imbalance| {
                self.deficit.record(imbalance);
                flips.transmit(sent)
            });
        } else if let Some(sent) = self.encoder.symbol() {
            let received = sent ^ (noise.flips(1) == 1);
            self.encoder.feed_back(received);
            self.decoder.receive(received);
        }
        Ok(())
    }

    fn situation(&self) -> Situation {
        // The message that is being confirmed is on the heavier side.
        let symbol =
            || if self.has_packets { self.packet()?.get(0) } else { self.encoder.symbol() };
        let leads = || symbol() == Some(self.decoder().imbalance() < 0.0);
        Situation::new(self.decoder().phase(), leads)
    }

    fn preview(&self) -> Preview {
        Preview {
            phase: self.decoder().phase(),
            symbols: self.packet().unwrap_or_default(),
            groups: Some(self.decoder().groups()),
            rounds: self.decoder().rounds(),
        }
    }

    fn log_likelihood_ratio(&self) -> f64 {
        self.encoder.log_likelihood_ratio()
    }

    fn error_odds(&self) -> f64 {
        self.decoder().error_odds()
    }

    fn entropy(&self) -> f64 {
        self.decoder().entropy()
    }

    fn outcome(&self) -> Option<Outcome> {
        self.decoder().outcome()
    }

    fn costs(&mut self) -> Costs {
        let imbalances = self.deficit.take();
        let decoder = self.decoder();
        Costs {
            energy: None,
            length: decoder.length(),
            rounds: decoder.rounds(),
            deficit: if self.has_packets { decoder.packet_deficit() } else { imbalances },
            echo_bytes: 0,
            visits: decoder.visits().unwrap_or_default(),
        }
    }
}
