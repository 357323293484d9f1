//! The rows of a large file on every core.
//!
//! The threads end with each call. A lasting pool would hang in a process that has forked.

use std::{panic, thread};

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
