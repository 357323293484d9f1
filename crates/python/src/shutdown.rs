//! Keeps a task in a daemon thread away from an interpreter that exits.
//!
//! To attach to one that has gone is a crash. And before 3.14, Python ends a daemon thread by
//! unwinding its stack, which aborts the process if Python was called from Rust. So the exit waits
//! for the calls that are under way, and other threads begin no more.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use pyo3::prelude::*;

/// A call that is stuck holds the exit up no longer than this.
const PATIENCE: Duration = Duration::from_secs(5);

struct Calls {
    under_way: usize,
    /// The thread that runs the exit, whose other handlers may still start tasks.
    exiting: Option<ThreadId>,
}

static CALLS: Mutex<Calls> = Mutex::new(Calls { under_way: 0, exiting: None });
static RETURNED: Condvar = Condvar::new();

fn calls() -> MutexGuard<'static, Calls> {
    CALLS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `call` with the GIL, unless the interpreter is exiting.
pub(crate) fn attach<T>(call: impl FnOnce(Python<'_>) -> T) -> Option<T> {
    match &mut *calls() {
        Calls { exiting: Some(other), .. } if *other != thread::current().id() => return None,
        Calls { under_way, .. } => *under_way += 1,
    }
    let result = Python::try_attach(call);
    calls().under_way -= 1;
    RETURNED.notify_all();
    result
}

/// The handler for `atexit`.
#[pyfunction]
pub(crate) fn before_exit(python: Python<'_>) {
    python.detach(|| {
        let mut calls = calls();
        calls.exiting = Some(thread::current().id());
        drop(RETURNED.wait_timeout_while(calls, PATIENCE, |calls| calls.under_way > 0));
    });
}
