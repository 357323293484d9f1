#![doc = include_str!("../README.md")]

mod error;
mod number;
mod source;
mod text;

pub use error::Error;
pub use number::{DecimalMark, Reading};
pub use source::Source;
pub use text::{Text, is_blank};
