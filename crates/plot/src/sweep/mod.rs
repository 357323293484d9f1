//! A figure for any sweep. `docs/plots.md` gives the rules.
//!
//! Rows become [`Sample`]s. Those that differ only in the swept option make a series, series with
//! the same bounds make a family, and a few families make a chart.

mod axes;
mod bound_curves;
mod catalog;
mod columns;
mod grouping;
mod naming;
mod overlaid;
mod panel;
mod problem;
mod quantity;
mod sample;
mod setting;
mod swept;
#[cfg(test)]
mod tests;

pub use self::axes::Axes;
use self::axes::Look;
use self::grouping::Family;
use self::naming::Names;
use self::panel::Scene;
use self::quantity::Quantity;
use self::sample::Sample;
use self::setting::Setting;
use crate::{Axis, Chart, Error, Panel, Size, Table, svg};

/// The most charts in a figure.
pub const MAX_CHARTS: usize = 100;

/// Journals ask for text of at least so many points.
const LEAST_TEXT: f64 = 8.0;

/// What [`figure`] drew, and what it left out.
#[derive(Clone, Debug)]
pub struct Figure {
    charts: Vec<Chart>,
    notes: Vec<String>,
    /// So many of the notes are about the rows. One about the size may follow.
    notes_on_rows: usize,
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
        self.with_note_on_size()
    }

    /// Fits the figure to a page of this size.
    #[must_use]
    pub fn with_size(self, size: Size) -> Self {
        Self { size: Some(size), ..self }.with_note_on_size()
    }

    fn with_note_on_size(mut self) -> Self {
        self.notes.truncate(self.notes_on_rows);
        let points = self.size.map(|size| svg::smallest_text(&self.charts, size));
        if let Some(points) = points.filter(|&points| points < LEAST_TEXT) {
            self.notes.push(format!(
                "text shrinks to {points:.1} pt to fit this size; for {LEAST_TEXT} pt, give more room, or fewer panels, no bounds or shorter text"
            ));
        }
        self
    }

    /// The figure as an SVG document.
    pub fn to_svg(&self) -> String {
        svg::in_grid(&self.charts, self.size)
    }

    /// Lines for the user: what is not drawn, how an overlay was read, and whether text is small.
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
    let looks = axes.y_looks(&ys)?;
    let conditions = overlaid::conditions(&samples, swept, x, &ys);
    let overlaid = overlaid::series(&axes.overlays, x, &ys, &conditions, &mut notes)?;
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
        let scene = Scene::new(families, &names, swept, x, &overlaid, axes);
        let panel = |index: usize| scene.panel(ys[index], &looks[index], &overlaid[index]);
        let panels = (0..ys.len()).filter_map(panel).collect();
        Chart { title: scene.title, x: scene.axis, panels }
    };
    let charts: Vec<Chart> =
        groups.iter().map(chart).filter(|chart| !chart.panels.is_empty()).collect();
    if charts.is_empty() {
        return Err(x.no_points(ys[0]));
    }
    Ok(Figure { charts, notes_on_rows: notes.len(), notes, size: None })
}

/// One chart of the rate, perhaps of length − K/C, and of the FER, against the length. It always has
/// those panels, and leaves out a row that cannot be drawn.
pub(crate) fn over_length(table: &Table, with_excess: bool) -> Chart {
    let x = Quantity::Length;
    let mut samples: Vec<Sample> = table.rows().filter_map(|row| Sample::read(row).ok()).collect();
    let swept = settle(&mut samples, Some(x.column()));
    let families = grouping::families(&samples, swept, x).0;
    let names = Names::new(&samples, swept, None);
    let scene = (!families.is_empty())
        .then(|| Scene::new(&families, &names, swept, x, &[], &Axes::default()));
    let panel = |y: Quantity| {
        let drawn = scene.as_ref().and_then(|scene| scene.panel(y, &Look::default(), &[]));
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
