//! The user's choice of a column.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

/// The column that holds the weights. Text parses as a number if it is one, and else as a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightsColumn {
    /// Its header, in any letter case.
    Name(String),
    /// Its position, from 1. A number that is no position, such as 2024, is taken for a header.
    Number(usize),
}

impl FromStr for WeightsColumn {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        let text = text.trim();
        Ok(text.parse().map_or_else(|_| Self::Name(text.to_owned()), Self::Number))
    }
}

impl fmt::Display for WeightsColumn {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
        }
    }
}
