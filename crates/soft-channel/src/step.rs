//! The unit that LLRs are rounded to.

use std::f64::consts::LN_2;

use crate::Error;

/// Δ, the bits of log-likelihood ratio in one step. The default is 0.5.
///
/// ```
/// use soft_channel::LlrStep;
///
/// let step = LlrStep::default();
/// assert_eq!(step.round(-2.0), Some(-6)); // 2 nats are 2.89 bits, in favour of a 1
/// assert_eq!(step.round(f64::INFINITY), Some(LlrStep::CERTAIN));
/// assert_eq!(step.round(f64::NAN), None);
/// ```
///
/// A symbol of m steps is 2^(mΔ) times as likely to have been a 0 as a 1.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct LlrStep(f64);

impl LlrStep {
    /// The finest step.
    pub const MIN: f64 = 1.0 / 256.0;
    /// The coarsest step.
    pub const MAX: f64 = 256.0;
    /// The most steps of a finite LLR.
    pub const MOST: i16 = 4095;
    /// Stands for an infinite LLR, with its sign.
    pub const CERTAIN: i16 = 4096;

    /// A step of this many `bits`.
    ///
    /// # Errors
    /// If `bits` is not from [`Self::MIN`] to [`Self::MAX`].
    pub fn new(bits: f64) -> Result<Self, Error> {
        if (Self::MIN..=Self::MAX).contains(&bits) {
            Ok(Self(bits))
        } else {
            Err(Error::Step(bits))
        }
    }

    /// Δ in bits.
    pub fn bits(self) -> f64 {
        self.0
    }

    /// The nearest number of steps to `llr` = ln(P(0)/P(1)), or `None` for a NaN.
    #[inline]
    pub fn round(self, llr: f64) -> Option<i16> {
        let finite = (llr.abs() / (self.0 * LN_2) + 0.5).min(Self::MOST.into()) as i16;
        let steps = if llr.is_infinite() { Self::CERTAIN } else { finite };
        (!llr.is_nan()).then_some(if llr < 0.0 { -steps } else { steps })
    }
}

impl Default for LlrStep {
    fn default() -> Self {
        Self(0.5)
    }
}
