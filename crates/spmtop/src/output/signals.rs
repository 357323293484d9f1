//! Ctrl-C, and the SIGTERM with which a scheduler ends a job.
//!
//! SIGHUP is left alone, so that `nohup` keeps working.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;
use std::{fs, io, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::{Failure, Result};

/// Signals this close together are one: `timeout` sends its own to the process and to its group.
const ECHO: Duration = Duration::from_millis(40);

/// The number of the last signal, or 0.
#[derive(Clone, Default)]
pub(super) struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// From now on a first signal does not end the process: the run looks for it, and saves. A second
    /// one ends it at once. A signal that the process was told to ignore stays ignored.
    pub(super) fn catch(&self) -> io::Result<()> {
        let is_second = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            flag::register_conditional_shutdown(signal, 128 + signal, is_second.clone())?;
            flag::register_usize(signal, self.0.clone(), signal as usize)?;
        }
        let signals = self.clone();
        let watch = move || {
            while signals.check().is_ok() {
                thread::sleep(ECHO);
            }
            thread::sleep(ECHO);
            is_second.store(true, Relaxed);
        };
        thread::Builder::new().spawn(watch).map(drop)
    }

    pub(super) fn check(&self) -> Result<()> {
        match self.0.load(Relaxed) {
            0 => Ok(()),
            signal => Err(Failure::Signal(signal as u8)),
        }
    }
}

/// Only Linux tells this to safe code. Elsewhere no signal is taken to be ignored.
fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(all(test, unix))]
mod tests {
    use std::process::Command;

    use signal_hook::low_level::raise;

    use super::*;

    const IS_CHILD: &str = "SPMTOP_TEST_SIGNALS";

    /// The test runs itself, as a process that never gets round to ending.
    #[test]
    fn a_second_signal_ends_a_process_that_is_stuck() {
        if std::env::var_os(IS_CHILD).is_some() {
            let signals = Signals::default();
            signals.catch().unwrap();
            raise(SIGTERM).unwrap();
            assert!(matches!(signals.check(), Err(Failure::Signal(15))));
            for _ in 0..1000 {
                thread::sleep(ECHO);
                raise(SIGTERM).unwrap();
            }
            return;
        }
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.arg("a_second_signal").env(IS_CHILD, "");
        assert_eq!(child.output().unwrap().status.code(), Some(143));
    }
}
