//! The two ends of one frame.

use codec::Outcome;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::bits::{self, Array};
use crate::error::{guarded, wrong_value};

/// The bits, their probability of being wrong, their index in the prior, and the check's result.
type Guess<'py> = (Array<'py>, f64, Option<u64>, Option<bool>);

#[pyclass(module = "spmtop._native")]
#[derive(Clone)]
pub(crate) struct Encoder {
    pub(crate) end: codec::Encoder,
    #[pyo3(get)]
    pub(crate) k: usize,
}

#[pymethods]
impl Encoder {
    fn copy(&self) -> Self {
        self.clone()
    }

    fn packet<'py>(&self, python: Python<'py>) -> PyResult<Option<Array<'py>>> {
        guarded(|| self.end.packet().map(|packet| bits::to_array(python, &packet)))
    }

    fn feed_back(&mut self, received: &Bound<'_, PyAny>) -> PyResult<()> {
        let packet = bits::packet("received", received)?;
        guarded(|| self.end.feed_back_packet(&packet))?.map_err(refusal("received"))
    }

    #[getter]
    fn verdict(&self) -> PyResult<Option<bool>> {
        guarded(|| self.end.verdict())
    }

    #[getter]
    fn flips(&self) -> PyResult<Option<u64>> {
        guarded(|| self.end.flips())
    }
}

#[pyclass(module = "spmtop._native")]
#[derive(Clone)]
pub(crate) struct Decoder {
    pub(crate) end: codec::Decoder,
    #[pyo3(get)]
    pub(crate) k: usize,
    pub(crate) has_prior: bool,
}

#[pymethods]
impl Decoder {
    fn copy(&self) -> Self {
        self.clone()
    }

    fn receive(&mut self, received: &Bound<'_, PyAny>) -> PyResult<()> {
        let packet = bits::packet("received", received)?;
        guarded(|| self.end.receive_packet(&packet))?.map_err(refusal("received"))
    }

    fn best_guess<'py>(&self, python: Python<'py>) -> PyResult<Guess<'py>> {
        let guess = python.detach(|| guarded(|| self.end.best_guess()))?;
        let index = self.has_prior.then(|| guess.message.to_number());
        let bits = bits::to_array(python, &guess.message);
        Ok((bits, guess.error_probability, index, guess.check_holds))
    }

    /// The value of a member of `spmtop.Outcome`.
    #[getter]
    fn outcome(&self) -> PyResult<Option<&'static str>> {
        let name = |outcome| match outcome {
            Outcome::Decoded(_) => Ok("decoded"),
            Outcome::LimitReached(_) => Ok("limit_reached"),
            Outcome::UnusedIndex(_) => Ok("unused_index"),
            Outcome::CheckFailed(_) => Ok("check_failed"),
            _ => Err(PyRuntimeError::new_err("a fault in spmtop: this outcome has no name")),
        };
        self.ending()?.map(name).transpose()
    }

    #[getter]
    fn accepted(&self) -> PyResult<bool> {
        Ok(self.ending()?.is_some_and(|outcome| outcome.accepted().is_some()))
    }

    #[getter]
    fn flips(&self) -> PyResult<Option<u64>> {
        guarded(|| self.end.flips())
    }

    #[getter]
    fn packet_length(&self) -> usize {
        self.end.packet_length()
    }

    #[getter]
    fn length(&self) -> u64 {
        self.end.length()
    }

    #[getter]
    fn rounds(&self) -> u64 {
        self.end.rounds()
    }
}

impl Decoder {
    fn ending(&self) -> PyResult<Option<Outcome>> {
        guarded(|| self.end.outcome())
    }
}

fn refusal(name: &str) -> impl Fn(codec::Error) -> PyErr {
    move |cause| match cause {
        // The library's advice is to restart, where Python makes new ends.
        codec::Error::FrameEnded => {
            wrong_value(name, "the frame has ended; ask the code for the next frame's ends")
        }
        _ => wrong_value(name, cause),
    }
}
