//! Brings the overlays into the panels, on the terms of our rows.

use super::catalog::Scale;
use super::columns::rows;
use super::{Quantity, Sample, Setting};
use crate::overlay::Condition;
use crate::{Error, Overlay, Series};

/// For each of `ys`, the series of all the overlays. A series has the same place in every panel.
pub(super) fn series(
    overlays: &[Overlay],
    x: Quantity,
    ys: &[Quantity],
    conditions: &[Condition],
    notes: &mut Vec<String>,
) -> Result<Vec<Vec<Series>>, Error> {
    let mut panels = vec![Vec::new(); ys.len()];
    // No file has a column for length − K/C.
    let is_column = |y: &&Quantity| **y != Quantity::Excess;
    let columns: Vec<&str> = ys.iter().filter(is_column).map(|y| y.column()).collect();
    for overlay in overlays {
        let mut drawing = overlay.draw(x.column(), &columns, conditions)?;
        let (mut is_drawn, mut has_column) = (false, false);
        let open = ys.iter().zip(&mut panels).filter(|(y, _)| is_column(y));
        for ((y, panel), mut layer) in open.zip(drawing.layers) {
            let needs = if y.is_always_logarithmic() { " above 0" } else { "" };
            for series in &mut layer.series {
                series.points.retain(|point| needs.is_empty() || point.y > 0.0);
            }
            let points: usize = layer.series.iter().map(|series| series.points.len()).sum();
            if points < layer.rows {
                let (y, lacking) = (y.column(), rows(layer.rows - points));
                drawing.notes.push(format!("no point with {y}{needs} in {lacking}"));
            }
            has_column |= !layer.series.is_empty();
            is_drawn |= points > 0;
            panel.extend(layer.series);
        }
        if !is_drawn {
            let (x, ys, headings) = (x.column(), columns.join(" or "), drawing.headings);
            let mut cause =
                format!("no row has values for {x} and {ys}; its columns are {headings}");
            if let (false, Some(y)) = (has_column, columns.last()) {
                cause += &format!("; if each gives one code's {y}, name them as in \"{y} polar\"");
            }
            return Err(overlay.fault(None, cause));
        }
        notes.extend(drawing.notes.iter().map(|note| format!("{}: {note}", overlay.file)));
    }
    Ok(panels)
}

/// The options that neither an axis nor the sweep accounts for, each with its values in `samples`.
pub(super) fn conditions(
    samples: &[Sample],
    swept: Option<Setting>,
    x: Quantity,
    ys: &[Quantity],
) -> Vec<Condition> {
    let is_shown = |setting: Setting| {
        let shows = |axis: &Quantity| {
            axis.column() == setting.column() || *axis == Quantity::EbN0 && setting.is_quality()
        };
        shows(&x) || ys.iter().any(shows)
    };
    let condition = |setting: Setting| {
        let values = samples.iter().filter_map(|sample| sample.settings.get(setting).number());
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let is_in_decibels = setting.entry().scale == Scale::Decibels;
        Condition { column: setting.column(), values, is_in_decibels }
    };
    let is_hidden = |it: &Setting| it.stays_along(swept) && !it.is_automatic() && !is_shown(*it);
    Setting::sweepable()
        .filter(is_hidden)
        .map(condition)
        .filter(|it| !it.values.is_empty())
        .collect()
}
