//! One value of a row, in each output format.

/// Named cells, in the order of their columns.
pub(crate) type Row = Vec<(&'static str, Cell)>;

/// CSV and JSON give every digit of a number. The variant says how a table shortens it.
#[derive(Clone, Debug)]
pub(crate) enum Cell {
    Empty,
    /// Text with no comma, quote or line break, so that CSV needs no quoting.
    Text(String),
    Count(u64),
    /// Five significant digits.
    Short(f64),
    /// This many decimals.
    Fixed(f64, usize),
    /// Like 4.01e-4.
    Scientific(f64),
}

impl Cell {
    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub(crate) fn optional<T>(value: Option<T>, cell: impl FnOnce(T) -> Self) -> Self {
        value.map_or(Self::Empty, cell)
    }

    /// Bits a symbol, if any symbols are sent.
    pub(crate) fn rate(bits: f64, length: f64) -> Self {
        let cell = |rate| if rate < 0.01 { Self::Scientific(rate) } else { Self::Fixed(rate, 5) };
        Self::optional((length > 0.0).then(|| bits / length), cell)
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Empty | Self::Text(_) => None,
            Self::Count(count) => Some(count as f64),
            Self::Short(value) | Self::Fixed(value, _) | Self::Scientific(value) => Some(value),
        }
    }

    pub(crate) fn csv(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Count(count) => count.to_string(),
            _ => self.number().map(|value| format!("{value:?}")).unwrap_or_default(),
        }
    }

    pub(super) fn json(&self) -> serde_json::Value {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Count(count) => (*count).into(),
            _ => self.number().into(),
        }
    }

    pub(super) fn table(&self) -> String {
        match *self {
            Self::Empty => "-".to_owned(),
            Self::Text(_) | Self::Count(_) => self.csv(),
            Self::Short(value) => short(value),
            Self::Fixed(value, decimals) => format!("{value:.decimals$}"),
            Self::Scientific(value) => format!("{value:.2e}"),
        }
    }
}

/// `value` to five significant digits, with no trailing zeros.
pub(crate) fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    if rounded == 0.0 || rounded.abs() >= 1e-3 {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

pub(crate) fn csv_header(row: &Row) -> String {
    row.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(",") + "\n"
}

pub(crate) fn csv_line(row: &Row) -> String {
    row.iter().map(|(_, cell)| cell.csv()).collect::<Vec<_>>().join(",") + "\n"
}
