//! The two kinds of code, as a batch sees them.

use std::f64::consts::LN_2;
use std::fmt::Debug;

use codec::{Bits, Code, Decoder, Encoder, Error, soft};

use crate::{Delivery, Warning};

/// A [`Code`], whose channel returns bits, or a [`soft::Code`], whose channel returns LLRs.
pub trait Kind: Ends<<Self as Kind>::Output> {
    /// What the channel returns for a symbol: `bool`, or ln(P(0)/P(1)) as an `f64`.
    type Output: Copy;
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

    /// The echo of an `output` whose LLR is not a NaN.
    fn echo(&self, output: Output) -> Self::Echo;

    /// A `warning` about the LLRs in this code's terms, if a `share` of their signs is wrong.
    fn explain(&self, warning: Warning, share: f64) -> Warning;

    fn encoder(&self, message: &Bits, key: u64) -> Result<Self::Encoder, Error>;

    fn packet(encoder: &Self::Encoder) -> Option<Bits>;

    fn feed_back(encoder: &mut Self::Encoder, echo: &[Self::Echo]) -> Result<(), Error>;

    fn decoder(&self) -> Self::Decoder;

    /// Restarts `decoder`, and gives it the `echoes` of a whole frame.
    fn decode(
        &self,
        decoder: &mut Self::Decoder,
        echoes: &[Self::Echo],
        key: u64,
    ) -> Result<Delivery, Error>;
}

impl Ends<bool> for Code {
    type Echo = bool;
    type Encoder = Encoder;
    type Decoder = Decoder;

    fn llr(&self, output: bool) -> f64 {
        self.channel().c2() * if output { -LN_2 } else { LN_2 }
    }

    fn echo(&self, output: bool) -> bool {
        output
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

    fn feed_back(encoder: &mut Encoder, echo: &[bool]) -> Result<(), Error> {
        echo.iter().for_each(|&symbol| encoder.feed_back(symbol));
        Ok(())
    }

    fn decoder(&self) -> Decoder {
        Decoder::new(self)
    }

    fn decode(&self, decoder: &mut Decoder, echoes: &[bool], key: u64) -> Result<Delivery, Error> {
        decoder.restart_with_key(self.target(), key);
        echoes.iter().for_each(|&symbol| decoder.receive(symbol));
        let outcome = decoder.outcome().expect("both ends stop at the same symbol");
        Ok(Delivery { outcome, length: decoder.length(), rounds: decoder.rounds() })
    }
}

impl Ends<f64> for soft::Code {
    type Echo = i16;
    type Encoder = soft::Encoder;
    type Decoder = soft::Decoder;

    fn llr(&self, output: f64) -> f64 {
        output
    }

    fn echo(&self, output: f64) -> i16 {
        self.step().round(output).unwrap_or(0)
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

    fn feed_back(encoder: &mut soft::Encoder, echo: &[i16]) -> Result<(), Error> {
        encoder.feed_back_steps(echo)
    }

    fn decoder(&self) -> soft::Decoder {
        soft::Decoder::new(self)
    }

    fn decode(
        &self,
        decoder: &mut soft::Decoder,
        mut echoes: &[i16],
        key: u64,
    ) -> Result<Delivery, Error> {
        decoder.restart_with_key(self.target(), key);
        while !echoes.is_empty() {
            let (packet, later) = echoes.split_at(decoder.packet_length());
            decoder.receive_steps(packet)?;
            echoes = later;
        }
        let outcome = decoder.outcome().expect("both ends stop at the same packet");
        Ok(Delivery { outcome, length: decoder.length(), rounds: decoder.rounds() })
    }
}
