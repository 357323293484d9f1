//! The four channels and their capacities.

use std::f64::consts::{LN_2, LOG2_E};
use std::fmt;

use bsc_channel::Bsc;
use libm::{exp, log, log1p};

use crate::density::Density;
use crate::{Erasure, Error, Snr};

/// A memoryless channel with two inputs, which it treats alike.
///
/// ```
/// use soft_channel::Channel;
///
/// let channel = Channel::awgn_of_capacity(0.5)?;
/// assert!((channel.snr().unwrap().db() - 0.187).abs() < 1e-3);
/// # Ok::<(), soft_channel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// The binary symmetric channel.
    Bsc(Bsc),
    /// y = x + noise, where x is 1 for a 0 and -1 for a 1, and the noise is Gaussian.
    Awgn(Snr),
    /// y = h x + noise. Each symbol has its own Rayleigh gain h, with E\[h²\] = 1, which the
    /// receiver knows.
    Rayleigh(Snr),
    /// The binary erasure channel.
    Bec(Erasure),
}

impl Channel {
    /// The Gaussian channel of this capacity.
    ///
    /// # Errors
    /// If no SNR in the range of [`Snr`] gives it.
    pub fn awgn_of_capacity(capacity: f64) -> Result<Self, Error> {
        Snr::of_capacity(capacity, |snr| Self::Awgn(snr).capacity()).map(Self::Awgn)
    }

    /// The Rayleigh channel of this capacity.
    ///
    /// # Errors
    /// If no SNR in the range of [`Snr`] gives it.
    pub fn rayleigh_of_capacity(capacity: f64) -> Result<Self, Error> {
        Snr::of_capacity(capacity, |snr| Self::Rayleigh(snr).capacity()).map(Self::Rayleigh)
    }

    /// The erasure channel of this capacity.
    ///
    /// # Errors
    /// If `capacity` is not below 1, or so small that 1 - `capacity` rounds to 1.
    pub fn bec_of_capacity(capacity: f64) -> Result<Self, Error> {
        let (least, most) = (0.25 * f64::EPSILON, 1.0);
        if capacity > least && capacity < most {
            Erasure::new(1.0 - capacity).map(Self::Bec)
        } else {
            Err(Error::Capacity { capacity, least, most })
        }
    }

    /// `bsc`, `awgn`, `rayleigh` or `bec`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Bsc(_) => "bsc",
            Self::Awgn(_) => "awgn",
            Self::Rayleigh(_) => "rayleigh",
            Self::Bec(_) => "bec",
        }
    }

    /// The SNR, on a channel that has one.
    pub fn snr(&self) -> Option<Snr> {
        match *self {
            Self::Awgn(snr) | Self::Rayleigh(snr) => Some(snr),
            Self::Bsc(_) | Self::Bec(_) => None,
        }
    }

    /// C in bits per symbol. With Gaussian noise it is an integral of some microseconds, good to
    /// 1e-13.
    pub fn capacity(&self) -> f64 {
        match self {
            Self::Bsc(bsc) => bsc.capacity(),
            Self::Bec(erasure) => 1.0 - erasure.probability(),
            Self::Awgn(_) | Self::Rayleigh(_) => {
                let doubt = |(llr, log_weight): (f64, f64)| {
                    exp(log_weight) * ((-llr).max(0.0) + log1p(exp(-llr.abs())))
                };
                1.0 - LOG2_E * self.llr_distribution().into_iter().map(doubt).sum::<f64>()
            }
        }
    }

    /// The LLRs that a 0 can give, before quantisation, each with the natural logarithm of its
    /// probability. With Gaussian noise they are a few hundred nodes of a quadrature rule, for
    /// taking the means of smooth functions.
    pub fn llr_distribution(&self) -> Vec<(f64, f64)> {
        match *self {
            Self::Bsc(bsc) => {
                let (llr, p) = (bsc.c2() * LN_2, bsc.crossover());
                vec![(llr, log1p(-p)), (-llr, log(p))]
            }
            Self::Awgn(snr) => Density::awgn(snr).nodes(),
            Self::Rayleigh(snr) => Density::rayleigh(snr).nodes(),
            Self::Bec(erasure) => {
                let erased = erasure.probability();
                vec![(f64::INFINITY, log1p(-erased)), (0.0, log(erased))]
            }
        }
    }
}

impl From<Bsc> for Channel {
    fn from(bsc: Bsc) -> Self {
        Self::Bsc(bsc)
    }
}

/// A phrase for a message, such as "the Gaussian channel at 3 dB".
impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bsc(bsc) => write!(f, "the BSC with p = {:?}", bsc.crossover()),
            Self::Awgn(snr) => write!(f, "the Gaussian channel at {} dB", snr.db()),
            Self::Rayleigh(snr) => write!(f, "the Rayleigh channel at {} dB", snr.db()),
            Self::Bec(erasure) => {
                write!(f, "the BEC with an erasure probability of {:?}", erasure.probability())
            }
        }
    }
}
