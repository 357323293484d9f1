//! A code, from its keywords.

use std::collections::HashMap;

use pyo3::prelude::*;
use study::{Event, Note, PriorInput};

use crate::bits;
use crate::error::{guarded, wrong_value};
use crate::keywords::Keywords;
use crate::link::{Decoder, Encoder};
use crate::transmit::Batch;
use crate::watcher::Watcher;

#[pyclass(frozen, eq, module = "spmtop._native")]
pub(crate) struct Code {
    code: codec::Code,
    /// The numbers that each keyword gave. From these a pickle builds the very same code, whatever
    /// has become of the file or the array that they came from.
    #[pyo3(get)]
    numbers: HashMap<&'static str, Option<Vec<f64>>>,
}

/// Codes are equal if they send the same symbols, however their keywords spelled that.
impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        let settings = |code: &codec::Code| {
            let frame = (code.message_bits(), code.check_bits(), code.max_length());
            // The engine may hold a partition rule, which has no equality but has a name.
            let scheme = (format!("{:?}", code.engine()), code.is_systematic());
            (frame, scheme, code.channel().crossover(), code.target())
        };
        let [one, other] = [&self.code, &other.code];
        settings(one) == settings(other) && one.prior() == other.prior()
    }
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
    fn is_soft(&self) -> bool {
        false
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

    #[getter]
    fn check_bits(&self) -> u32 {
        self.code.check_bits()
    }

    fn encoder(&self, message: &Bound<'_, PyAny>, keywords: Keywords) -> PyResult<Encoder> {
        let (k, key) = (self.k(), keywords.key()?);
        let bits = bits::message("message", message, k, self.code.prior())?;
        let end = guarded(|| codec::Encoder::with_key(&self.code, &bits, key))?;
        Ok(Encoder { end: end.map_err(|cause| wrong_value("message", cause))?, k })
    }

    fn decoder(&self, keywords: Keywords) -> PyResult<Decoder> {
        let key = keywords.key()?;
        let end = guarded(|| codec::Decoder::with_key(&self.code, key))?;
        Ok(Decoder { end, k: self.k(), has_prior: self.code.prior().is_some() })
    }

    fn batch(&self, messages: &Bound<'_, PyAny>, keywords: Keywords) -> PyResult<Batch> {
        let rows = bits::messages(messages, self.k(), self.code.prior())?;
        Batch::new(messages.py(), &self.code, &rows, &keywords)
    }
}
