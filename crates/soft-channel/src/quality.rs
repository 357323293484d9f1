//! The checked numbers that say how good a channel is.

use crate::Error;

/// A signal-to-noise ratio: 1/σ² for inputs of ±1 and real noise of variance σ².
///
/// ```
/// assert_eq!(soft_channel::Snr::from_db(10.0)?.ratio(), 10.0);
/// assert!(soft_channel::Snr::from_db(f64::NAN).is_err());
/// # Ok::<(), soft_channel::Error>(())
/// ```
///
/// Es/N0 is 3.01 dB less, and Eb/N0 is the SNR over twice the rate.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Snr(f64);

impl Snr {
    /// The lowest SNR. A little under it, the finest step loses over 0.25% of the capacity.
    pub const MIN_DB: f64 = -40.0;
    /// The highest SNR.
    pub const MAX_DB: f64 = 40.0;

    /// The SNR of this many decibels.
    ///
    /// # Errors
    /// If `db` is not from [`Self::MIN_DB`] to [`Self::MAX_DB`].
    pub fn from_db(db: f64) -> Result<Self, Error> {
        // Adding zero turns -0 into 0, so that one channel has one name.
        (Self::MIN_DB..=Self::MAX_DB).contains(&db).then_some(Self(db + 0.0)).ok_or(Error::Snr(db))
    }

    /// The SNR in decibels.
    pub fn db(self) -> f64 {
        self.0
    }

    /// 1/σ².
    pub fn ratio(self) -> f64 {
        libm::exp10(self.0 / 10.0)
    }

    /// The SNR at which `capacity_at`, which rises with it, is `capacity`.
    pub(crate) fn of_capacity(
        capacity: f64,
        capacity_at: impl Fn(Self) -> f64,
    ) -> Result<Self, Error> {
        let [least, most] = [Self::MIN_DB, Self::MAX_DB].map(|db| capacity_at(Self(db)));
        if !(capacity > least && capacity < most) {
            return Err(Error::Capacity { capacity, least, most });
        }
        let excess = |db| capacity_at(Self(db)) - capacity;
        Ok(Self(crate::root::of_rising(Self::MIN_DB, Self::MAX_DB, excess)))
    }
}

/// The probability that a symbol is erased, in [0, 1).
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Erasure(f64);

impl Erasure {
    /// This erasure probability.
    ///
    /// # Errors
    /// If `probability` is not in [0, 1).
    pub fn new(probability: f64) -> Result<Self, Error> {
        let in_range = (0.0..1.0).contains(&probability);
        in_range.then_some(Self(probability.abs())).ok_or(Error::Erasure(probability))
    }

    /// The probability.
    pub fn probability(self) -> f64 {
        self.0
    }
}
