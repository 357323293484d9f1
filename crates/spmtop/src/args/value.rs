//! The values of flags: lists, names and files.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use study::{BadValue, Choice, Source};

/// The numbers that one flag gives.
#[derive(Clone)]
pub(crate) struct List(pub(super) Vec<f64>);

impl FromStr for List {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        study::parse::list(text).map(Self)
    }
}

impl fmt::Display for List {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: Vec<_> = self.0.iter().map(|value| format!("{value:e}")).collect();
        formatter.write_str(&values.join(","))
    }
}

impl From<List> for Vec<f64> {
    fn from(list: List) -> Self {
        list.0
    }
}

/// Takes the name of a value of `T`, and lists the names in the help.
pub(super) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|value| value.name()))
        .try_map(|name| T::from_name(&name))
}

/// The file at `path`, or stdin for `-`.
pub(crate) fn source(path: PathBuf) -> Source {
    if path.as_os_str() == "-" { Source::stdin() } else { Source::file(path) }
}
