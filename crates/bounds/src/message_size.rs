//! K and M = 2^K as floats.

use std::f64::consts::LOG2_E;

use crate::Error;

/// The largest K that a bound takes. Every K up to it is exact in `f64`.
pub const MAX_K: u64 = 1_000_000_000_000_000;

/// log2 M = K.
pub(crate) fn log_messages(k: u64) -> Result<f64, Error> {
    if (1..=MAX_K).contains(&k) { Ok(k as f64) } else { Err(Error::MessageBits(k)) }
}

/// log2(M - 1), which is -U(0) under the uniform prior.
pub(crate) fn log_rivals(k: u64) -> Result<f64, Error> {
    let bits = log_messages(k)?;
    Ok(bits + log2_complement((-bits).exp2()))
}

/// log2(1 - x), accurate for a small x.
pub(crate) fn log2_complement(x: f64) -> f64 {
    (-x).ln_1p() * LOG2_E
}
