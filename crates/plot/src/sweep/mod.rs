//! A figure for any sweep. `docs/plots.md` gives the rules.
//!
//! Rows become [`Sample`]s. Those that differ only in the swept option make a series, series with
//! the same bounds make a family, and a few families make a chart.

mod bound_curves;
mod grouping;
mod naming;
mod panel;
mod quantity;
mod sample;
mod setting;
#[cfg(test)]
mod tests;

use self::grouping::Family;
use self::naming::Names;
use self::panel::Scene;
use self::quantity::Quantity;
use self::sample::Sample;
use self::setting::Setting;
use crate::{Chart, Error, Size, Table, svg};

/// The most charts in a figure.
pub const MAX_CHARTS: usize = 100;

/// The columns to draw. By default the table decides.
#[derive(Clone, Debug, Default)]
pub struct Axes {
    x: Option<String>,
    y: Vec<String>,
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
/// With both axes chosen, any table will do.
///
/// ```
/// use plot::{Axes, Table};
///
/// let mut table = Table::new();
/// for (p, length) in [(0.01, 36.1), (0.05, 47.2), (0.11, 67.0)] {
///     table.push_row([("k", 32.0), ("p", p), ("epsilon", 1e-3), ("length", length), ("fer", 4e-4)]);
/// }
/// let svg = plot::figure(&table, &Axes::default())?.to_svg();
/// assert!(svg.contains("crossover probability p") && svg.contains("tight converse"));
/// # Ok::<(), plot::Error>(())
/// ```
///
/// # Errors
/// If a column is missing, a cell is out of range, or there is nothing or too much to draw.
pub fn figure(table: &Table, axes: &Axes) -> Result<Figure, Error> {
    let mut samples = table.rows().map(Sample::read).collect::<Result<Vec<_>, _>>()?;
    check_columns(table, &samples, axes)?;
    let swept = grouping::swept(&samples, axes.x.as_deref());
    setting::mark_matched(&mut samples, swept);
    let x = Quantity::new(axes.x.as_deref().or(swept.map(Setting::column)).unwrap_or("k"));
    let ys = match &axes.y[..] {
        [] => default_panels(table, &samples, swept, x)?,
        columns => columns.iter().map(|column| Quantity::new(column)).collect(),
    };
    let mut notes = missing_values(&samples, x, &ys)?;
    samples.retain(|sample| !sample.is_simulated() || x.position(sample).is_some());

    let (families, repeats) = grouping::families(&samples, swept, x);
    if repeats > 0 {
        notes.push(format!(
            "of several rows for one point only the longest run is drawn, which leaves out {}; merging joins shards",
            rows(repeats)
        ));
    }
    let groups = grouping::charts(families);
    if groups.len() > MAX_CHARTS {
        return Err(Error::TooManyCharts(groups.len()));
    }
    let names = Names::new(&samples, swept);
    let chart = |families: &Vec<Family>| {
        let scene = Scene::new(families, &names, swept, x);
        let panels = ys.iter().filter_map(|&y| scene.panel(y)).collect();
        Chart { title: scene.title, x: scene.axis, panels }
    };
    let charts: Vec<Chart> =
        groups.iter().map(chart).filter(|chart| !chart.panels.is_empty()).collect();
    if charts.is_empty() {
        return Err(x.no_points(ys[0]));
    }
    Ok(Figure { charts, notes, size: None })
}

fn check_columns(table: &Table, samples: &[Sample], axes: &Axes) -> Result<(), Error> {
    if samples.is_empty() {
        return Err(Error::NoRows);
    }
    // In a table of bounds, each column is a length or a rate.
    let has_bounds = !samples.iter().all(Sample::is_simulated);
    for column in axes.x.iter().chain(&axes.y) {
        let derived = match column.as_str() {
            "rate" => has_bounds || table.has("k") && table.has("length"),
            "length" => has_bounds,
            _ => false,
        };
        if !table.has(column) && !derived {
            return Err(table.lacks(column));
        }
        table.rows().try_for_each(|row| row.numeric(column).map(drop))?;
    }
    if axes.x.is_none() || axes.y.is_empty() {
        for column in ["k", "p", "epsilon"] {
            if !table.has(column) {
                return Err(table.lacks(column));
            }
            if let Some(row) = table.rows().find(|row| row.numeric(column) == Ok(None)) {
                return Err(row.fault(format!("there is no value for {column}")));
            }
        }
    }
    Ok(())
}

fn default_panels(
    table: &Table,
    samples: &[Sample],
    swept: Option<Setting>,
    x: Quantity,
) -> Result<Vec<Quantity<'static>>, Error> {
    let any = |test: &dyn Fn(&Sample) -> bool| samples.iter().any(test);
    let has = |column| any(&|sample| sample.row.number(column).is_some());
    let waits = any(&|sample| sample.row.number("round_trip") > Some(0.0));
    let of_bounds = !any(&|sample| sample.is_simulated());
    if !of_bounds && !has("length") {
        return Err(if table.has("length") {
            x.no_points(Quantity::Length)
        } else {
            table.lacks("length")
        });
    }
    let as_lengths = of_bounds && !any(&|sample| sample.states_rates());
    let beyond_capacity = swept != Some(Setting::ActualP) && any(&|sample| sample.is_as_designed());
    let panels = [
        (if as_lengths { Quantity::Length } else { Quantity::Rate }, true),
        (Quantity::Excess, beyond_capacity && swept != Some(Setting::MaxLength)),
        (Quantity::Column("rounds"), waits && has("rounds") && swept == Some(Setting::RoundTrip)),
        (Quantity::Column("delay"), waits && has("delay")),
        (Quantity::Column("fer"), has("fer")),
    ];
    Ok(panels.into_iter().filter(|&(y, wanted)| wanted && y != x).map(|(y, _)| y).collect())
}

/// A note for each axis on which some simulated rows have no value.
fn missing_values(samples: &[Sample], x: Quantity, ys: &[Quantity]) -> Result<Vec<String>, Error> {
    let simulated = || samples.iter().filter(|sample| sample.is_simulated());
    let unplaced = simulated().filter(|sample| x.position(sample).is_none()).count();
    let mut missing = vec![(x, unplaced)];
    for &y in ys.iter().filter(|&&y| y != Quantity::Excess) {
        let lacking = simulated().filter(|sample| y.mark(sample, 0.0).is_none()).count();
        let drawn = |sample: &Sample| match sample.is_simulated() {
            true => x.position(sample).and_then(|x| y.mark(sample, x)).is_some(),
            false => y.is_of_length() || y.mark(sample, 0.0).is_some(),
        };
        if !samples.iter().any(drawn) {
            return Err(x.no_points(y));
        }
        missing.push((y, lacking));
    }
    let note = |(quantity, count): (Quantity, usize)| {
        format!("the figure leaves out {} with no value for {}", rows(count), quantity.column())
    };
    Ok(missing.into_iter().filter(|&(_, count)| count > 0).map(note).collect())
}

fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}
