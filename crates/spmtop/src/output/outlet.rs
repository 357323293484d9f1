//! Stdout or stderr, written so that a reader who has stalled cannot hold back a signal.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::signals::Signals;

/// How long a write may take before a signal ends the wait for it.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) enum Outlet {
    Direct(Box<dyn Write>),
    /// A thread does the writing, since a write to a full pipe cannot be broken off.
    Relayed {
        texts: Sender<String>,
        results: Receiver<io::Result<()>>,
        signals: Signals,
    },
}

impl Outlet {
    /// An outlet that gives up on its reader once one of `signals` has come.
    pub(super) fn relayed(
        mut stream: impl Write + Send + 'static,
        signals: &Signals,
    ) -> io::Result<Self> {
        let (texts, inbox) = mpsc::channel::<String>();
        let (outbox, results) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            inbox.iter().try_for_each(|text| outbox.send(stream.write_all(text.as_bytes())))
        })?;
        Ok(Self::Relayed { texts, results, signals: signals.clone() })
    }

    pub(super) fn write(&mut self, text: String) -> io::Result<()> {
        match self {
            Self::Direct(stream) => stream.write_all(text.as_bytes()),
            Self::Relayed { texts, results, signals } => {
                texts.send(text).map_err(io::Error::other)?;
                loop {
                    match results.recv_timeout(PATIENCE) {
                        Err(RecvTimeoutError::Timeout) if signals.check().is_ok() => {}
                        Err(_) => break,
                        Ok(result) => return result,
                    }
                }
                self.discard();
                Ok(())
            }
        }
    }

    /// Drops all that is written from now on.
    pub(super) fn discard(&mut self) {
        *self = Self::Direct(Box::new(io::sink()));
    }
}
