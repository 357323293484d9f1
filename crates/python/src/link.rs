//! A code and its two ends.

use std::collections::HashMap;

use codec::Outcome;
use pyo3::prelude::*;
use study::{Event, Note, PriorInput};

use crate::bits::{self, Array};
use crate::error::{guarded, wrong_value};
use crate::keywords::Keywords;
use crate::watcher::Watcher;

#[pyclass(frozen, module = "spmtop._native")]
pub(crate) struct Code {
    code: codec::Code,
    /// The numbers that each keyword gave. From these a pickle builds the very same code, whatever
    /// has become of the file or the array that they came from.
    #[pyo3(get)]
    numbers: HashMap<&'static str, Option<Vec<f64>>>,
}

#[pymethods]
impl Code {
    #[new]
    fn new(keywords: Keywords, reporter: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (sweep, scheme) = (keywords.sweep()?, keywords.scheme()?);
        let mut weights = match &sweep.prior {
            Some(PriorInput::Weights(weights)) => Some(weights.clone()),
            _ => None,
        };
        let code = Watcher::run(reporter, |watcher| {
            scheme.code(&sweep, |event| {
                if let Event::Note(Note::Prior(file)) = &event {
                    weights = Some(file.weights().to_vec());
                }
                _ = watcher.observe(event);
            })
        })?;
        let numbers = [
            ("k", sweep.k),
            ("prior", weights),
            ("p", sweep.p),
            ("capacity", sweep.capacity),
            ("epsilon", Some(sweep.epsilon)),
            ("round_trip", scheme.round_trip),
            ("max_length", scheme.max_length),
        ];
        Ok(Self { code, numbers: numbers.into() })
    }

    #[getter]
    fn k(&self) -> usize {
        self.code.message_bits()
    }

    #[getter]
    fn p(&self) -> f64 {
        self.code.channel().crossover()
    }

    #[getter]
    fn epsilon(&self) -> f64 {
        self.code.target().probability()
    }

    #[getter]
    fn max_length(&self) -> u64 {
        self.code.max_length()
    }

    fn encoder(&self, message: &Bound<'_, PyAny>) -> PyResult<Encoder> {
        let bits = bits::message(message, &self.code)?;
        let encoder = guarded(|| codec::Encoder::new(&self.code, &bits))?;
        encoder.map(Encoder).map_err(|cause| wrong_value("message", cause))
    }

    fn decoder(&self) -> PyResult<Decoder> {
        let has_prior = self.code.prior().is_some();
        guarded(|| Decoder { decoder: codec::Decoder::new(&self.code), has_prior })
    }
}

#[pyclass(module = "spmtop._native")]
pub(crate) struct Encoder(codec::Encoder);

#[pymethods]
impl Encoder {
    fn packet<'py>(&self, python: Python<'py>) -> PyResult<Option<Array<'py>>> {
        guarded(|| self.0.packet().map(|packet| bits::to_array(python, &packet)))
    }

    fn feed_back(&mut self, received: &Bound<'_, PyAny>) -> PyResult<()> {
        let packet = bits::packet(received)?;
        guarded(|| self.0.feed_back_packet(&packet))?.map_err(refusal)
    }
}

#[pyclass(module = "spmtop._native")]
pub(crate) struct Decoder {
    decoder: codec::Decoder,
    has_prior: bool,
}

#[pymethods]
impl Decoder {
    fn receive(&mut self, received: &Bound<'_, PyAny>) -> PyResult<()> {
        let packet = bits::packet(received)?;
        guarded(|| self.decoder.receive_packet(&packet))?.map_err(refusal)
    }

    /// The bits, their probability of being wrong, and their index in the prior.
    fn best_guess<'py>(&self, python: Python<'py>) -> PyResult<(Array<'py>, f64, Option<u64>)> {
        let guess = python.detach(|| guarded(|| self.decoder.best_guess()))?;
        let index = self.has_prior.then(|| guess.message.to_number());
        Ok((bits::to_array(python, &guess.message), guess.error_probability, index))
    }

    /// The value of a member of `spmtop.Outcome`.
    #[getter]
    fn outcome(&self) -> PyResult<Option<&'static str>> {
        Ok(guarded(|| self.decoder.outcome())?.map(|outcome| match outcome {
            Outcome::Decoded(_) => "decoded",
            Outcome::LimitReached(_) => "limit_reached",
            _ => "unused_index",
        }))
    }

    #[getter]
    fn packet_length(&self) -> usize {
        self.decoder.packet_length()
    }

    #[getter]
    fn length(&self) -> u64 {
        self.decoder.length()
    }

    #[getter]
    fn rounds(&self) -> u64 {
        self.decoder.rounds()
    }
}

fn refusal(cause: codec::Error) -> PyErr {
    match cause {
        // The library's advice is to restart, where Python makes new ends.
        codec::Error::FrameEnded => {
            wrong_value("received", "the frame has ended; ask the code for the next frame's ends")
        }
        _ => wrong_value("received", cause),
    }
}
