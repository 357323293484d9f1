//! Runs a task, and shows its events.

use std::ops::ControlFlow;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use study::{Event, Progress, Task};

use super::printer::{FormatArgs, Printer};
use super::signals::Signals;
use super::speed::Speed;
use crate::failure::{Result, flag, tell};

const STEPS: f64 = 1e9;

pub(crate) struct Terminal {
    printer: Printer,
    /// Drawn only when stderr is a terminal.
    bar: ProgressBar,
    start: Instant,
    speed: Speed,
    quiet: bool,
    /// Only a task that has something to save catches them.
    signals: Option<Signals>,
}

impl Terminal {
    pub(crate) fn new(format: FormatArgs) -> Self {
        Self {
            printer: format.printer(),
            bar: ProgressBar::hidden(),
            start: Instant::now(),
            speed: Speed::default(),
            quiet: false,
            signals: None,
        }
    }

    /// Also shows progress, and lets the task save before a signal ends it.
    pub(crate) fn for_long_run(format: FormatArgs, quiet: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS as u64) };
        let style =
            ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%  {prefix}  {eta} left");
        let bar = style.into_iter().fold(bar, ProgressBar::with_style);
        Self { bar, quiet, signals: Some(Signals::default()), ..Self::new(format) }
    }

    /// However the task ends, the rows that it has printed are well formed.
    pub(crate) fn run(mut self, task: &impl Task) -> Result<()> {
        let mut shown = Ok(());
        let result = task.run(|event| {
            let outcome = self.show(&event);
            if shown.is_ok() {
                shown = outcome;
            }
            if shown.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.bar.finish_and_clear();
        match result {
            Ok(()) | Err(study::Error::Cancelled) => shown.and(self.printer.finish(true)),
            Err(error) => {
                _ = self.printer.finish(false);
                Err(error.into())
            }
        }
    }

    fn show(&mut self, event: &Event) -> Result<()> {
        match event {
            // Until here a signal may end the process, which may be waiting for a prior on stdin.
            Event::Columns(_) => self.signals.iter().try_for_each(Signals::catch)?,
            Event::Row(row) => self.bar.suspend(|| self.printer.print(row))?,
            Event::Progress(progress) => self.advance(progress),
            Event::Note(_) if self.quiet => {}
            _ => self.bar.suspend(|| remark(event)),
        }
        self.signals.iter().try_for_each(Signals::check)
    }

    fn advance(&mut self, progress: &Progress) {
        if self.bar.message() != progress.label {
            self.bar.set_message(progress.label.to_owned());
        }
        if let Some(speed) = self.speed.update(progress.frames, self.start.elapsed()) {
            self.bar.set_prefix(speed);
        }
        self.bar.set_position((STEPS * progress.fraction) as u64);
        if progress.resumed {
            self.bar.reset_eta();
        }
    }
}

/// Writes a note or a warning to stderr.
pub(crate) fn remark(event: &Event) {
    match event {
        Event::Note(note) => tell("note", note),
        Event::Warning(warning) => tell("warning", warning.describe(flag)),
        _ => {}
    }
}
