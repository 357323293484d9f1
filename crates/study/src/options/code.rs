//! The code of one point, for a link of the caller's own.

use codec::Code;

use super::scheme::Scheme;
use super::sweep::Sweep;
use crate::error::{Error, Result};
use crate::report::Event;

impl Scheme {
    /// The code that a simulation of `sweep` would run, under the standard stopping rule. Notes and
    /// warnings about the file of a prior go to `observe`.
    ///
    /// ```
    /// let mut sweep = study::Sweep::default();
    /// (sweep.k, sweep.p) = (Some(vec![40.0]), Some(vec![0.1]));
    /// assert_eq!(study::Scheme::default().code(&sweep, |_| ())?.message_bits(), 40);
    /// # Ok::<(), study::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option or a file is refused, or the lists make more than one point.
    pub fn code(&self, sweep: &Sweep, observe: impl FnMut(Event<'_>)) -> Result<Code> {
        let (jobs, remarks) = self.jobs(sweep)?;
        let [job] = <[_; 1]>::try_from(jobs).map_err(|jobs| Error::NotOneCode(jobs.len()))?;
        remarks.into_iter().for_each(observe);
        job.code(|| Ok(()))
    }
}
