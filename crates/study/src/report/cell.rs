//! One value of a row.

use std::fmt;

/// One value of a row. It displays as in CSV, with every digit.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// The column does not apply to this row.
    Empty,
    /// In the rows of a task it has no comma, quote or line break, so that CSV needs no quoting.
    Text(String),
    /// A whole number.
    Count(u64),
    /// Any other number, and how to shorten it for a reader.
    Real(f64, Notation),
}

/// How [`Cell::rounded`] shortens a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// As [`short`] does.
    Short,
    /// To this many decimals.
    Fixed(u8),
    /// Like 4.01e-4.
    Scientific,
}

impl Cell {
    /// The value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Empty | Self::Text(_) => None,
            Self::Count(count) => Some(count as f64),
            Self::Real(value, _) => Some(value),
        }
    }

    /// The value with the digits that a person needs, or `-`.
    pub fn rounded(&self) -> String {
        match *self {
            Self::Empty => "-".to_owned(),
            Self::Text(_) | Self::Count(_) => self.to_string(),
            Self::Real(value, Notation::Short) => short(value),
            Self::Real(value, Notation::Fixed(decimals)) => format!("{value:.*}", decimals.into()),
            Self::Real(value, Notation::Scientific) => format!("{value:.2e}"),
        }
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub(crate) fn count(value: impl Into<Option<u64>>) -> Self {
        value.into().map_or(Self::Empty, Self::Count)
    }

    pub(crate) fn short(value: impl Into<Option<f64>>) -> Self {
        Self::real(value.into(), Notation::Short)
    }

    pub(crate) fn fixed(value: impl Into<Option<f64>>, decimals: u8) -> Self {
        Self::real(value.into(), Notation::Fixed(decimals))
    }

    pub(crate) fn scientific(value: impl Into<Option<f64>>) -> Self {
        Self::real(value.into(), Notation::Scientific)
    }

    /// K, or the entropy of a prior.
    pub(crate) fn bits(bits: f64) -> Self {
        crate::parse::whole(bits).map_or(Self::short(bits), Self::Count)
    }

    /// Bits a symbol, if any symbols are sent.
    pub(crate) fn rate(bits: f64, length: f64) -> Self {
        match (length > 0.0).then(|| bits / length) {
            Some(rate) if rate < 0.01 => Self::scientific(rate),
            rate => Self::fixed(rate, 5),
        }
    }

    fn real(value: Option<f64>, notation: Notation) -> Self {
        value.map_or(Self::Empty, |value| Self::Real(value, notation))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => formatter.write_str(text),
            Self::Count(count) => write!(formatter, "{count}"),
            Self::Real(value, _) => write!(formatter, "{value:?}"),
        }
    }
}

/// `value` to five significant digits, with no trailing zeros.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    if rounded == 0.0 || rounded.abs() >= 1e-3 {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
