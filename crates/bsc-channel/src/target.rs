//! The error target ε.

use crate::Error;
use crate::channel::log_odds;

/// The error target ε: a frame may end once one message has a posterior of 1 - ε.
///
/// ```
/// let target = bsc_channel::ErrorTarget::new(0.2)?;
/// assert_eq!(target.odds(), 0.25);
/// # Ok::<(), bsc_channel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct ErrorTarget(f64);

impl ErrorTarget {
    /// The smallest target. Below it the odds would be subnormal numbers and lose their digits.
    pub const MIN: f64 = 1e-300;

    /// The target `epsilon`.
    ///
    /// # Errors
    /// If `epsilon` is not in [1e-300, 0.5).
    pub fn new(epsilon: f64) -> Result<Self, Error> {
        if (Self::MIN..0.5).contains(&epsilon) {
            Ok(Self(epsilon))
        } else {
            Err(Error::ErrorTarget(epsilon))
        }
    }

    /// ε.
    pub fn probability(self) -> f64 {
        self.0
    }

    /// ε/(1 - ε). Stopping tests use this, since 1 - ε rounds to 1 for a small ε.
    pub fn odds(self) -> f64 {
        self.0 / (1.0 - self.0)
    }

    /// log2((1 - ε)/ε), the log-likelihood ratio at which a frame ends.
    pub fn log_likelihood_ratio(self) -> f64 {
        log_odds(self.0)
    }
}
