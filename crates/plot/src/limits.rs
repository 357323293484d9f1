//! The ends of an axis, as a user gives them.

use std::str::FromStr;

use crate::Error;

/// Ticks cannot tell apart ends that differ by less than this share of the greater.
const LEAST_SHARE: f64 = 1e-9;
/// The least and the greatest distance between the ends.
const SPANS: std::ops::RangeInclusive<f64> = 1e-300..=1e300;

/// The low and the high end of an axis, parted by a colon or a comma.
///
/// ```
/// use plot::Limits;
///
/// assert_eq!("1e-11:1e-2".parse::<Limits>()?, "1e-11, 0.01".parse()?);
/// assert!("3:-1".parse::<Limits>().is_err());
/// # Ok::<(), plot::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Limits {
    fn read(text: &str) -> Option<Self> {
        let (low, high) = text.split_once([':', ','])?;
        let end = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok();
        let (low, high) = (end(low)?, end(high)?);
        let are_apart = high - low >= LEAST_SHARE * low.abs().max(high.abs());
        (are_apart && SPANS.contains(&(high - low))).then_some(Self { low, high })
    }
}

impl FromStr for Limits {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text).ok_or_else(|| Error::Limits(text.to_owned()))
    }
}
