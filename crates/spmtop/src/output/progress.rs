//! The progress bar, and the messages that must not be drawn over by it.

use std::fmt::Display;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::tell;

const STEPS: f64 = 1e9;

/// A bar over a list of points. It is drawn only when stderr is a terminal.
pub(crate) struct Progress {
    bar: ProgressBar,
    quiet: bool,
    /// The expected work of all points, of those that are done, and of the present one.
    total: f64,
    done: f64,
    present: f64,
}

impl Progress {
    pub(crate) fn new(total: f64, quiet: bool) -> Self {
        let mut bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS as u64) };
        if let Ok(style) =
            ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%  {eta} left")
        {
            bar = bar.with_style(style);
        }
        Self {
            bar: bar.with_finish(ProgressFinish::AndClear),
            quiet,
            total,
            done: 0.0,
            present: 0.0,
        }
    }

    /// Moves on to a point that is this much work.
    pub(crate) fn begin(&mut self, label: String, work: f64) {
        self.done += std::mem::replace(&mut self.present, work);
        self.bar.set_message(label);
    }

    /// Shows that this part of the present point is done.
    pub(crate) fn advance_to(&self, part: f64) {
        self.bar.set_position((STEPS * (self.done + part * self.present) / self.total) as u64);
    }

    /// As [`Self::advance_to`] for work that an earlier run did, which says nothing about speed.
    pub(crate) fn skip_to(&self, part: f64) {
        self.advance_to(part);
        self.bar.reset_eta();
    }

    pub(crate) fn without_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    pub(crate) fn note(&self, message: impl Display) {
        if !self.quiet {
            self.without_bar(|| tell("note", message));
        }
    }
}
