//! Makes the series of an overlay, for the axes of one figure.

use super::curves::{Condition, Curve, Disorder};
use super::quantities::{Heights, Values};
use super::sheet::Sheet;
use super::{Overlay, names};
use crate::chart::Point;
use crate::text::literal;
use crate::{Error, Series, Style};

pub(crate) struct Drawing {
    /// One for each y axis.
    pub(crate) layers: Vec<Layer>,
    /// What the user should know of how the file was read.
    pub(crate) notes: Vec<String>,
    /// The file's own, for a refusal.
    pub(crate) headings: String,
}

/// What an overlay adds to one panel.
pub(crate) struct Layer {
    /// One for each label of any layer, with no points if this one has none.
    pub(crate) series: Vec<Series>,
    /// The number of points if no cell were empty.
    pub(crate) rows: usize,
}

impl Overlay {
    /// Each of the columns `ys` against the column `x`, beside rows that have these `conditions`.
    pub(crate) fn draw(
        &self,
        x: &str,
        ys: &[&str],
        conditions: &[Condition],
    ) -> Result<Drawing, Error> {
        let sheet = Sheet::read(self, x)?;
        let mut notes = sheet.notes.clone();
        let positions = sheet.values(x)?.ok_or_else(|| {
            let cause = format!("no header names {x}, the column on the x axis");
            self.fault(None, format!("{cause}; its columns are {}", sheet.listed()))
        })?;
        let heights = ys.iter().map(|y| sheet.heights(y, &mut notes));
        let heights = heights.collect::<Result<Vec<_>, _>>()?;
        let axes = [&[x], ys].concat();
        let curves = self.curves(&sheet, &positions, &axes, conditions, &mut notes)?;

        let mut layers = Vec::new();
        for columns in &heights {
            let pairs = curves.iter().flat_map(|curve| columns.iter().map(move |it| (curve, it)));
            let series = pairs.map(|(curve, heights)| {
                let label = self.label(curve, heights);
                joined(&label, points(curve, &positions, heights), x, &mut notes)
            });
            let rows: usize = curves.iter().map(|curve| curve.rows.len()).sum();
            layers.push(Layer { series: series.collect(), rows: rows * columns.len().max(1) });
        }
        self.align(&mut layers)?;

        let is_derived = axes.contains(&"eb_n0") && sheet.named("eb_n0").is_empty();
        if is_derived || axes.contains(&"snr") || conditions.iter().any(|it| it.column == "snr") {
            sheet.explain_snr(&mut notes);
        }
        if self.is_guessed {
            notes
                .push("read as Windows-1252; if a label is garbled, save the file as UTF-8".into());
        }
        let mut seen = std::collections::HashSet::new();
        notes.retain(|note| seen.insert(note.clone()));
        Ok(Drawing { layers, notes, headings: sheet.listed() })
    }

    fn curves(
        &self,
        sheet: &Sheet,
        positions: &Values,
        axes: &[&str],
        conditions: &[Condition],
        notes: &mut Vec<String>,
    ) -> Result<Vec<Curve>, Error> {
        let mut curves = sheet.by_label()?;
        for condition in conditions {
            curves = curves.into_iter().flat_map(|it| sheet.under(it, condition, notes)).collect();
            let labels: Vec<String> = curves.iter().map(|it| it.details.join(", ")).collect();
            self.check_count(labels.iter())?;
        }
        let is_drawn = |column: &usize| {
            let heading = &sheet.headings[*column];
            axes.iter().any(|axis| {
                names::meaning(heading) == names::meaning(axis)
                    || names::remark(heading, axis).is_some()
            })
        };
        let drawn: Vec<usize> = (0..sheet.headings.len()).filter(is_drawn).collect();
        Ok(curves
            .into_iter()
            .flat_map(|it| sheet.untangled(it, positions, &drawn, notes))
            .collect())
    }

    /// The name of the file stands in for a label, unless the column names a code.
    fn label(&self, curve: &Curve, heights: &Heights) -> String {
        let mut parts: Vec<&str> =
            curve.label.iter().chain(&heights.code).map(|it| &**it).collect();
        if parts.is_empty() {
            parts.push(&self.name);
        }
        parts.extend(curve.details.iter().map(String::as_str));
        literal(&parts.join(", "))
    }

    /// Gives each label the same place in every layer, and so the same style in every panel.
    fn align(&self, layers: &mut [Layer]) -> Result<(), Error> {
        let mut labels: Vec<String> = Vec::new();
        for layer in layers.iter() {
            let own = layer.series.iter().map(|series| series.label.clone());
            let new: Vec<String> = own.filter(|label| !labels.contains(label)).collect();
            labels.extend(new);
        }
        self.check_count(labels.iter())?;
        for layer in layers {
            let mut unplaced = std::mem::take(&mut layer.series);
            for label in &labels {
                layer.series.push(match unplaced.iter().position(|it| it.label == *label) {
                    Some(index) => unplaced.remove(index),
                    None => Series::new(label, Style::measured(0), []),
                });
            }
        }
        Ok(())
    }
}

fn points(curve: &Curve, positions: &Values, heights: &Heights) -> Vec<Point> {
    let point = |&row: &usize| {
        let error = heights.standard_errors.as_ref().and_then(|errors| errors[row]);
        Some(Point::new(positions[row]?, heights.values[row]?, error.unwrap_or(0.0).abs()))
    };
    curve.rows.iter().filter_map(point).collect()
}

/// The series of `points` in the order of `x`. Points that share an x are not joined, as they
/// belong to several curves.
fn joined(label: &str, mut points: Vec<Point>, x: &str, notes: &mut Vec<String>) -> Series {
    let mut style = Style::measured(0);
    let advice = "if they are several curves, add a column label";
    match Disorder::of(&points.iter().map(|point| point.x).collect::<Vec<_>>()) {
        Some(Disorder::Repeats) => {
            style.dashes = None;
            notes.push(format!("{x} repeats in {label}, so its points are not joined; {advice}"));
        }
        Some(Disorder::TurnsBack) => {
            notes.push(format!("{x} turns back in {label}, so its points are sorted; {advice}"));
        }
        None => {}
    }
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    Series { label: label.to_owned(), style, points }
}
