//! A batch of frames, whose rounds `python/spmtop/_transmit.py` drives.

use std::mem::{Discriminant, discriminant};

use batch::{Delivery, Error, Warning};
use codec::{Bits, soft};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError};
use pyo3::prelude::*;

use crate::bits;
use crate::code::AnyCode;
use crate::error::{guarded, require_memory, wrong_value};
use crate::keywords::Keywords;
use crate::kind::Kind::{self, Hard, Soft};
use crate::kind::either;

type Frames = Kind<batch::Batch<codec::Code>, batch::Batch<soft::Code>>;

type Flat<'py, T> = Bound<'py, PyArray1<T>>;

/// The fields of `spmtop.Transmission`.
type Transmission<'py> = (
    Bound<'py, PyArray2<u8>>,
    Flat<'py, bool>,
    Flat<'py, i64>,
    Flat<'py, i64>,
    Flat<'py, f64>,
    Flat<'py, f64>,
);

#[pyclass(module = "spmtop._native")]
pub(crate) struct Batch {
    /// `None` once [`Self::finish`] has taken it.
    frames: Option<Frames>,
    boost: Option<soft::Boost>,
    k: usize,
    /// The kinds of warning that have been given.
    warned: Vec<Discriminant<Warning>>,
}

impl Batch {
    pub(crate) fn new(
        python: Python<'_>,
        code: &AnyCode,
        boost: Option<soft::Boost>,
        messages: &[Bits],
        keywords: &Keywords,
    ) -> PyResult<Self> {
        let key = keywords.key()?;
        let threads =
            keywords.count("threads")?.map(|count| count.try_into().unwrap_or(usize::MAX));
        let open = || match code {
            Hard(code) => batch::Batch::new(code, messages, key, threads).map(Hard),
            Soft(code) => batch::Batch::new(code, messages, key, threads).map(Soft),
        };
        let frames = python.detach(|| guarded(open))?.map_err(refusal)?;
        Ok(Self {
            frames: Some(frames),
            boost,
            k: either!(code, code => code.message_bits()),
            warned: Vec::new(),
        })
    }

    fn frames(&self) -> PyResult<&Frames> {
        self.frames.as_ref().ok_or_else(out_of_turn)
    }
}

#[pymethods]
impl Batch {
    #[getter]
    fn is_finished(&self) -> PyResult<bool> {
        Ok(either!(self.frames()?, frames => frames.is_finished()))
    }

    /// The bits of this round and their rows. Both are signed, so that `1 - 2 * bits` is ±1.
    fn packets<'py>(&self, python: Python<'py>) -> PyResult<(Flat<'py, i8>, Flat<'py, i64>)> {
        let (bits, rows) = either!(self.frames()?, frames => (frames.bits(), frames.frames()));
        require_memory(9 * bits.len())?;
        let bits = PyArray1::from_iter(python, bits.iter().map(|&bit| bit.into()));
        Ok((bits, PyArray1::from_iter(python, rows.iter().map(|&row| row as i64))))
    }

    /// Boosts this round if the code has a peak, and gives each bit's gain.
    fn boost<'py>(&mut self, python: Python<'py>) -> PyResult<Option<Flat<'py, f64>>> {
        let (Some(Soft(frames)), Some(boost)) = (&mut self.frames, &self.boost) else {
            return Ok(None);
        };
        let gains = python.detach(|| guarded(|| frames.boost(boost)))?.map_err(refusal)?;
        Ok(Some(PyArray1::from_vec(python, gains)))
    }

    fn receive(&mut self, answer: &Bound<'_, PyAny>) -> PyResult<()> {
        let received = match self.frames.as_mut().ok_or_else(out_of_turn)? {
            Hard(frames) => {
                require_memory(3 * frames.bits().len())?;
                let bits = Vec::from_iter(bits::packet("channel", answer)?.iter());
                answer.py().detach(|| guarded(|| frames.receive(&bits)))
            }
            Soft(frames) => {
                let llrs = bits::llrs("channel", answer)?;
                answer.py().detach(|| guarded(|| frames.receive(&llrs)))
            }
        };
        received?.map_err(refusal)
    }

    /// The batch's warning, unless one of its kind has been given.
    fn warning(&mut self) -> PyResult<Option<String>> {
        let warning = either!(self.frames()?, frames => frames.warning());
        let warning = warning.filter(|warning| !self.warned.contains(&discriminant(warning)));
        self.warned.extend(warning.as_ref().map(discriminant));
        Ok(warning.map(|warning| warning.to_string()))
    }

    fn finish<'py>(&mut self, python: Python<'py>) -> PyResult<Transmission<'py>> {
        let report = self.frames.take().and_then(|all| either!(all, all => all.report()));
        let report = report.ok_or_else(out_of_turn)?;
        let frames = &report.deliveries;
        require_memory(frames.len() * (3 * self.k + 40))?;
        let bits = frames.iter().flat_map(|frame| frame.outcome.guess().message.iter());
        Ok((
            PyArray1::from_iter(python, bits.map(u8::from)).reshape([frames.len(), self.k])?,
            column(python, frames, |frame| frame.outcome.accepted().is_some()),
            column(python, frames, |frame| frame.length as i64),
            column(python, frames, |frame| frame.rounds as i64),
            column(python, frames, |frame| frame.outcome.guess().error_probability),
            column(python, frames, |frame| frame.energy),
        ))
    }
}

fn column<'py, T: numpy::Element>(
    python: Python<'py>,
    frames: &[Delivery],
    entry: fn(&Delivery) -> T,
) -> Flat<'py, T> {
    PyArray1::from_iter(python, frames.iter().map(entry))
}

fn refusal(error: Error) -> PyErr {
    match error {
        Error::Frame { frame, cause } => wrong_value(&format!("messages[{frame}]"), cause),
        Error::Threads(_) => wrong_value("threads", error),
        Error::ThreadPool(_) => PyOSError::new_err(error.to_string()),
        Error::Memory => PyMemoryError::new_err(error.to_string()),
        _ => wrong_value("channel", error),
    }
}

fn out_of_turn() -> PyErr {
    PyRuntimeError::new_err("a batch is finished once, after its last round")
}
