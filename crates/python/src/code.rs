//! A code of either kind, from its keywords.

use std::collections::HashMap;

use codec::{Prior, soft};
use pyo3::prelude::*;
use study::{Choice, Event, Note, PriorInput};

use crate::bits;
use crate::erasures::Erasures;
use crate::error::{from_study, guarded, wrong_value};
use crate::history::History;
use crate::keywords::Keywords;
use crate::kind::Kind::{self, Hard, Soft};
use crate::kind::either;
use crate::link::{Decoder, Encoder};
use crate::transmit::Batch;
use crate::watcher::Watcher;

pub(crate) type AnyCode = Kind<codec::Code, soft::Code>;

#[pyclass(frozen, eq, module = "spmtop._native")]
pub(crate) struct Code {
    code: AnyCode,
    /// The numbers that the keywords came to. From these a pickle builds the very same code, whatever
    /// has become of the file or the array that they came from.
    #[pyo3(get)]
    numbers: HashMap<&'static str, Option<Vec<f64>>>,
    peak: Option<Peak>,
}

/// A sender's boost, with the keywords that it came from. The fingerprint has none of them.
struct Peak {
    boost: soft::Boost,
    channel: study::Channel,
    numbers: [(&'static str, Option<Vec<f64>>); 3],
}

impl PartialEq for Peak {
    fn eq(&self, other: &Self) -> bool {
        self.channel == other.channel && self.numbers == other.numbers
    }
}

/// Codes are equal if their settings are, however their keywords spelled them.
impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint() && self.peak == other.peak
    }
}

#[pymethods]
impl Code {
    #[staticmethod]
    fn hard(keywords: Keywords, reporter: &Bound<'_, PyAny>) -> PyResult<Self> {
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
            ("check_bits", scheme.check_bits),
        ];
        Ok(Self { code: Hard(code), numbers: numbers.into(), peak: None })
    }

    #[staticmethod]
    fn soft(keywords: Keywords, reporter: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (sweep, scheme) = (keywords.sweep()?, keywords.scheme()?);
        let code = Watcher::run(reporter, |watcher| {
            scheme.soft_code(&sweep, |event| watcher.observe(event))
        })?;
        let boost = guarded(|| scheme.boost(&sweep, &code))?.map_err(from_study)?;
        let peak = boost.map(|boost| Peak {
            boost,
            channel: sweep.channel.map_or(study::Channel::Awgn, |channels| channels[0]),
            numbers: [
                ("peak_snr", scheme.peak_snr),
                ("snr", sweep.snr),
                ("capacity", sweep.capacity),
            ],
        });
        let numbers = [
            ("k", code.message_bits() as f64),
            ("epsilon", code.target().probability()),
            ("round_trip", code.round_trip().get()),
            ("llr_step", code.step().bits()),
            ("max_length", code.max_length() as f64),
            ("trust", code.trust().get()),
            ("check_bits", code.check_bits().into()),
        ];
        let levels = code.echo_levels().map(|levels| ("echo_levels", levels.get().into()));
        let slot = (code.slot() > 1).then(|| ("slot", code.slot() as f64));
        let numbers = numbers.into_iter().chain(levels).chain(slot);
        let mut numbers: HashMap<_, _> =
            numbers.map(|(name, number)| (name, Some(vec![number]))).collect();
        if let Some(peak) = &peak {
            numbers.extend(peak.numbers.clone());
        }
        Ok(Self { code: Soft(code), numbers, peak })
    }

    /// The channel that a boost is made for. A code without one keeps no channel.
    #[getter]
    fn boost_channel(&self) -> Option<&'static str> {
        self.peak.as_ref().map(|peak| peak.channel.name())
    }

    #[getter]
    fn is_soft(&self) -> bool {
        matches!(self.code, Soft(_))
    }

    #[getter]
    fn k(&self) -> usize {
        either!(&self.code, code => code.message_bits())
    }

    #[getter]
    fn p(&self) -> Option<f64> {
        self.as_hard().map(|code| code.channel().crossover())
    }

    #[getter]
    fn epsilon(&self) -> f64 {
        either!(&self.code, code => code.target().probability())
    }

    #[getter]
    fn max_length(&self) -> u64 {
        either!(&self.code, code => code.max_length())
    }

    #[getter]
    fn check_bits(&self) -> u32 {
        either!(&self.code, code => code.check_bits())
    }

    #[getter]
    fn scramble(&self) -> bool {
        either!(&self.code, code => code.is_scrambled())
    }

    #[getter]
    fn fingerprint(&self) -> u64 {
        either!(&self.code, code => code.fingerprint())
    }

    fn encoder(&self, message: &Bound<'_, PyAny>, keywords: Keywords) -> PyResult<Encoder> {
        let (k, key) = (self.k(), keywords.key()?);
        let bits = bits::message("message", message, k, self.prior())?;
        let end = guarded(|| match &self.code {
            Hard(code) => codec::Encoder::with_key(code, &bits, key).map(Hard),
            Soft(code) => soft::Encoder::with_key(code, &bits, key).map(Soft),
        })?;
        let end = end.map_err(|cause| wrong_value("message", cause))?;
        Ok(Encoder { end, boost: self.boost(), k, key, message: bits, history: History::default() })
    }

    fn decoder(&self, keywords: Keywords) -> PyResult<Decoder> {
        let key = keywords.key()?;
        let end = guarded(|| match &self.code {
            Hard(code) => Hard(codec::Decoder::with_key(code, key)),
            Soft(code) => Soft(soft::Decoder::with_key(code, key)),
        })?;
        Ok(Decoder {
            end,
            k: self.k(),
            key,
            has_prior: self.prior().is_some(),
            history: History::default(),
            old_rounding: None,
            erasures: Erasures::default(),
        })
    }

    fn batch(&self, messages: &Bound<'_, PyAny>, keywords: Keywords) -> PyResult<Batch> {
        let rows = bits::messages(messages, self.k(), self.prior())?;
        Batch::new(messages.py(), &self.code, self.boost(), &rows, &keywords)
    }
}

impl Code {
    fn as_hard(&self) -> Option<&codec::Code> {
        if let Hard(code) = &self.code { Some(code) } else { None }
    }

    pub(crate) fn as_soft(&self) -> Option<&soft::Code> {
        if let Soft(code) = &self.code { Some(code) } else { None }
    }

    fn boost(&self) -> Option<soft::Boost> {
        self.peak.as_ref().map(|peak| peak.boost.clone())
    }

    fn prior(&self) -> Option<&Prior> {
        self.as_hard()?.prior()
    }
}
