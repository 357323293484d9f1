//! What the packets and soft engines share: a window of levels, cut into blocks that have codewords.
//!
//! The belief is the histogram of the levels engine, and a message is again a level and an index.
//! While a level holds far more than 2^D messages, the low D bits of the index are a codeword that
//! reaches capacity, so one echo serves D symbols. Each packet removes about a share C of the
//! entropy that is left, and the sizes fall geometrically. An engine adds Bayes' rule for its
//! channel, and the order of the indices that follows from it.
//!
//! Both ends must agree on every platform, so the coding path uses integers and the IEEE 754
//! operations + - × ÷ √ alone.

mod counts;
mod layout;
mod log;
mod packet;
mod place;
mod powers;
mod queue;
mod size;
mod survey;
mod vectors;
mod window;

pub(crate) use self::log::{Log, Logged};
pub(crate) use self::packet::{Block, Packet, Shape};
pub(crate) use self::place::Place;
pub(crate) use self::powers::Powers;
pub(crate) use self::queue::Queue;
pub(crate) use self::size::{Goal, Sizing};
pub(crate) use self::vectors::Vectors;
pub(crate) use self::window::Window;
