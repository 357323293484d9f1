//! The keywords of a call, as the options of `study`, which has the defaults and the checks.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping};
use study::{
    BadValue, Choice, MAX_POINTS, NumericOption, PriorInput, Scheme, Shard, Source, Sweep, parse,
};

use crate::error::{from_study, wrong_type, wrong_value};
use crate::value;

/// Ends a generator of weights that would fill the memory.
const MAX_WEIGHTS: usize = 100_000_000;

type Value<'py> = Bound<'py, PyAny>;

/// A keyword that is left out or `None` reads as `None`.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub(crate) fn sweep(&self) -> PyResult<Sweep> {
        let mut sweep = Sweep::default();
        sweep.k = self.list("k")?;
        sweep.prior = self.read("prior", prior)?;
        sweep.weights = self
            .text("weights", "the name or the number of a column")?
            .and_then(|column| column.parse().ok());
        sweep.channel = self.choices()?;
        sweep.snr = self.list("snr")?;
        sweep.erasure = self.list("erasure")?;
        sweep.p = self.list("p")?;
        sweep.capacity = self.list("capacity")?;
        sweep.epsilon = self.list("epsilon")?.unwrap_or(sweep.epsilon);
        Ok(sweep)
    }

    pub(crate) fn scheme(&self) -> PyResult<Scheme> {
        let mut scheme = Scheme::default();
        scheme.engines = self.choices()?;
        scheme.partition = self.choice()?.unwrap_or(scheme.partition);
        scheme.systematic = !self.flag("no_systematic")?;
        scheme.stops = self.choices()?;
        for option in NumericOption::ALL {
            if let Some(list) = self.list(&option.parameter().name())? {
                option.fill(&mut scheme, list);
            }
        }
        scheme.scramble = self.flag("scramble")?;
        scheme.trust = self.joined("trust", "a number or \"auto\"", |text| {
            parse::trusts(text).map_err(|bad| wrong_value("trust", bad))
        })?;
        scheme.seeds = self.joined("seed", "a whole number", |text| {
            parse::counts(text).map_err(|bad| wrong_value("seed", bad))
        })?;
        scheme.threads = self.count("threads")?;
        Ok(scheme)
    }

    pub(crate) fn flag(&self, name: &str) -> PyResult<bool> {
        let flag = self.read(name, |value| {
            value::plain(value)?.extract().map_err(|_| wrong_type(name, "True or False", value))
        })?;
        Ok(flag.unwrap_or(false))
    }

    pub(crate) fn count(&self, name: &str) -> PyResult<Option<u64>> {
        self.parsed(name, "a whole number", parse::count)
    }

    /// The key of a frame's check.
    pub(crate) fn key(&self) -> PyResult<u64> {
        Ok(self.count("key")?.unwrap_or(0))
    }

    pub(crate) fn number(&self, name: &str) -> PyResult<Option<f64>> {
        self.parsed(name, "a number", parse::number)
    }

    pub(crate) fn duration(&self, name: &str) -> PyResult<Option<f64>> {
        self.parsed(name, "seconds, or a time such as \"10m\"", parse::duration)
    }

    pub(crate) fn shard(&self) -> PyResult<Option<Shard>> {
        self.read("shard", |shard| {
            let text = match shard.extract::<[Value; 2]>() {
                Ok([index, count]) if value::sequence(shard)?.is_some() => {
                    let parts = value::text(&index)?.zip(value::text(&count)?);
                    parts.map(|(index, count)| format!("{index}/{count}"))
                }
                _ => value::text(shard)?,
            };
            let text =
                text.ok_or_else(|| wrong_type("shard", "a pair (3, 8) or \"3/8\"", shard))?;
            parse::shard(&text).map_err(|bad| wrong_value("shard", bad))
        })
    }

    pub(crate) fn path(&self, name: &str) -> PyResult<Option<PathBuf>> {
        self.read(name, |value| path(name, value))
    }

    /// One path or DataFrame, or several.
    pub(crate) fn files(&self) -> PyResult<Vec<Source>> {
        let files = self.read("files", |files| match value::items(files)? {
            Some(items) => {
                items.enumerate().map(|(at, item)| source(format!("files[{at}]"), &item?)).collect()
            }
            None => Ok(vec![source("files".to_owned(), files)?]),
        })?;
        Ok(files.unwrap_or_default())
    }

    pub(crate) fn list(&self, name: &str) -> PyResult<Option<Vec<f64>>> {
        const ALLOWED: &str = "a number, or a list, a range or a flat array of numbers";
        self.read(name, |list| {
            if let Some(text) = value::text(list)? {
                return parse::list(&text).map_err(|bad| wrong_value(name, bad));
            }
            let items = value::items(list)?.ok_or_else(|| wrong_type(name, ALLOWED, list))?;
            value::collect(name, items, MAX_POINTS, "a number", value::real)
        })
    }

    fn choice<T: Choice>(&self) -> PyResult<Option<T>> {
        let word = self.text(&T::PARAMETER.name(), &one_of::<T>())?;
        word.map(|word| T::from_name(&word).map_err(from_study)).transpose()
    }

    fn choices<T: Choice>(&self) -> PyResult<Option<Vec<T>>> {
        self.joined(&T::PARAMETER.name(), &one_of::<T>(), |text| {
            text.split(',').map(|word| T::from_name(word.trim()).map_err(from_study)).collect()
        })
    }

    /// A list of what floats cannot hold, by way of its text on the command line.
    fn joined<T>(
        &self,
        name: &str,
        allowed: &str,
        parse: impl FnOnce(&str) -> PyResult<Vec<T>>,
    ) -> PyResult<Option<Vec<T>>> {
        self.read(name, |list| {
            if let Some(text) = value::text(list)? {
                return parse(&text);
            }
            let refusal = || wrong_type(name, &format!("{allowed}, or a list of these"), list);
            let items = value::items(list)?.ok_or_else(refusal)?;
            let texts = value::collect(name, items, MAX_POINTS, allowed, value::text)?;
            if texts.is_empty() { Ok(Vec::new()) } else { parse(&texts.join(",")) }
        })
    }

    fn parsed<T>(
        &self,
        name: &str,
        allowed: &str,
        parse: fn(&str) -> Result<T, BadValue>,
    ) -> PyResult<Option<T>> {
        let text = self.text(name, allowed)?;
        text.map(|text| parse(&text).map_err(|bad| wrong_value(name, bad))).transpose()
    }

    fn text(&self, name: &str, allowed: &str) -> PyResult<Option<String>> {
        self.read(name, |value| value::text(value)?.ok_or_else(|| wrong_type(name, allowed, value)))
    }

    fn read<T>(
        &self,
        name: &str,
        convert: impl FnOnce(&Value<'py>) -> PyResult<T>,
    ) -> PyResult<Option<T>> {
        self.0.get_item(name)?.filter(|value| !value.is_none()).as_ref().map(convert).transpose()
    }
}

fn one_of<T: Choice>() -> String {
    let names: Vec<_> = T::ALL.iter().map(|choice| choice.name()).collect();
    format!("one of {}", names.join(", "))
}

fn prior(prior: &Value<'_>) -> PyResult<PriorInput> {
    const ALLOWED: &str = "a sequence, a dict or a Series of weights, or a path";
    if let Ok(path) = path("prior", prior) {
        return Ok(PriorInput::File(Source::file(path)));
    }
    let weights = match prior.cast::<PyMapping>() {
        Ok(labelled) => labelled.values()?.into_any(),
        Err(_) => prior.clone(),
    };
    let items = value::sequence(&weights)?.ok_or_else(|| wrong_type("prior", ALLOWED, prior))?;
    value::collect("prior", items, MAX_WEIGHTS, "a number", value::real).map(PriorInput::Weights)
}

/// The file at a path, or a DataFrame as its CSV, which messages call by this `name`.
pub(crate) fn source(name: String, value: &Value<'_>) -> PyResult<Source> {
    if value.is_instance(&value.py().import("pandas")?.getattr("DataFrame")?)? {
        // The index is written too, as `set_index` moves columns there.
        let csv = value.call_method0("to_csv")?.str()?;
        return Ok(Source::text(name, csv.to_string_lossy().into_owned()));
    }
    let refusal = |_| wrong_type(&name, "a path or a DataFrame", value);
    path(&name, value).map(Source::file).map_err(refusal)
}

/// A `str` or a `PathLike`, in which `~` is the home folder, as it is in a shell.
fn path(name: &str, value: &Value<'_>) -> PyResult<PathBuf> {
    let expanded = value.py().import("os.path")?.call_method1("expanduser", (value,));
    expanded.and_then(|path| path.extract()).map_err(|_| wrong_type(name, "a path", value))
}
