//! A figure for any sweep. `docs/plots.md` gives the rules.
//!
//! Rows become [`Sample`]s. Those that differ only in the swept option make a series, series with
//! the same bounds make a family, and a few families make a chart.

mod bound_curves;
mod catalog;
mod columns;
mod grouping;
mod naming;
mod panel;
mod problem;
mod quantity;
mod sample;
mod setting;
mod swept;
#[cfg(test)]
mod tests;

use self::grouping::Family;
use self::naming::Names;
use self::panel::Scene;
use self::quantity::Quantity;
use self::sample::Sample;
use self::setting::Setting;
use crate::{Axis, Chart, Error, Overlay, Panel, Size, Table, svg};

/// The most charts in a figure.
pub const MAX_CHARTS: usize = 100;

/// The columns to draw, and whose points to draw on them. By default the table decides.
#[derive(Clone, Debug, Default)]
pub struct Axes {
    x: Option<String>,
    y: Vec<String>,
    label: Option<String>,
    overlays: Vec<Overlay>,
}

impl Axes {
    /// Puts `column` on the x axis, in place of the option that the table sweeps.
    #[must_use]
    pub fn x(self, column: &str) -> Self {
        Self { x: Some(column.to_owned()), ..self }
    }

    /// Adds a panel for `column`. The panels asked for replace the default ones.
    #[must_use]
    pub fn y(mut self, column: &str) -> Self {
        self.y.push(column.to_owned());
        self
    }

    /// Names the table's series. If there are several, the options that tell them apart follow.
    #[must_use]
    pub fn label(self, label: &str) -> Self {
        Self { label: Some(label.to_owned()), ..self }
    }

    /// Adds the points of `overlay` to each panel whose column it has.
    #[must_use]
    pub fn overlay(mut self, overlay: Overlay) -> Self {
        self.overlays.push(overlay);
        self
    }
}

/// What [`figure`] drew, and what it left out.
#[derive(Clone, Debug)]
pub struct Figure {
    charts: Vec<Chart>,
    notes: Vec<String>,
    size: Option<Size>,
}

impl Figure {
    /// Puts `title` in place of the options that the series share. Several charts differ in those,
    /// so they keep them after it. An empty title takes no room.
    #[must_use]
    pub fn with_title(mut self, title: &str) -> Self {
        let (title, several) = (title.trim().replace('^', "^^"), self.charts.len() > 1);
        for chart in &mut self.charts {
            match several {
                false => chart.title.clone_from(&title),
                true if title.is_empty() => {}
                true => chart.title = format!("{title}: {}", chart.title),
            }
        }
        self
    }

    /// Fits the figure to a page of this size.
    #[must_use]
    pub fn with_size(self, size: Size) -> Self {
        Self { size: Some(size), ..self }
    }

    /// The figure as an SVG document.
    pub fn to_svg(&self) -> String {
        svg::in_grid(&self.charts, self.size)
    }

    /// A line for each kind of row that is not drawn, to be shown to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Draws the rows of `spmtop simulate`, of `spmtop bounds` or of both, with the bounds that apply.
/// With both axes chosen, any table will do. The crate's README has an example.
///
/// # Errors
/// If a column is missing, a cell is out of range, an overlay does not fit, or there is nothing or
/// too much to draw.
pub fn figure(table: &Table, axes: &Axes) -> Result<Figure, Error> {
    let mut samples = table.rows().map(Sample::read).collect::<Result<Vec<_>, _>>()?;
    columns::check(table, &samples, axes)?;
    // Boosted rows of one `snr` differ in energy, so only Eb/N0 compares them fairly.
    let by_energy = samples.iter().any(Sample::is_boosted).then_some("eb_n0");
    let chosen = axes.x.as_deref().or(by_energy);
    let swept = settle(&mut samples, chosen);
    let x = Quantity::new(chosen.or(swept.map(Setting::column)).unwrap_or("k"));
    let ys = match &axes.y[..] {
        [] => columns::default_panels(table, &samples, swept, x)?,
        columns => columns.iter().map(|column| Quantity::new(column)).collect(),
    };
    let mut notes = columns::missing_values(&samples, x, &ys)?;
    let overlaid = columns::overlaid(axes, x, &ys, &mut notes)?;
    samples.retain(|sample| !sample.is_simulated() || x.position(sample).is_some());

    let (families, repeats) = grouping::families(&samples, swept, x);
    if repeats > 0 {
        notes.push(format!(
            "of several rows for one point only the longest run is drawn, which leaves out {}; merging joins shards",
            columns::rows(repeats)
        ));
    }
    let groups = grouping::charts(families);
    if groups.len() > MAX_CHARTS {
        return Err(Error::TooManyCharts(groups.len()));
    }
    let names = Names::new(&samples, swept, axes.label.as_deref());
    let chart = |families: &Vec<Family>| {
        let scene = Scene::new(families, &names, swept, x, &overlaid);
        let panels = ys.iter().zip(&overlaid).filter_map(|(&y, it)| scene.panel(y, it)).collect();
        Chart { title: scene.title, x: scene.axis, panels }
    };
    let charts: Vec<Chart> =
        groups.iter().map(chart).filter(|chart| !chart.panels.is_empty()).collect();
    if charts.is_empty() {
        return Err(x.no_points(ys[0]));
    }
    Ok(Figure { charts, notes, size: None })
}

/// One chart of the rate, perhaps of length − K/C, and of the FER, against the length. It always has
/// those panels, and leaves out a row that cannot be drawn.
pub(crate) fn over_length(table: &Table, with_excess: bool) -> Chart {
    let x = Quantity::Length;
    let mut samples: Vec<Sample> = table.rows().filter_map(|row| Sample::read(row).ok()).collect();
    let swept = settle(&mut samples, Some(x.column()));
    let families = grouping::families(&samples, swept, x).0;
    let names = Names::new(&samples, swept, None);
    let scene = (!families.is_empty()).then(|| Scene::new(&families, &names, swept, x, &[]));
    let panel = |y: Quantity| {
        let drawn = scene.as_ref().and_then(|scene| scene.panel(y, &[]));
        drawn.unwrap_or_else(|| Panel::linear(&y.label(false), Vec::new()))
    };
    let ys = [Some(Quantity::Rate), with_excess.then_some(Quantity::Excess), Some(Quantity::FER)];
    let panels = ys.into_iter().flatten().map(panel).collect();
    let x = scene.map_or_else(|| Axis::linear(&x.label(false), []), |scene| scene.axis);
    Chart { title: String::new(), x, panels }
}

/// Finds the swept option, and leaves each sample the settings of its series.
fn settle(samples: &mut [Sample], x: Option<&str>) -> Option<Setting> {
    let swept = swept::find(samples, x);
    let settled = swept::settings_along(samples, swept);
    samples.iter_mut().zip(settled).for_each(|(sample, settings)| sample.settings = settings);
    swept
}
