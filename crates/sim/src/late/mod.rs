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

mod family;
mod pilot;
mod sampler;
mod tilt;

pub(crate) use pilot::{Choice, choose};
pub(crate) use sampler::Sampler;
