//! Work on other threads: the rows of a large file, and a step that cannot be broken off.
//!
//! The threads end with each call. A lasting pool would hang in a process that has forked.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use crate::error::Result;

const TICK: Duration = Duration::from_millis(50);

/// How many rows to give [`map`] at a time: a few megabytes, and well under a second.
pub(crate) const BATCH: usize = 2048;

/// Fewer rows than this do not pay for a thread.
const LEAST_SHARE: usize = 128;

/// `work` of each item, in their order.
pub(crate) fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut shares = items.chunks(items.len().div_ceil(cores).max(LEAST_SHARE));
    let run = |share: &[T]| share.iter().map(&work).collect::<Vec<_>>();
    thread::scope(|scope| {
        let own = shares.next().unwrap_or_default();
        let start = |share| (share, thread::Builder::new().spawn_scoped(scope, move || run(share)));
        let others: Vec<_> = shares.map(start).collect();
        let mut results = run(own);
        for (share, started) in others {
            results.extend(match started {
                Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
                Err(_) => run(share),
            });
        }
        results
    })
}

/// The result of `work`, unless `wait`, which is called several times a second, fails first. The
/// work is then left to end by itself.
pub(crate) fn abandonable<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
    mut wait: impl FnMut() -> Result<()>,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel::<()>();
    let started = thread::Builder::new().spawn(move || {
        let _dropped_at_the_end = sender;
        work()
    });
    let thread = started.map_err(|cause| sim::Error::ThreadPool(cause.to_string()))?;
    while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        wait()?;
    }
    Ok(thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn work_that_does_not_end_is_abandoned() {
        let (_held, never) = mpsc::channel::<()>();
        let result = abandonable(move || never.recv(), || Err(Error::Cancelled));
        assert!(matches!(result, Err(Error::Cancelled)));
        assert_eq!(abandonable(|| 7, || Ok(())).unwrap(), 7);
    }
}
