//! How far a code believes its LLRs when it plans a packet.

use crate::Error;

/// s, the factor on every LLR when a packet is planned. The default is 1.
///
/// ```
/// assert_eq!(posterior::Trust::new(0.6)?.get(), 0.6);
/// assert!(posterior::Trust::new(0.0).is_err());
/// # Ok::<(), posterior::Error>(())
/// ```
///
/// A trust under 1 spends symbols on the messages that heavy noise would have left behind. Frames
/// are then longer on average, and fewer of them miss a deadline. The decision and its error
/// probability use the LLRs as they are.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Trust(f64);

impl Trust {
    /// A trust of `factor`.
    ///
    /// # Errors
    /// If `factor` is not in (0, 1].
    pub fn new(factor: f64) -> Result<Self, Error> {
        if factor > 0.0 && factor <= 1.0 { Ok(Self(factor)) } else { Err(Error::Trust(factor)) }
    }

    /// s.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl Default for Trust {
    fn default() -> Self {
        Self(1.0)
    }
}
