//! Runs a task without the GIL, and takes it now and then to report and to look for Ctrl-C.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use study::{Event, Note};

use crate::error::{from_study, guarded, keyword};
use crate::shutdown;

/// Taking the GIL can mean a wait for another thread, so most events go by without it.
const INTERVAL: Duration = Duration::from_millis(100);

/// Passes events to a `Reporter` of `python/spmtop/_reporter.py`.
pub(crate) struct Watcher {
    reporter: Py<PyAny>,
    last_look: Instant,
    fraction: f64,
    /// The part of `fraction` that earlier runs did.
    resumed: f64,
    /// What Python raised, which ends the task.
    raised: Option<PyErr>,
}

impl Watcher {
    pub(crate) fn run<T: Send>(
        reporter: &Bound<'_, PyAny>,
        task: impl FnOnce(&mut Self) -> Result<T, study::Error> + Send,
    ) -> PyResult<T> {
        let mut watcher = Self {
            reporter: reporter.clone().unbind(),
            last_look: Instant::now(),
            fraction: 0.0,
            resumed: 0.0,
            raised: None,
        };
        match (reporter.py().detach(|| guarded(|| task(&mut watcher)))?, watcher.raised) {
            (Ok(_) | Err(study::Error::Cancelled), Some(raised)) => Err(raised),
            // A failure to save matters more than the interrupt that led to it.
            (result, _) => result.map_err(from_study),
        }
    }

    pub(crate) fn observe(&mut self, event: Event<'_>) -> ControlFlow<()> {
        if let Event::Progress(progress) = &event {
            let before = std::mem::replace(&mut self.fraction, progress.fraction);
            self.resumed += if progress.resumed { self.fraction - before } else { 0.0 };
        }
        let is_remark = matches!(event, Event::Note(_) | Event::Warning(_));
        if self.raised.is_none() && (is_remark || self.last_look.elapsed() >= INTERVAL) {
            self.raised = shutdown::attach(|python| self.report(python, &event).err()).flatten();
            self.last_look = Instant::now();
        }
        if self.raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn report(&self, python: Python<'_>, event: &Event<'_>) -> PyResult<()> {
        let reporter = self.reporter.bind(python);
        match event {
            Event::Progress(progress) => {
                let arguments = (progress.label, self.fraction, self.resumed, progress.frames);
                reporter.call_method1("progress", arguments)?;
            }
            Event::Warning(warning) => {
                reporter.call_method1("warning", (warning.describe(keyword),))?;
            }
            Event::Note(note) => {
                reporter.call_method1("note", (note.describe(keyword),))?;
                if let Note::Decoded {
                    right,
                    at_limit,
                    error_probability,
                    sent,
                    decoded,
                    check_holds,
                    ..
                } = note
                {
                    let ending = (right, at_limit, error_probability, sent, decoded, check_holds);
                    reporter.call_method1("decoded", ending)?;
                }
            }
            _ => {}
        }
        python.check_signals()
    }
}
