//! The two ends of one frame.

use codec::{Bits, Outcome, soft};
use numpy::PyArray1;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::bits::{self, Array};
use crate::code::Code;
use crate::erasures::Erasures;
use crate::error::{guarded, wrong_type, wrong_value};
use crate::history::History;
use crate::kind::Kind::{self, Hard, Soft};
use crate::kind::either;
use crate::old_rounding::{Credit, OldRounding};

/// The bits, their probability of being wrong, their index in the prior, and the check's result.
type Guess<'py> = (Array<'py>, f64, Option<u64>, Option<bool>);

const BYTES: u8 = 0;
const DIGITS: u8 = 1;

#[pyclass(module = "spmtop._native")]
#[derive(Clone)]
pub(crate) struct Encoder {
    pub(crate) end: Kind<codec::Encoder, soft::Encoder>,
    pub(crate) boost: Option<soft::Boost>,
    #[pyo3(get)]
    pub(crate) k: usize,
    #[pyo3(get)]
    pub(crate) key: u64,
    pub(crate) message: Bits,
    /// A record is a packet's bits, or a soft echo after a byte that is [`DIGITS`] or [`BYTES`].
    pub(crate) history: History,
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

    #[getter]
    fn gain(&self) -> PyResult<f64> {
        guarded(|| match (&self.end, &self.boost) {
            (Soft(end), Some(boost)) => end.gain(boost),
            _ => 1.0,
        })
    }

    fn feed_back(&mut self, echo: &Bound<'_, PyAny>) -> PyResult<()> {
        if let Hard(_) = self.end {
            return self.take(&bit_record(echo)?);
        }
        let bytes: PyBackedBytes = (echo.extract())
            .map_err(|_| wrong_type("echo", "the bytes that the decoder returned", echo))?;
        self.take(&[&[BYTES], &bytes[..]].concat())
    }

    fn feed_back_digits(&mut self, digits: &Bound<'_, PyAny>) -> PyResult<()> {
        self.take(&[vec![DIGITS], bits::digits(digits)?].concat())
    }

    fn replay(&mut self, history: &[u8]) -> PyResult<()> {
        History::replay(history, |record| self.take(record))
    }

    #[getter]
    fn history(&self) -> &[u8] {
        self.history.bytes()
    }

    #[getter]
    fn message<'py>(&self, python: Python<'py>) -> Array<'py> {
        bits::to_array(python, &self.message)
    }

    #[getter]
    fn rounds(&self) -> u64 {
        either!(&self.end, end => end.rounds())
    }

    #[getter]
    fn verdict(&self) -> PyResult<Option<bool>> {
        guarded(|| either!(&self.end, end => end.verdict()))
    }

    #[getter]
    fn erased_share(&self) -> f64 {
        if let Soft(end) = &self.end { end.erased_share() } else { 0.0 }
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
    #[pyo3(get)]
    pub(crate) key: u64,
    pub(crate) has_prior: bool,
    /// A record is a packet's bits, or its steps in two bytes each with the lowest first.
    pub(crate) history: History,
    /// Only in a frame that release 0.4.0 began.
    pub(crate) old_rounding: Option<OldRounding>,
    pub(crate) erasures: Erasures,
}

#[pymethods]
impl Decoder {
    fn copy(&self) -> Self {
        self.clone()
    }

    fn receive(&mut self, packet: &Bound<'_, PyAny>) -> PyResult<()> {
        match self.end {
            Hard(_) => self.take(&bit_record(packet)?),
            Soft(_) => self.take_llrs(&bits::llrs("llrs", packet)?),
        }
    }

    fn replay(&mut self, history: &[u8]) -> PyResult<()> {
        History::replay(history, |record| self.take(record))
    }

    #[getter]
    fn history(&self) -> &[u8] {
        self.history.bytes()
    }

    /// [`Self::replay`] for a soft history of release 0.4.0, whose records are LLRs.
    fn replay_llrs(&mut self, history: &[u8]) -> PyResult<()> {
        History::replay(history, |record| {
            let llrs = record.as_chunks().0.iter().map(|&llr| f64::from_le_bytes(llr));
            self.take_llrs(&Vec::from_iter(llrs))
        })
    }

    /// Rounds as release 0.4.0 did for the rest of the frame.
    fn use_old_rounding(&mut self, code: &Code, credit: Credit) {
        self.old_rounding = code.as_soft().map(|code| OldRounding::new(code, credit));
    }

    #[getter]
    fn old_credit(&self) -> Option<Credit> {
        self.old_rounding.as_ref().map(|rounding| rounding.credit)
    }

    #[getter]
    fn carry(&self) -> f64 {
        if let Soft(end) = &self.end { end.carry() } else { 0.0 }
    }

    #[setter]
    fn set_carry(&mut self, carry: f64) -> PyResult<()> {
        let Soft(end) = &mut self.end else { return Ok(()) };
        end.set_carry(carry).map_err(refusal("pickle"))
    }

    #[getter]
    fn erased_share(&self) -> f64 {
        if let Soft(end) = &self.end { end.erased_share() } else { 0.0 }
    }

    #[getter]
    fn step_erases_nearly_all(&self) -> bool {
        self.erasures.are_nearly_all()
    }

    #[getter]
    fn last_echo(&self) -> Option<Vec<u8>> {
        Some(self.echo()?.to_bytes())
    }

    #[getter]
    fn last_digits<'py>(&self, python: Python<'py>) -> Option<Array<'py>> {
        Some(PyArray1::from_vec(python, self.echo()?.digits()?))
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

impl Encoder {
    fn take(&mut self, record: &[u8]) -> PyResult<()> {
        let (name, taken) = guarded(|| match (&mut self.end, record) {
            (Hard(end), _) => ("received", end.feed_back_packet(&bits_of(record))),
            (Soft(end), [DIGITS, digits @ ..]) => ("digits", end.feed_back_digits(digits)),
            (Soft(end), _) => ("echo", end.feed_back_bytes(record.get(1..).unwrap_or_default())),
        })?;
        taken.map(|()| self.history.push(record)).map_err(refusal(name))
    }
}

impl Decoder {
    fn take(&mut self, record: &[u8]) -> PyResult<()> {
        let steps = record.as_chunks().0.iter().map(|&steps| i16::from_le_bytes(steps));
        let (name, taken) = guarded(|| match &mut self.end {
            Hard(end) => ("received", end.receive_packet(&bits_of(record))),
            Soft(end) => ("pickle", end.receive_steps(&Vec::from_iter(steps)).map(drop)),
        })?;
        taken.map(|()| self.history.push(record)).map_err(refusal(name))
    }

    fn take_llrs(&mut self, llrs: &[f64]) -> PyResult<()> {
        let Soft(end) = &mut self.end else {
            return Err(wrong_value("llrs", "only a SoftCode takes them"));
        };
        let echo = guarded(|| match &mut self.old_rounding {
            Some(rounding) => rounding.receive(end, llrs),
            None => end.receive(llrs),
        })?;
        let echo = echo.map_err(refusal("llrs"))?;
        self.erasures.count(llrs, echo.steps());
        let record = echo.steps().iter().flat_map(|steps| steps.to_le_bytes());
        self.history.push(&Vec::from_iter(record));
        Ok(())
    }

    fn echo(&self) -> Option<soft::Echo> {
        if let Soft(end) = &self.end { end.last_echo() } else { None }
    }

    fn ending(&self) -> PyResult<Option<Outcome>> {
        guarded(|| either!(&self.end, end => end.outcome()))
    }
}

/// A byte for each bit of `packet`.
fn bit_record(packet: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    Ok(bits::packet("received", packet)?.iter().map(u8::from).collect())
}

fn bits_of(record: &[u8]) -> Bits {
    record.iter().map(|&bit| bit == 1).collect()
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
