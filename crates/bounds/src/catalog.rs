//! The bounds that depend on K, as values: to list them, and to invert them.

use bsc_channel::{Bsc, ErrorTarget};

use crate::{Error, MAX_K};

/// A bound on E\[τ\] for K-bit messages. Each variant stands for the function of the same name.
///
/// ```
/// # use bsc_channel::{Bsc, ErrorTarget};
/// let (channel, target) = (Bsc::new(0.05)?, ErrorTarget::new(1e-6)?);
/// for bound in bounds::Bound::ALL {
///     println!("{}: {:.2}", bound.name(), bound.expected_length(64, &channel, target)?);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// [`yang_basic`](crate::yang_basic)
    YangBasic,
    /// [`yang`](crate::yang)
    Yang,
    /// [`sead_basic`](crate::sead_basic)
    SeadBasic,
    /// [`sead`](crate::sead)
    Sead,
    /// [`systematic`](crate::systematic)
    Systematic,
    /// [`stop_feedback`](crate::stop_feedback)
    StopFeedback,
    /// [`converse`](crate::converse)
    Converse,
}

type Formula = fn(u64, &Bsc, ErrorTarget) -> Result<f64, Error>;

impl Bound {
    /// Every bound.
    pub const ALL: &[Self] = &[
        Self::YangBasic,
        Self::Yang,
        Self::SeadBasic,
        Self::Sead,
        Self::Systematic,
        Self::StopFeedback,
        Self::Converse,
    ];

    /// The name of the bound's function, which is also its column in `spmtop bounds`.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    /// The bound on E\[τ\].
    ///
    /// # Errors
    /// If `k` is out of range.
    pub fn expected_length(self, k: u64, channel: &Bsc, target: ErrorTarget) -> Result<f64, Error> {
        self.entry().1(k, channel, target)
    }

    /// The largest K, up to [`MAX_K`], whose bound is at most `length`. `None` if even K = 1 needs
    /// more.
    ///
    /// # Errors
    /// If `length` is negative or not finite.
    pub fn largest_k(
        self,
        length: f64,
        channel: &Bsc,
        target: ErrorTarget,
    ) -> Result<Option<u64>, Error> {
        if !(length.is_finite() && length >= 0.0) {
            return Err(Error::Length(length));
        }
        let (mut fits, mut too_long) = (0, MAX_K + 1);
        while too_long - fits > 1 {
            let k = u64::midpoint(fits, too_long);
            if self.expected_length(k, channel, target)? <= length {
                fits = k;
            } else {
                too_long = k;
            }
        }
        Ok((fits > 0).then_some(fits))
    }

    fn entry(self) -> (&'static str, Formula) {
        match self {
            Self::YangBasic => ("yang_basic", crate::yang_basic),
            Self::Yang => ("yang", crate::yang),
            Self::SeadBasic => ("sead_basic", crate::sead_basic),
            Self::Sead => ("sead", crate::sead),
            Self::Systematic => ("systematic", crate::systematic),
            Self::StopFeedback => ("stop_feedback", crate::stop_feedback),
            Self::Converse => ("converse", crate::converse),
        }
    }
}
