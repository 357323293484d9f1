//! Our quantities from a sheet's columns: which column holds each, and in what units.

use super::names;
use super::sheet::Sheet;
use crate::Error;
use crate::text::excerpt;

/// Our SNR is 1/σ² and N0 is 2σ², so it exceeds Es/N0 by so many dB.
const ABOVE_ES_N0: f64 = 10.0 * std::f64::consts::LOG10_2;
/// A file's rounding explains a difference of up to so many dB.
const ROUNDING: f64 = 0.2;

/// A value for each row.
pub(super) type Values = Vec<Option<f64>>;

/// A column to draw on the y axis.
pub(super) struct Heights {
    /// What tells it from the others, in a table with a column for each code.
    pub(super) code: Option<String>,
    pub(super) values: Values,
    pub(super) standard_errors: Option<Values>,
}

/// In dB, as is `snr`.
pub(crate) fn eb_n0(snr: f64, rate: f64) -> f64 {
    snr - 10.0 * (2.0 * rate).log10()
}

impl Sheet<'_> {
    /// The one column that holds `name`. For `snr` that is Es/N0 if there is one, whose meaning is
    /// not in doubt.
    pub(super) fn column(&self, name: &str) -> Result<Option<usize>, Error> {
        let is_converted = name == "snr" && !self.named("es_n0").is_empty();
        match self.named(if is_converted { "es_n0" } else { name })[..] {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            _ => Err(self.named_twice(name)),
        }
    }

    /// The values of `name` from its column, or else worked out from others.
    pub(super) fn values(&self, name: &str) -> Result<Option<Values>, Error> {
        match (self.column(name)?, name) {
            (Some(column), _) => self.numbers(column, name).map(Some),
            (None, "rate") => self.combined(["k", "length"], |k, length| k / length),
            (None, "eb_n0") => self.combined(["snr", "rate"], eb_n0),
            (None, _) => Ok(None),
        }
    }

    fn combined(
        &self,
        [first, second]: [&str; 2],
        formula: fn(f64, f64) -> f64,
    ) -> Result<Option<Values>, Error> {
        let Some(first) = self.values(first)? else { return Ok(None) };
        let Some(second) = self.values(second)? else { return Ok(None) };
        let value = |(a, b): (Option<f64>, _)| Some(formula(a?, b?)).filter(|it| it.is_finite());
        Ok(Some(first.into_iter().zip(second).map(value).collect()))
    }

    /// The cells of `column` as values of `name`.
    fn numbers(&self, column: usize, name: &str) -> Result<Values, Error> {
        let heading = &self.headings[column];
        let is_converted = name == "snr" && names::meaning(heading) == "es_n0";
        let is_probability = names::meaning(name).ends_with("fer");
        let mut values = Vec::new();
        for row in &self.rows {
            let value = self.number(row, column)?;
            if is_probability && value.is_some_and(|value| !(0.0..=1.0).contains(&value)) {
                let cell = excerpt(row.text(column).unwrap_or_default());
                let cause = format!("{name} must be from 0 to 1, not {cell}");
                return Err(self.overlay.fault(Some(row.line), cause));
            }
            values.push(if is_converted { value.map(|it| it + ABOVE_ES_N0) } else { value });
        }
        Ok(values)
    }

    /// What there is to draw for `name`: its column, or one for each code, as in `FER polar`.
    pub(super) fn heights(
        &self,
        name: &str,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Heights>, Error> {
        let remark = |column: usize| names::remark(&self.headings[column], name);
        let is_curve = |&column: &usize| !remark(column).is_some_and(names::is_statistic);
        let mut columns: Vec<usize> = self.named(name).into_iter().filter(is_curve).collect();
        if columns.is_empty() {
            let remarked = (0..self.headings.len()).filter(|&column| remark(column).is_some());
            columns = remarked.filter(is_curve).collect();
            if let [column] = columns[..] {
                notes.push(format!("{} is drawn as {name}", excerpt(&self.headings[column])));
            }
        }
        if columns.is_empty() {
            let heights = |values| Heights { code: None, values, standard_errors: None };
            return Ok(self.values(name)?.map(heights).into_iter().collect());
        }
        self.overlay.check_count(columns.iter().map(|&column| &self.headings[column]))?;
        let mut all: Vec<Heights> = Vec::new();
        for &column in &columns {
            let heading = &self.headings[column];
            let code = remark(column).filter(|it| !it.is_empty()).unwrap_or(heading);
            let code = (columns.len() > 1).then(|| code.to_owned());
            let key = |code: &Option<String>| code.as_deref().map(str::to_lowercase);
            if all.iter().any(|other| key(&other.code) == key(&code)) {
                return Err(self.named_twice(name));
            }
            let own = names::key(heading) + "se";
            let own = self.headings.iter().position(|other| names::key(other) == own);
            let standard_errors = match own {
                Some(errors) => Some(self.numbers(errors, "se")?),
                None if code.is_none() => self.values(&format!("{name}_se"))?,
                None => None,
            };
            all.push(Heights { code, values: self.numbers(column, name)?, standard_errors });
        }
        Ok(all)
    }

    /// Says which SNR the sheet's is taken for, and whether its own Eb/N0 agrees.
    pub(super) fn explain_snr(&self, notes: &mut Vec<String>) {
        let Ok(Some(column)) = self.column("snr") else { return };
        let heading = excerpt(&self.headings[column]);
        notes.push(if names::meaning(&heading) == "es_n0" {
            format!("{heading} is taken per real symbol, and raised by 3.01 dB to our SNR of 1/σ²")
        } else {
            format!(
                "{heading} is taken as 1/σ², which is Es/N0 + 3.01 dB; if it is Es/N0 or Eb/N0, name the column so"
            )
        });
        let (Ok(Some(stated)), Ok(Some(implied))) =
            (self.values("eb_n0"), self.combined(["snr", "rate"], eb_n0))
        else {
            return;
        };
        let mut gaps = self.rows.iter().zip(stated.into_iter().zip(implied));
        let contradiction = gaps.find_map(|(row, (stated, implied))| {
            Some((row.line, stated? - implied?)).filter(|(_, gap)| gap.abs() > ROUNDING)
        });
        if let Some((line, gap)) = contradiction {
            let (side, gap) = (if gap > 0.0 { "higher" } else { "lower" }, gap.abs().min(999.0));
            notes.push(format!(
                "eb_n0 and rate in line {line} contradict {heading}, as they put 1/σ² {gap:.2} dB {side}; draw over eb_n0 instead"
            ));
        }
    }

    fn named_twice(&self, name: &str) -> Error {
        let cause = format!("two columns are named {name}, among {}", self.listed());
        self.overlay.fault(None, cause)
    }
}
