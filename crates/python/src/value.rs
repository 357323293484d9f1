//! Numbers and collections, in the forms that Python, NumPy and pandas have for them.

use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyByteArray, PyBytes, PyFloat, PyInt, PyMapping, PyString, PyType};

use crate::error::{wrong_type, wrong_value};

type Value<'py> = Bound<'py, PyAny>;

/// The number of dimensions of an array, a NumPy scalar, a Series or a DataFrame.
pub(crate) fn dimensions(value: &Value<'_>) -> Option<usize> {
    value.getattr(pyo3::intern!(value.py(), "ndim")).ok()?.extract().ok()
}

/// Python's own form of a NumPy scalar or of an array of no dimensions. Any other value stays.
pub(crate) fn plain<'py>(value: &Value<'py>) -> PyResult<Value<'py>> {
    let is_plain = value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>();
    if !is_plain && dimensions(value) == Some(0) && value.hasattr("tolist")? {
        return value.call_method0("tolist");
    }
    Ok(value.clone())
}

/// `value` if it is a real number. One that is too large for a float is infinite.
pub(crate) fn real(value: &Value<'_>) -> PyResult<Option<f64>> {
    static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (python, value) = (value.py(), plain(value)?);
    let is_real = value.is_instance_of::<PyFloat>()
        || value.is_instance_of::<PyInt>()
        || value.is_instance(REAL.import(python, "numbers", "Real")?)?;
    if !is_real || value.is_instance_of::<PyBool>() {
        return Ok(None);
    }
    match value.extract::<f64>() {
        Err(error) if error.is_instance_of::<PyOverflowError>(python) => {
            Ok(Some(if value.lt(0)? { f64::NEG_INFINITY } else { f64::INFINITY }))
        }
        number => number.map(Some),
    }
}

/// A number or a string as it would stand on the command line, with every digit.
pub(crate) fn text(value: &Value<'_>) -> PyResult<Option<String>> {
    let value = plain(value)?;
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(Some(text.to_string_lossy().into_owned()));
    }
    let whole = || value.extract::<i128>().ok().map(|whole| whole.to_string());
    Ok(real(&value)?.map(|real| whole().unwrap_or_else(|| format!("{real:?}"))))
}

/// The items of a list, a range, a generator, a Series or an array of one dimension.
pub(crate) fn items<'py>(
    value: &Value<'py>,
) -> PyResult<Option<impl Iterator<Item = PyResult<Value<'py>>> + use<'py>>> {
    // These can be iterated too, but not over what their owner means.
    let misleads = value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyByteArray>()
        || value.cast::<PyMapping>().is_ok();
    let items = match dimensions(value) {
        Some(1) if value.hasattr("tolist")? => value.call_method0("tolist")?.try_iter().ok(),
        None | Some(1) if !misleads => value.try_iter().ok(),
        _ => None,
    };
    // This drops the hint of the length, which a huge range cannot give.
    Ok(items.map(|mut items| std::iter::from_fn(move || items.next())))
}

/// Up to `most` of the `items` of `name`, each of which `read` must find to be what is `allowed`.
pub(crate) fn collect<'py, T>(
    name: &str,
    items: impl Iterator<Item = PyResult<Value<'py>>>,
    most: usize,
    allowed: &str,
    read: fn(&Value<'py>) -> PyResult<Option<T>>,
) -> PyResult<Vec<T>> {
    let one = |(position, item): (usize, PyResult<Value<'py>>)| {
        let item = item?;
        item.py().check_signals()?;
        if position == most {
            return Err(wrong_value(name, format!("a list may have at most {most} values")));
        }
        read(&item)?
            .ok_or_else(|| wrong_type(name, &format!("{allowed} at position {position}"), &item))
    };
    items.enumerate().map(one).collect()
}

/// As [`items`], where their order matters, which rules out a set.
pub(crate) fn sequence<'py>(
    value: &Value<'py>,
) -> PyResult<Option<impl Iterator<Item = PyResult<Value<'py>>> + use<'py>>> {
    static SET: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is_set = value.is_instance(SET.import(value.py(), "collections.abc", "Set")?)?;
    if is_set { Ok(None) } else { items(value) }
}
