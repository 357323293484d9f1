//! The time that a sender waits for an echo.

use crate::Error;

/// R, the time from the end of a packet to its echo, in symbol times.
///
/// ```
/// // 20 ms at 50,000 symbols a second
/// assert_eq!(posterior::RoundTrip::new(0.02 * 50_000.0)?.get(), 1000.0);
/// assert!(posterior::RoundTrip::new(f64::NAN).is_err());
/// # Ok::<(), posterior::Error>(())
/// ```
///
/// A frame's delay is its length plus R for each packet. The default is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct RoundTrip(f64);

impl RoundTrip {
    /// The longest round trip.
    pub const MAX: f64 = 1e15;

    /// A round trip of `symbols` symbol times.
    ///
    /// # Errors
    /// If `symbols` is not from 0 to [`Self::MAX`].
    pub fn new(symbols: f64) -> Result<Self, Error> {
        let allowed = (0.0..=Self::MAX).contains(&symbols);
        if allowed { Ok(Self(symbols.abs())) } else { Err(Error::RoundTrip(symbols)) }
    }

    /// R in symbol times.
    pub fn get(self) -> f64 {
        self.0
    }
}
