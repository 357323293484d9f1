#![doc = include_str!("../README.md")]

mod builder;
mod check;
mod code;
mod decoder;
mod encoder;
mod error;
mod form;
mod frame;
mod outcome;
pub mod soft;
mod systematic;

pub use bsc_channel::{Bsc, ErrorTarget, Prior};
pub use builder::{CodeBuilder, Engine};
pub use code::Code;
pub use decoder::{Decoder, Phase};
pub use encoder::Encoder;
pub use error::Error;
pub use outcome::{Guess, Outcome};
#[doc(no_inline)]
pub use partition;
#[doc(no_inline)]
pub use posterior::{Bits, RoundTrip, Visits};
