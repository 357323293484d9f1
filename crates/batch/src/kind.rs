//! The two kinds of code, as a batch sees them.

use std::f64::consts::LN_2;
use std::fmt::Debug;

use codec::{Bits, Code, Decoder, Encoder, Engine, Error, soft};

use crate::audit::Audit;
use crate::{Delivery, Warning};

/// A [`Code`], whose channel returns bits, or a [`soft::Code`], whose channel returns LLRs.
pub trait Kind: Ends<<Self as Kind>::Output> {
    /// What the channel returns for a symbol: `bool`, or ln(P(0)/P(1)) as an `f64`.
    type Output: Copy + Sync;
}

impl Kind for Code {
    type Output = bool;
}

impl Kind for soft::Code {
    type Output = f64;
}

/// The calls of a code's two ends. It is not exported, which keeps [`Kind`] closed.
pub trait Ends<Output>: Clone + Debug + Send + Sync {
    /// One symbol of an echo.
    type Echo: Copy + Debug + Send + Sync;
    type Encoder: Debug + Send + Sync;
    type Decoder;

    /// The LLR that the decoder takes `output` for.
    fn llr(&self, output: Output) -> f64;

    /// What a sent 0 and a sent 1 count for in judging the LLRs of these `bits`.
    fn weights(bits: &[bool]) -> [f64; 2];

    fn error_target(&self) -> f64;

    /// About the memory that a frame holds while it is under way.
    fn frame_bytes(&self) -> usize;

    /// A `warning` about the LLRs in this code's terms, if a `share` of their signs is wrong.
    fn explain(&self, warning: Warning, share: f64) -> Warning;

    fn encoder(&self, message: &Bits, key: u64) -> Result<Self::Encoder, Error>;

    fn packet(encoder: &Self::Encoder) -> Option<Bits>;

    /// Gives `encoder` the echo of `outputs`, and returns that.
    fn feed_back(
        &self,
        encoder: &mut Self::Encoder,
        outputs: &[Output],
        audit: &mut Audit,
    ) -> Result<Vec<Self::Echo>, Error>;

    fn decoder(&self) -> Self::Decoder;

    /// Restarts `decoder`, and gives it the `echoes` of a whole frame that took this `energy`.
    fn decode(
        &self,
        decoder: &mut Self::Decoder,
        echoes: &[Self::Echo],
        key: u64,
        energy: f64,
    ) -> Result<Delivery, Error>;
}

impl Ends<bool> for Code {
    type Echo = bool;
    type Encoder = Encoder;
    type Decoder = Decoder;

    fn llr(&self, output: bool) -> f64 {
        self.channel().c2() * if output { -LN_2 } else { LN_2 }
    }

    fn weights(_: &[bool]) -> [f64; 2] {
        [1.0; 2]
    }

    fn error_target(&self) -> f64 {
        self.target().probability()
    }

    fn frame_bytes(&self) -> usize {
        let bits = self.message_bits() + self.check_bits() as usize;
        match self.engine() {
            Engine::Packets(_) => 8192 + bits,
            Engine::Groups => 1024 + bits * bits / 8,
            Engine::Dense(_) => {
                1024 + 16 * self.prior().map_or(1 << bits.min(20), |prior| prior.support().count())
            }
            _ => 1024 + bits,
        }
    }

    fn explain(&self, _: Warning, share: f64) -> Warning {
        Warning::Flips { share, crossover: self.channel().crossover() }
    }

    fn encoder(&self, message: &Bits, key: u64) -> Result<Encoder, Error> {
        Encoder::with_key(self, message, key)
    }

    fn packet(encoder: &Encoder) -> Option<Bits> {
        encoder.packet()
    }

    fn feed_back(
        &self,
        encoder: &mut Encoder,
        outputs: &[bool],
        _: &mut Audit,
    ) -> Result<Vec<bool>, Error> {
        outputs.iter().for_each(|&symbol| encoder.feed_back(symbol));
        Ok(outputs.to_vec())
    }

    fn decoder(&self) -> Decoder {
        Decoder::new(self)
    }

    fn decode(
        &self,
        decoder: &mut Decoder,
        echoes: &[bool],
        key: u64,
        energy: f64,
    ) -> Result<Delivery, Error> {
        decoder.restart_with_key(self.target(), key);
        echoes.iter().for_each(|&symbol| decoder.receive(symbol));
        let outcome = decoder.outcome().expect("both ends stop at the same symbol");
        Ok(Delivery { outcome, length: decoder.length(), rounds: decoder.rounds(), energy })
    }
}

impl Ends<f64> for soft::Code {
    type Echo = i16;
    type Encoder = soft::Encoder;
    type Decoder = soft::Decoder;

    fn llr(&self, output: f64) -> f64 {
        output
    }

    fn weights(bits: &[bool]) -> [f64; 2] {
        let ones = bits.iter().filter(|&&bit| bit).count();
        let counts = [bits.len() - ones, ones];
        counts.map(|count| counts[0].min(counts[1]) as f64 / count.max(1) as f64)
    }

    fn error_target(&self) -> f64 {
        self.target().probability()
    }

    fn frame_bytes(&self) -> usize {
        let window_bits =
            4.0 * (self.message_bits() as f64).sqrt() + self.target().log_likelihood_ratio();
        4096 + 16 * (self.message_bits() + self.slot() as usize)
            + 64 * (window_bits / self.step().bits()) as usize
    }

    fn explain(&self, warning: Warning, _: f64) -> Warning {
        warning
    }

    fn encoder(&self, message: &Bits, key: u64) -> Result<soft::Encoder, Error> {
        soft::Encoder::with_key(self, message, key)
    }

    fn packet(encoder: &soft::Encoder) -> Option<Bits> {
        encoder.packet()
    }

    fn feed_back(
        &self,
        encoder: &mut soft::Encoder,
        llrs: &[f64],
        audit: &mut Audit,
    ) -> Result<Vec<i16>, Error> {
        let steps = encoder.feed_back_llrs(llrs)?;
        audit.record_packet(llrs, &steps, self.step().bits());
        Ok(steps)
    }

    fn decoder(&self) -> soft::Decoder {
        soft::Decoder::new(self)
    }

    fn decode(
        &self,
        decoder: &mut soft::Decoder,
        mut echoes: &[i16],
        key: u64,
        energy: f64,
    ) -> Result<Delivery, Error> {
        decoder.restart_with_key(self.target(), key);
        while !echoes.is_empty() {
            let (packet, later) = echoes.split_at(decoder.packet_length());
            decoder.receive_steps(packet)?;
            echoes = later;
        }
        let outcome = decoder.outcome().expect("both ends stop at the same packet");
        Ok(Delivery { outcome, length: decoder.length(), rounds: decoder.rounds(), energy })
    }
}
