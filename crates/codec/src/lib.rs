#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod builder;
mod check;
mod code;
mod decoder;
mod encoder;
mod error;
mod fingerprint;
mod form;
mod frame;
mod internal;
mod loopback;
mod outcome;
pub mod soft;
mod systematic;

pub use bsc_channel::{Bsc, ErrorTarget, Prior};
pub use builder::{CodeBuilder, Engine};
pub use code::Code;
pub use decoder::{Decoder, Phase};
pub use encoder::Encoder;
pub use error::Error;
#[doc(hidden)]
pub use loopback::Loopback;
pub use outcome::{Guess, Outcome};
#[doc(no_inline)]
pub use partition;
#[doc(no_inline)]
pub use posterior::{Bits, RoundTrip, Visits};

/// The Rust of this page of the manual runs with the examples.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/link.md")]
struct LinkPage;
