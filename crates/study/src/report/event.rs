//! The one channel from a running task to its caller.

use std::ops::ControlFlow;

use super::notice::{Note, Warning};
use super::table::{Column, Row};
use crate::error::{Error, Result};

/// What a task tells its callback. Any answer of `Break` ends the task.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The options are good, and the rows will have these columns. This comes once, before any row.
    Columns(&'a [Column]),
    /// A row is done. A simulation that is cancelled still gives the row that it had begun.
    Row(Row<'a>),
    /// The task is under way. While it computes, this comes several times a second.
    Progress(Progress<'a>),
    /// Something that a user may like to know.
    Note(Note),
    /// A reason to doubt a result. Those about rows come after the last row, each once.
    Warning(Warning),
}

/// How far a task has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The name of the point or the file in hand.
    pub label: &'a str,
    /// The part of the whole task that is done, from 0 to 1, or 0 if that is not known.
    pub fraction: f64,
    /// The frames that this run has simulated, over all its points and without the pilots.
    pub frames: u64,
    /// Whether this step was an earlier run's work, and so says nothing about speed.
    pub resumed: bool,
}

/// The caller's callback, and whether it has asked for an end.
pub(crate) struct Observer<'a> {
    observe: &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    cancelled: bool,
}

impl<'a> Observer<'a> {
    pub(crate) fn new(observe: &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>) -> Self {
        Self { observe, cancelled: false }
    }

    /// Passes on `event`. A request to end waits for the next [`Self::check`].
    pub(crate) fn tell(&mut self, event: Event<'_>) {
        self.cancelled |= (self.observe)(event).is_break();
    }

    /// Passes on `event` where the task is free to end.
    pub(crate) fn ask(&mut self, event: Event<'_>) -> Result<()> {
        self.tell(event);
        self.check()
    }

    /// Offers the chance to end a step whose length is not known.
    pub(crate) fn tick(&mut self, label: &str) -> Result<()> {
        self.ask(Event::Progress(Progress { label, ..Progress::default() }))
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled { Err(Error::Cancelled) } else { Ok(()) }
    }
}
