//! What the packets and soft engines share: a window of levels, cut into blocks that have codewords.
//!
//! While a level holds far more than 2^D messages, the low D bits of an index are a codeword that
//! reaches capacity, so one echo serves D symbols. Each packet removes about a share C of the
//! entropy that is left, and the lengths fall geometrically. An engine adds Bayes' rule for its
//! channel. That one update serves both ends, which only [watch](Watchers) it.
//!
//! Both ends must agree on every platform, so they use integers and the IEEE 754 operations
//! + - × ÷ √ alone.
//!
//! These are the terms of both engines. `docs/soft.md` works a packet through with them.
//!
//! | term | meaning |
//! |---|---|
//! | level | the messages that disagree equally with what was received, and so weigh the same |
//! | place | where a message is: its level, and its *index* within that level |
//! | mass | the count of some indices times the weight of each |
//! | window | the levels that hold mass. What falls out at its bottom is *lost*. |
//! | fold | to merge the light levels at the top into the first heavy one |
//! | tail | the last levels of the window, if they have no blocks and all send ones |
//! | block | a run of indices in a level, whose codewords differ only in their *free* bits |
//! | leaf | one of 2^*depth* slices of equal mass, which the last symbols of a codeword name |
//! | filler | the pseudo-random symbols between the free bits and the leaf |
//! | landing | the level that a block reaches if none of its free bits is flipped |
//! | step, size | the unit of an LLR, and the number of steps in one without its sign |
//! | row | the masses of the levels while a packet's free symbols are taken in |
//! | stage | a run of those symbols, after which the light ends of the row are trimmed |

mod counts;
mod layout;
mod length;
mod log;
mod packet;
mod place;
mod powers;
mod queue;
mod scratch;
mod survey;
mod vectors;
mod window;

pub(crate) use self::layout::TailRule;
pub(crate) use self::length::{Goal, LengthRule};
pub(crate) use self::log::{Log, Logged};
pub(crate) use self::packet::{Block, Packet, Ruler, Shape};
pub(crate) use self::place::Place;
pub(crate) use self::powers::Powers;
pub(crate) use self::queue::Queue;
pub(crate) use self::scratch::{Scratch, lengthen};
pub(crate) use self::vectors::{Vectors, with_vectors};
pub(crate) use self::window::Window;

/// Who watches an update of the belief, without changing it. A sender moves its place along. A
/// receiver records what it needs to go back. A simulated trial has both.
pub(crate) struct Watchers<'a, Sender, Record> {
    pub(crate) sender: Option<&'a mut Sender>,
    pub(crate) record: Option<&'a mut Record>,
}
