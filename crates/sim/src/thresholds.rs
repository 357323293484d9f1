//! Where the frames of a run stop.

use codec::ErrorTarget;

use crate::Error;

/// The error targets that the codec is given: `loose` in a random share of the frames, and `strict`
/// in the others.
///
/// ```
/// # use codec::ErrorTarget;
/// let (strict, loose) = (ErrorTarget::new(1e-3)?, ErrorTarget::new(8e-3)?);
/// assert_eq!(sim::Thresholds::mixed(strict, loose, 0.25)?.loose_share(), 0.25);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thresholds {
    strict: ErrorTarget,
    loose: ErrorTarget,
    loose_share: f64,
}

impl Thresholds {
    /// One target for every frame.
    pub fn single(target: ErrorTarget) -> Self {
        Self { strict: target, loose: target, loose_share: 0.0 }
    }

    /// `loose` with probability `loose_share`, and otherwise `strict`.
    ///
    /// # Errors
    /// If `loose_share` is not in [0, 1].
    pub fn mixed(strict: ErrorTarget, loose: ErrorTarget, loose_share: f64) -> Result<Self, Error> {
        if (0.0..=1.0).contains(&loose_share) {
            Ok(Self { strict, loose, loose_share })
        } else {
            Err(Error::Share(loose_share))
        }
    }

    /// The target of the frames that do not get the loose one.
    pub fn strict(&self) -> ErrorTarget {
        self.strict
    }

    /// The target of a share of the frames.
    pub fn loose(&self) -> ErrorTarget {
        self.loose
    }

    /// That share.
    pub fn loose_share(&self) -> f64 {
        self.loose_share
    }

    /// The target of a frame that drew `uniform` from [0, 1).
    pub(crate) fn pick(&self, uniform: f64) -> ErrorTarget {
        if uniform < self.loose_share { self.loose } else { self.strict }
    }
}
