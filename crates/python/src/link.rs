//! The two ends of one frame.

use codec::{Outcome, soft};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::bits::{self, Array};
use crate::error::{guarded, wrong_type, wrong_value};
use crate::kind::Kind::{self, Hard, Soft};
use crate::kind::either;

/// The bits, their probability of being wrong, their index in the prior, and the check's result.
type Guess<'py> = (Array<'py>, f64, Option<u64>, Option<bool>);

#[pyclass(module = "spmtop._native")]
#[derive(Clone)]
pub(crate) struct Encoder {
    pub(crate) end: Kind<codec::Encoder, soft::Encoder>,
    #[pyo3(get)]
    pub(crate) k: usize,
}

#[pymethods]
impl Encoder {
    fn copy(&self) -> Self {
        self.clone()
    }

    fn packet<'py>(&self, python: Python<'py>) -> PyResult<Option<Array<'py>>> {
        guarded(|| {
            either!(&self.end, end => end.packet()).map(|packet| bits::to_array(python, &packet))
        })
    }

    fn feed_back(&mut self, echo: &Bound<'_, PyAny>) -> PyResult<()> {
        match &mut self.end {
            Hard(end) => {
                let packet = bits::packet("received", echo)?;
                guarded(|| end.feed_back_packet(&packet))?.map_err(refusal("received"))
            }
            Soft(end) => {
                let bytes: PyBackedBytes = (echo.extract())
                    .map_err(|_| wrong_type("echo", "the bytes that the decoder returned", echo))?;
                guarded(|| end.feed_back(&soft::Echo::from_bytes(&bytes)?))?
                    .map_err(refusal("echo"))
            }
        }
    }

    #[getter]
    fn verdict(&self) -> PyResult<Option<bool>> {
        guarded(|| either!(&self.end, end => end.verdict()))
    }

    #[getter]
    fn flips(&self) -> PyResult<Option<u64>> {
        guarded(|| either!(&self.end, end => end.flips()))
    }
}

#[pyclass(module = "spmtop._native")]
#[derive(Clone)]
pub(crate) struct Decoder {
    pub(crate) end: Kind<codec::Decoder, soft::Decoder>,
    #[pyo3(get)]
    pub(crate) k: usize,
    pub(crate) has_prior: bool,
}

#[pymethods]
impl Decoder {
    fn copy(&self) -> Self {
        self.clone()
    }

    /// Returns the echo of a soft code. That of the other kind is the packet, and this is empty.
    fn receive(&mut self, packet: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        match &mut self.end {
            Hard(end) => {
                let bits = bits::packet("received", packet)?;
                guarded(|| end.receive_packet(&bits))?.map_err(refusal("received"))?;
                Ok(Vec::new())
            }
            Soft(end) => {
                let llrs = bits::llrs("llrs", packet)?;
                let echo = guarded(|| end.receive(&llrs).map(|echo| echo.to_bytes()))?;
                echo.map_err(refusal("llrs"))
            }
        }
    }

    fn best_guess<'py>(&self, python: Python<'py>) -> PyResult<Guess<'py>> {
        let guess = python.detach(|| guarded(|| either!(&self.end, end => end.best_guess())))?;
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
        guarded(|| either!(&self.end, end => end.flips()))
    }

    #[getter]
    fn packet_length(&self) -> usize {
        either!(&self.end, end => end.packet_length())
    }

    #[getter]
    fn length(&self) -> u64 {
        either!(&self.end, end => end.length())
    }

    #[getter]
    fn rounds(&self) -> u64 {
        either!(&self.end, end => end.rounds())
    }
}

impl Decoder {
    fn ending(&self) -> PyResult<Option<Outcome>> {
        guarded(|| either!(&self.end, end => end.outcome()))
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
