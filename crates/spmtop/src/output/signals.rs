//! Ctrl-C, and the SIGTERM with which a scheduler ends a job.
//!
//! SIGHUP is left alone, so that `nohup` keeps working.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Failure, Result};

/// The number of the last signal, or 0.
#[derive(Default)]
pub(super) struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// From now on the two signals do not end the process. The run looks for them and saves first.
    pub(super) fn catch(&self) -> Result<()> {
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(signal, self.0.clone(), signal as usize).map_err(
                |error| Failure::System(format!("cannot catch signal {signal}: {error}")),
            )?;
        }
        Ok(())
    }

    pub(super) fn check(&self) -> Result<()> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Failure::Signal(signal as u8)),
        }
    }
}
