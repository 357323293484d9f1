//! One frame that is under way.
//!
//! A decoder's log is many times the size of an encoder, and fresh memory for it would cost as much
//! time as the decoding. So a lane holds only the encoder and the echoes. When the frame ends, a
//! decoder that its thread uses again and again takes them all.

use codec::{Bits, soft};

use crate::audit::Audit;
use crate::{Delivery, Error, Kind};

#[derive(Debug)]
pub(crate) struct Lane<C: Kind> {
    pub(crate) frame: usize,
    key: u64,
    message: Bits,
    /// Boxed, so that the lanes close up quickly when frames end.
    encoder: Box<C::Encoder>,
    /// The packet to send next, which is empty once the frame has ended.
    pub(crate) packet: Bits,
    /// The amplitude of that packet.
    pub(crate) gain: f64,
    /// Where that packet is among the bits of the round.
    pub(crate) start: usize,
    /// That of the packets before it.
    energy: f64,
    echoes: Vec<C::Echo>,
    /// What it has counted since the batch last took this.
    pub(crate) audit: Audit,
}

impl<C: Kind> Lane<C> {
    pub(crate) fn new(code: &C, message: &Bits, frame: usize, key: u64) -> Result<Self, Error> {
        let encoder = code.encoder(message, key).map_err(|cause| Error::Frame { frame, cause })?;
        let packet = C::packet(&encoder).unwrap_or_default();
        let (message, encoder, (echoes, audit)) =
            (message.clone(), Box::new(encoder), Default::default());
        Ok(Self {
            frame,
            key,
            message,
            encoder,
            packet,
            gain: 1.0,
            start: 0,
            energy: 0.0,
            echoes,
            audit,
        })
    }

    /// Takes this lane's part of the `outputs` of a round, and decodes if that ends the frame.
    pub(crate) fn advance(
        &mut self,
        code: &C,
        outputs: &[C::Output],
        decoder: &mut Option<C::Decoder>,
    ) -> Result<Option<Delivery>, codec::Error> {
        let outputs = &outputs[self.start..][..self.packet.len()];
        self.echoes.extend(code.feed_back(&mut self.encoder, outputs, &mut self.audit)?);
        self.energy += self.gain * self.gain * outputs.len() as f64;
        (self.packet, self.gain) = (C::packet(&self.encoder).unwrap_or_default(), 1.0);
        if !self.packet.is_empty() {
            return Ok(None);
        }
        let decoder = decoder.get_or_insert_with(|| code.decoder());
        let delivery = code.decode(decoder, &self.echoes, self.key, self.energy)?;
        self.audit.record_frame(&delivery.outcome, &self.message, code.error_target());
        Ok(Some(delivery))
    }
}

impl Lane<soft::Code> {
    pub(crate) fn boost(&mut self, boost: &soft::Boost) {
        self.gain = self.encoder.gain(boost);
    }
}
