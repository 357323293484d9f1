//! What a task hands back: rows, and the events on the way to them.

mod cell;
mod concern;
mod digest;
mod event;
mod notice;
mod table;

pub use cell::{Cell, Notation, short};
pub use concern::Concern;
pub(crate) use digest::Digest;
pub(crate) use event::Observer;
pub use event::{Event, Progress};
pub use notice::{Note, Warning};
pub use table::{Column, Row, Table};
