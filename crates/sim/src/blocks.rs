//! Trials on many threads, delivered in order.
//!
//! Workers claim blocks of consecutive trials, and the calling thread takes the results in trial
//! order. So whatever it has taken is the first n trials, and never the n that happened to be short.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use crate::link::Link;
use crate::{Error, Experiment};

/// The longest that the calling thread goes without a call, so that it can show progress or stop.
const TICK: Duration = Duration::from_millis(50);
/// The work in a full block: about 10 ms.
const BLOCK_WORK: f64 = 5e5;

/// Waking the calling thread costs as much as dozens of short frames, and a run begins with many
/// small blocks. So a worker holds its results until this long after its last delivery.
const HOLD: Duration = Duration::from_millis(10);

type Delivery<T> = Result<Vec<(Range<u64>, T)>, Error>;

/// Whether a run may stop on a goal after this many trials: every count to 32, then 16 an octave.
pub(crate) fn is_checkpoint(trials: u64) -> bool {
    trials.is_multiple_of(checkpoint_spacing(trials))
}

fn checkpoint_spacing(trials: u64) -> u64 {
    1 << (trials / 16).max(1).ilog2()
}

/// The positions of a block. They end early once the run is over.
pub(crate) struct Positions<'a> {
    block: Range<u64>,
    stopped: &'a AtomicBool,
}

impl Iterator for Positions<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        self.block.next().filter(|_| !self.stopped.load(Relaxed))
    }
}

/// Calls `run` for each block of `positions`, which cost `frames` frames each. `take` gets the
/// results in order, and `None` at every tick. If it breaks, so does this. Blocks end at every
/// checkpoint, and do not depend on `pool`.
pub(crate) fn run_in_order<T: Send>(
    pool: &ThreadPool,
    experiment: &Experiment,
    positions: Range<u64>,
    frames: u32,
    run: impl Fn(&mut Link, Positions) -> Result<T, Error> + Sync,
    take: impl FnMut(Option<T>) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, Error> {
    let work = experiment.design.frame_work() * f64::from(frames);
    let largest = 1 << ((BLOCK_WORK / work) as u64).max(1).ilog2();
    let end_of = |start: u64| {
        (start + 1).next_multiple_of(checkpoint_spacing(start).min(largest)).min(positions.end)
    };
    let may_be_long = experiment.design.most_work() > BLOCK_WORK || experiment.boost.is_some();
    let (next, stopped) = (AtomicU64::new(positions.start), AtomicBool::new(false));
    let claim = || {
        next.fetch_update(Relaxed, Relaxed, |start| (start < positions.end).then(|| end_of(start)))
    };
    let work = |deliver: &dyn Fn(Delivery<T>)| {
        let mut link = Link::new(experiment)?;
        link.stop = may_be_long.then_some(&stopped);
        let (mut held, mut due) = (Vec::new(), Instant::now());
        while let Ok(start) = claim() {
            let block = start..end_of(start);
            let result = run(&mut link, Positions { block: block.clone(), stopped: &stopped })?;
            // The block or its last frame may have been cut short.
            if stopped.load(Relaxed) {
                break;
            }
            held.push((block, result));
            if Instant::now() >= due {
                deliver(Ok(std::mem::take(&mut held)));
                due = Instant::now() + HOLD;
            }
        }
        deliver(Ok(held));
        Ok(())
    };

    let (sender, receiver) = sync_channel(4 * pool.current_num_threads());
    pool.in_place_scope(|scope| {
        for _ in positions.clone().take(pool.current_num_threads()) {
            let (sender, work, stopped) = (sender.clone(), &work, &stopped);
            scope.spawn(move |_| {
                let _guard = StopOnPanic(stopped);
                // Sending fails only once the run is over, and the result is then not wanted.
                let deliver = |delivery| drop(sender.send(delivery));
                work(&deliver).unwrap_or_else(|error| deliver(Err(error)));
            });
        }
        drop(sender);
        let _guard = StopOnPanic(&stopped);
        let result = collect(receiver, positions.start, take);
        stopped.store(true, Relaxed);
        result
    })
}

fn collect<T>(
    receiver: Receiver<Delivery<T>>,
    mut next: u64,
    mut take: impl FnMut(Option<T>) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, Error> {
    let (mut early, mut tick) = (BTreeMap::new(), Instant::now() + TICK);
    loop {
        let block = match early.remove(&next) {
            Some((end, block)) => {
                next = end;
                Some(block)
            }
            None if Instant::now() >= tick => {
                tick = Instant::now() + TICK;
                None
            }
            None => match receiver.recv_timeout(tick.saturating_duration_since(Instant::now())) {
                Ok(delivery) => {
                    for (positions, block) in delivery? {
                        early.insert(positions.start, (positions.end, block));
                    }
                    continue;
                }
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Ok(ControlFlow::Continue(())),
            },
        };
        if take(block).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
}

/// Stops all workers if a user's rule or observer panics, so that the panic surfaces at once.
struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(std::thread::panicking(), Relaxed);
    }
}
