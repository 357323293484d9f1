//! The rounding of release 0.4.0, for the decoders that it pickled.
//!
//! Such a pickle holds LLRs, and the sender has had the steps that this rule made of them. So the
//! rule must stay as it is to the last bit, and the rest of that frame keeps to it.

use std::f64::consts::LN_2;

use codec::soft::{Code, Decoder, Echo, EchoLevels, LlrStep};
use codec::{Error, Phase};
use libm::exp;

/// Two products over the symbols: a rival's mean gain, and the weight of both values of a symbol. An
/// LLR is rounded up only if that leaves the first at most 1, and the second at least 1.
pub(crate) type Credit = (f64, f64);

/// The gain keeps up to this many steps of credit.
const MOST_CREDIT: i16 = 2;
/// An LLR within this share of a whole number of steps is that number.
const WHOLE: f64 = 1e-7;

#[derive(Clone)]
pub(crate) struct OldRounding {
    /// One step in nats.
    unit: f64,
    levels: Option<EchoLevels>,
    pub(crate) credit: Credit,
}

impl OldRounding {
    pub(crate) fn new(code: &Code, credit: Credit) -> Self {
        Self { unit: code.step().bits() * LN_2, levels: code.echo_levels(), credit }
    }

    /// [`Decoder::receive`] by this rule.
    pub(crate) fn receive(&mut self, decoder: &mut Decoder, llrs: &[f64]) -> Result<Echo, Error> {
        if llrs.len() != decoder.packet_length() || llrs.iter().any(|llr| llr.is_nan()) {
            // The decoder words the refusal, and no credit is spent.
            return decoder.receive(llrs);
        }
        let steps = Vec::from_iter(llrs.iter().map(|&llr| self.round(llr)));
        let confirmed = decoder.phase() == Phase::Confirmation;
        let echo = decoder.receive_steps(&steps)?;
        if !confirmed && decoder.phase() == Phase::Confirmation {
            self.credit = (1.0, 1.0);
        }
        Ok(echo)
    }

    fn round(&mut self, llr: f64) -> i16 {
        let size = match self.levels {
            Some(EchoLevels::TWO) => 1,
            Some(levels) => self.size(llr.abs(), levels.largest_size()),
            None if llr.is_infinite() => LlrStep::CERTAIN,
            None => self.size(llr.abs(), LlrStep::MOST),
        };
        if llr < 0.0 { -size } else { size }
    }

    fn size(&mut self, llr: f64, largest: i16) -> i16 {
        let mut size = (llr / self.unit + 0.5).min(largest.into()) as i16;
        let nats = f64::from(size) * self.unit;
        if (nats - llr).abs() <= WHOLE * nats {
            return size;
        }
        let (odds, excess) = (self.odds(size), quick_exp(nats - llr));
        let share = 1.0 / (1.0 + odds * excess);
        let (gain, weight) = self.credit;
        let after = |odds: f64, excess: f64| {
            (gain * ((odds + excess) * share), weight * ((1.0 + odds) * share))
        };
        let (mut gain, mut weight) = after(odds, excess);
        if nats > llr && (gain > 1.0 || weight < 1.0) {
            size -= 1;
            (gain, weight) = after(self.odds(size), excess * self.odds(1));
        }
        self.credit = (gain.max(self.odds(MOST_CREDIT)), weight);
        size
    }

    fn odds(&self, size: i16) -> f64 {
        exp(-f64::from(size) * self.unit)
    }
}

/// e^`x` to within 2e-7 of it.
fn quick_exp(x: f64) -> f64 {
    const INVERSES: [f64; 7] = [1.0 / 7.0, 1.0 / 6.0, 0.2, 0.25, 1.0 / 3.0, 0.5, 1.0];
    if x.abs() < 0.5 {
        INVERSES.iter().fold(1.0, |sum, inverse| 1.0 + x * inverse * sum)
    } else {
        exp(x)
    }
}
