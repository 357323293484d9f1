#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod belief;
mod bits;
mod blocks;
mod dense;
mod error;
mod groups;
mod index;
mod levels;
mod packets;
mod ranking;
mod round_trip;
mod soft;
mod trust;
mod wide;

pub use belief::{Belief, Leader, Start, Status, Visits};
pub use bits::Bits;
pub use bsc_channel::{Bsc, ErrorTarget, Prior};
pub use dense::Dense;
pub use error::Error;
pub use groups::Groups;
pub use levels::Levels;
pub use packets::Packets;
pub use partition;
pub use round_trip::RoundTrip;
pub use soft::Soft;
pub use soft_channel::{EchoLevels, LlrStep};
pub use trust::Trust;
