//! A code for any receiver that gives LLRs. It needs no model of the channel.
//!
//! ```
//! use codec::soft::{Code, Decoder, Encoder};
//! use codec::{Bits, ErrorTarget};
//!
//! let code = Code::builder(40, ErrorTarget::new(1e-9)?).check_bits(16).scramble().build()?;
//! let mut encoder = Encoder::new(&code, &Bits::from_bytes(b"hello"))?;
//! let mut decoder = Decoder::new(&code);
//!
//! while let Some(packet) = encoder.packet() {
//!     // Your channel goes here. An LLR is ln(P(0)/P(1)).
//!     let llrs: Vec<f64> = packet.iter().map(|bit| if bit { -2.0 } else { 2.0 }).collect();
//!     let bytes = decoder.receive(&llrs)?.to_bytes();
//!     encoder.feed_back_bytes(&bytes)?;
//! }
//! let outcome = decoder.outcome().ok_or("the frame goes on")?;
//! assert_eq!(outcome.accepted().ok_or("send it again")?.to_bytes(), b"hello");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The receiver rounds each LLR to a whole number of [steps](LlrStep), and echoes those numbers.
//! If the LLRs are true, at most ε of the frames that end in time are wrong, and the rate follows the
//! capacity. That needs a symmetric channel, uniform messages or [`CodeBuilder::scramble`]. On any
//! other input only the check holds.

mod boost;
mod builder;
mod code;
mod compact;
mod decoder;
mod echo;
mod encoder;
mod frame;
mod internal;
mod loopback;
mod rice;
mod rounding;
mod stream;

pub use boost::Boost;
pub use builder::CodeBuilder;
pub use code::Code;
pub use decoder::Decoder;
pub use echo::Echo;
pub use encoder::Encoder;
#[doc(hidden)]
pub use loopback::Loopback;
#[doc(no_inline)]
pub use posterior::{EchoLevels, LlrStep, Trust};
#[doc(no_inline)]
pub use soft_channel::{Channel, Snr};
