//! The share of the FER that comes from frames that reach a deadline, by importance sampling.
//!
//! Such frames can carry the whole FER and still be too rare for a run to meet. With g = 1 - ρ at
//! the end of a frame and any constant c,
//!
//! ```text
//! FER = E[g if the frame is in time, else c] + E[g - c if the frame is late, else 0]
//! ```
//!
//! The first term is at most the threshold, so frames on the real channel give it well. The second
//! comes from frames on a noisier, *tilted* channel, each weighted by the likelihood ratio of its
//! noise. With c the usual g of a frame in time, a late frame barely moves the first term.
//!
//! With a noisy return link, g counts only if every echo was true, and the first term also has the
//! probability of a wrong one.

mod cells;
mod family;
mod pilot;
mod sampler;
mod tilt;

pub(crate) use pilot::{Rough, survey};
pub(crate) use sampler::Sampler;

/// ln Σ e^x.
pub(crate) fn log_sum(logs: &[f64]) -> f64 {
    let most = logs.iter().copied().fold(f64::MIN, f64::max);
    most + libm::log(logs.iter().map(|x| libm::exp(x - most)).sum())
}
