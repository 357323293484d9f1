//! Sorts a sheet's rows into curves: by their label, by the conditions that our rows have, and by
//! whatever else tells apart rows of the same x.

use std::collections::BTreeMap;

use super::sheet::Sheet;
use super::{MOST_SERIES, names};
use crate::Error;
use crate::table::Value;
use crate::text::excerpt;

/// An option that is on no axis, so that points at another value of it do not compare with ours.
pub(crate) struct Condition {
    pub(crate) column: &'static str,
    /// Those of our rows. There is at least one.
    pub(crate) values: Vec<f64>,
    pub(crate) is_in_decibels: bool,
}

impl Condition {
    fn is_met_by(&self, theirs: f64) -> bool {
        let rounding = if self.is_in_decibels { 0.02 } else { 1e-4 * theirs.abs() };
        self.values.iter().any(|ours| (ours - theirs).abs() <= rounding)
    }
}

#[derive(Clone)]
pub(super) struct Curve {
    pub(super) label: Option<String>,
    /// The cells that tell it from others of its label.
    pub(super) details: Vec<String>,
    /// Indices of the sheet's rows, in their order.
    pub(super) rows: Vec<usize>,
}

/// Why the points of a curve may not be joined as they come.
#[derive(Clone, Copy)]
pub(super) enum Disorder {
    Repeats,
    TurnsBack,
}

impl Disorder {
    pub(super) fn of(positions: &[f64]) -> Option<Self> {
        [Self::Repeats, Self::TurnsBack].into_iter().find(|it| it.count(positions.to_vec()) > 0)
    }

    fn count(self, mut positions: Vec<f64>) -> usize {
        match self {
            Self::Repeats => {
                positions.sort_by(f64::total_cmp);
                positions.windows(2).filter(|pair| pair[0] == pair[1]).count()
            }
            Self::TurnsBack => {
                let rises = positions.windows(2).filter(|pair| pair[0] < pair[1]).count();
                rises.min(positions.len().saturating_sub(1) - rises)
            }
        }
    }
}

impl Sheet<'_> {
    /// A curve for each label. With no column `label`, one such as `decoder` does if it varies.
    pub(super) fn by_label(&self) -> Result<Vec<Curve>, Error> {
        let whole =
            Curve { label: None, details: Vec::new(), rows: (0..self.rows.len()).collect() };
        let columns = self.named("label");
        let own = columns.iter().find(|&&it| names::key(&self.headings[it]) == "label");
        let varying = || columns.iter().find(|&&it| self.groups(&whole.rows, it).len() > 1);
        let Some(&column) = own.or_else(varying) else { return Ok(vec![whole]) };
        let mut curves = Vec::new();
        for rows in self.groups(&whole.rows, column) {
            let first = &self.rows[rows[0]];
            let label =
                first.text(column).map(|it| Vec::from_iter(it.split_whitespace()).join(" "));
            if curves.len() == MOST_SERIES {
                let label = excerpt(&label.unwrap_or_default());
                let cause = format!("{label:?} is one label more than {MOST_SERIES}");
                return Err(self.overlay.fault(Some(first.line), cause));
            }
            curves.push(Curve { label, details: Vec::new(), rows });
        }
        Ok(curves)
    }

    /// Keeps the rows of `curve` that meet `condition`, or all if none does, and parts them by it.
    pub(super) fn under(
        &self,
        mut curve: Curve,
        condition: &Condition,
        notes: &mut Vec<String>,
    ) -> Vec<Curve> {
        let name = condition.column;
        let (Ok(Some(column)), Ok(Some(values))) = (self.column(name), self.values(name)) else {
            return vec![curve];
        };
        let is_met = |row: usize| values[row].map(|value| condition.is_met_by(value));
        let any = |outcome| curve.rows.iter().any(|&row| is_met(row) == Some(outcome));
        if any(false) {
            let ours = match condition.values[..] {
                [value] => format!("our {name} of {}", Value::Number(value)),
                _ => format!("any {name} of ours"),
            };
            if any(true) {
                curve.rows.retain(|&row| is_met(row) != Some(false));
                notes.push(format!("points that do not have {ours} are left out"));
            } else {
                let of = curve.label.as_ref().map(|it| format!(" of {}", excerpt(it)));
                notes.push(format!("no point{} has {ours}", of.unwrap_or_default()));
            }
        }
        self.parted(&curve, column, notes)
    }

    /// Parts a curve whose `positions` repeat or turn back, by the columns that end that. If none
    /// do, it stays whole.
    pub(super) fn untangled(
        &self,
        curve: Curve,
        positions: &[Option<f64>],
        drawn: &[usize],
        notes: &mut Vec<String>,
    ) -> Vec<Curve> {
        let along =
            |rows: &[usize]| rows.iter().filter_map(|&row| positions[row]).collect::<Vec<_>>();
        let Some(disorder) = Disorder::of(&along(&curve.rows)) else { return vec![curve] };
        // A measured column has a new value in almost every row, and would part anything.
        let is_setting = |column: &usize| {
            let has_few_values =
                2 * self.groups(&curve.rows, *column).len() <= curve.rows.len() + 2;
            !self.headings[*column].is_empty() && !drawn.contains(column) && has_few_values
        };
        let settings: Vec<usize> = (0..self.headings.len()).filter(is_setting).collect();
        let faults = |parts: &[Curve]| -> usize {
            parts.iter().map(|part| disorder.count(along(&part.rows))).sum()
        };
        let (mut parts, mut reasons) = (vec![curve.clone()], Vec::new());
        while faults(&parts) > 0 {
            let attempt = |&column: &usize| {
                let mut reason = Vec::new();
                let finer = parts.iter().flat_map(|it| self.parted(it, column, &mut reason));
                (finer.collect::<Vec<_>>(), reason)
            };
            let attempts = settings.iter().map(attempt).filter(|(it, _)| it.len() <= MOST_SERIES);
            match attempts.min_by_key(|(finer, _)| (faults(finer), finer.len())) {
                Some((finer, reason)) if faults(&finer) < faults(&parts) => {
                    parts = finer;
                    reasons.extend(reason);
                }
                _ => return vec![curve],
            }
        }
        notes.extend(reasons);
        parts
    }

    /// A curve for each value that the rows of `curve` have in `column`.
    fn parted(&self, curve: &Curve, column: usize, notes: &mut Vec<String>) -> Vec<Curve> {
        let (groups, heading) = (self.groups(&curve.rows, column), &self.headings[column]);
        if groups.len() < 2 {
            return vec![curve.clone()];
        }
        notes.push(format!("each value of {} makes a series", excerpt(heading)));
        let part = |rows: Vec<usize>| {
            let detail = match self.value(&self.rows[rows[0]], column) {
                Value::Empty => format!("no {heading}"),
                Value::Text(text) => text.into(),
                number => format!("{heading} = {number}"),
            };
            let details = curve.details.iter().cloned().chain([detail]).collect();
            Curve { label: curve.label.clone(), details, rows }
        };
        groups.into_iter().map(part).collect()
    }

    /// Those of `rows` that have the same value in `column`, whatever its case. The groups are in
    /// the order of their first rows.
    fn groups(&self, rows: &[usize], column: usize) -> Vec<Vec<usize>> {
        let mut groups = BTreeMap::<Value, Vec<usize>>::new();
        for &row in rows {
            let value = match self.value(&self.rows[row], column) {
                Value::Text(text) => Value::Text(text.to_lowercase().into()),
                value => value,
            };
            groups.entry(value).or_default().push(row);
        }
        let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
        groups.sort();
        groups
    }
}
