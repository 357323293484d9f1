//! Runs a task, and shows its events.

use std::io::{self, ErrorKind};
use std::ops::ControlFlow;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use study::{Event, Progress, Task};

use super::outlet::Outlet;
use super::printer::{FormatArgs, Printer};
use super::signals::Signals;
use super::speed::Speed;
use crate::failure::{Failure, Result, flag};

const STEPS: f64 = 1e9;

pub(crate) struct Terminal {
    printer: Printer,
    stdout: Outlet,
    stderr: Outlet,
    /// Why stdout takes no more rows.
    lost: Option<Failure>,
    /// Drawn only when stderr is a terminal.
    bar: ProgressBar,
    start: Instant,
    speed: Speed,
    quiet: bool,
    /// Only a task that has something to save catches them.
    signals: Option<Signals>,
    /// Whether the rows also go to a file, so that the task is worth finishing without stdout.
    has_file: bool,
}

impl Terminal {
    pub(crate) fn new(format: FormatArgs) -> Self {
        Self {
            printer: format.printer(),
            stdout: Outlet::Direct(Box::new(io::stdout())),
            stderr: Outlet::Direct(Box::new(io::stderr())),
            lost: None,
            bar: ProgressBar::hidden(),
            start: Instant::now(),
            speed: Speed::default(),
            quiet: false,
            signals: None,
            has_file: false,
        }
    }

    /// Also shows progress, and lets the task save before a signal ends it.
    pub(crate) fn for_long_run(format: FormatArgs, quiet: bool, has_file: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS as u64) };
        let style =
            ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%  {prefix}  {eta} left");
        let bar = style.into_iter().fold(bar, ProgressBar::with_style);
        Self { bar, quiet, signals: Some(Signals::default()), has_file, ..Self::new(format) }
    }

    /// However the task ends, the rows that it has printed are well formed.
    pub(crate) fn run(mut self, task: &impl Task) -> Result<()> {
        let mut shown = Ok(());
        let result = task.run(|event| {
            let outcome = self.show(&event);
            if shown.is_ok() {
                shown = outcome;
            }
            let is_wanted = shown.is_ok() && (self.lost.is_none() || self.has_file);
            if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.bar.finish_and_clear();
        let result = result.or_else(|error| match error {
            study::Error::Cancelled => Ok(()),
            error => Err(error),
        });
        self.print(self.printer.end(result.is_ok()).to_owned());
        result?;
        if matches!(shown, Err(Failure::Signal(_))) && !self.quiet {
            let advice = match self.has_file {
                true => "interrupted and saved; the same command resumes the run",
                false => "interrupted; with --output a run can be resumed",
            };
            _ = self.stderr.write(format!("note: {advice}\n"));
        }
        shown.and(self.lost.map_or(Ok(()), Err))
    }

    fn show(&mut self, event: &Event) -> Result<()> {
        match event {
            // Until here a signal may end the process, which may be waiting for a prior on stdin.
            Event::Columns(_) => self
                .catch_signals()
                .map_err(|error| Failure::System(format!("cannot catch signals: {error}")))?,
            Event::Row(row) => {
                let text = self.printer.text(row);
                self.print(text);
            }
            Event::Progress(progress) => self.advance(progress),
            Event::Note(_) if self.quiet => {}
            // A closed stderr is no reason to stop.
            _ => _ = self.bar.suspend(|| line(event).map(|line| self.stderr.write(line))),
        }
        self.signals.iter().try_for_each(Signals::check)
    }

    fn catch_signals(&mut self) -> io::Result<()> {
        let Some(signals) = &self.signals else { return Ok(()) };
        self.stdout = Outlet::relayed(io::stdout(), signals)?;
        self.stderr = Outlet::relayed(io::stderr(), signals)?;
        signals.catch()
    }

    fn print(&mut self, text: String) {
        if let Err(error) = self.bar.suspend(|| self.stdout.write(text)) {
            self.stdout.discard();
            self.lost = Some(match error.kind() {
                ErrorKind::BrokenPipe => Failure::ClosedPipe,
                _ => Failure::System(format!("cannot write to stdout: {error}")),
            });
        }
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
    _ = line(event).map(|line| Outlet::Direct(Box::new(io::stderr())).write(line));
}

fn line(event: &Event) -> Option<String> {
    match event {
        Event::Note(note) => Some(format!("note: {}\n", note.describe(flag))),
        Event::Warning(warning) => Some(format!("warning: {}\n", warning.describe(flag))),
        _ => None,
    }
}
