//! Puts the series of a chart and their bounds into panels.

use super::bound_curves::{BoundCurves, Room};
use super::grouping::{Family, Run};
use super::quantity::Mark;
use super::{Axes, Look, Names, Quantity, Sample, Setting};
use crate::axis::extent;
use crate::chart::Point;
use crate::{Axis, Panel, Series, Style, formula, overlay};

/// What the panels of a chart share.
pub(super) struct Scene<'a> {
    pub(super) title: String,
    pub(super) axis: Axis,
    families: &'a [Family<'a>],
    bounds: Vec<BoundCurves<'a>>,
    names: &'a Names,
    /// The settings in the labels.
    telling: Vec<Setting>,
    x: Quantity<'a>,
    room: Room,
    /// Whether the rows of bounds hold rates.
    of_rates: bool,
}

impl<'a> Scene<'a> {
    pub(super) fn new(
        families: &'a [Family<'a>],
        names: &'a Names,
        swept: Option<Setting>,
        x: Quantity<'a>,
        overlaid: &[Vec<Series>],
        axes: &Axes,
    ) -> Self {
        let samples = || families.iter().flat_map(Family::samples);
        let of_rates = samples().any(Sample::states_rates);
        let stated = samples().filter(|sample| x.is_of_length() && !sample.is_simulated());
        let of_bounds = stated.flat_map(|sample| {
            let lengths = formula::all().filter_map(|formula| sample.stated_length(&formula));
            let lengths = lengths.chain(sample.row.number("max_length"));
            lengths.filter_map(|length| x.of_length(sample.problem()?.k, length, sample.medium))
        });
        let positions = samples().filter_map(|sample| x.position(sample));
        let theirs = overlaid.iter().flatten().flat_map(|it| &it.points).map(|point| point.x);
        let axis = x.x_axis(positions.chain(of_bounds).chain(theirs).collect(), of_rates);
        let axis = axes.x_look.applied_to(axis);
        let room = match families {
            _ if axes.omits_bounds => Room::Nothing,
            [family] if family.simulated.is_empty() => Room::All,
            [_] => Room::Usual,
            _ => Room::Tightest,
        };
        let varying = names.varying(families);
        let example = samples().find(|it| it.is_simulated()).unwrap_or(families[0].example());
        let title = names.title(example, &varying);
        let telling = Names::telling(families, &varying);
        let bounds = families.iter().map(|it| BoundCurves::new(it, swept, x, &axis)).collect();
        Self { title, axis, families, bounds, names, telling, x, room, of_rates }
    }

    /// `None` if neither a row of this chart nor the `overlaid` series have a value for `y`.
    pub(super) fn panel(&self, y: Quantity, look: &Look, overlaid: &[Series]) -> Option<Panel> {
        let mut series = self.data(y);
        let runs = |it: &Family| it.simulated.len() + usize::from(!it.stated.is_empty());
        series.extend(overlay::styled(overlaid, self.families.iter().map(runs).sum()));
        let measured = series.len();
        let formulas = |bounds: &BoundCurves| bounds.curves(y, &self.axis, self.room);
        series.extend(self.references(self.bounds.iter().map(formulas).collect()));
        let stated = self.families.iter().flat_map(|it| &it.stated).any(|it| y.is_bounded_by(it));
        let leading = if stated { &series[..] } else { &series[..measured] };
        let values: Vec<f64> = self.in_view(leading).iter().map(|point| point.y).collect();
        if values.is_empty() {
            return None;
        }
        let covered = self.covered(y, &values, &series[measured..]);
        let bars = self.in_view(&series[..measured]).into_iter();
        let heights = bars.flat_map(|point| [point.low, point.y, point.high]).chain(covered);
        let axis = look.applied_to(y.y_axis(&values, heights.collect(), self.of_rates));
        // A formula that stays outside the frame needs no line in the legend, unless it is a FER,
        // of which that says something.
        let [low, high] = axis.ends();
        series.retain_mut(|curve| {
            let all = |test: &dyn Fn(f64) -> bool| curve.points.iter().all(|it| test(it.y));
            let (below, above) = (all(&|y| y < low), all(&|y| y > high));
            let is_named = below && !above && y.is_fer() && !curve.label.is_empty();
            if is_named {
                curve.label = format!("{} (far below)", curve.label).replace(") (", ", ");
            }
            is_named || below == above
        });
        Some(Panel::new(axis, series))
    }

    /// The points that lie within the x axis, or all if its limits leave none.
    fn in_view(&self, series: &[Series]) -> Vec<Point> {
        let points = || series.iter().flat_map(|series| &series.points).copied();
        let inside: Vec<Point> = points().filter(|point| self.axis.contains(point.x)).collect();
        if inside.is_empty() { points().collect() } else { inside }
    }

    /// The heights of the formulas that the y axis stretches to. It keeps near the data, as a
    /// formula may run off to 0 or to infinity.
    fn covered(&self, y: Quantity, values: &[f64], formulas: &[Series]) -> Vec<f64> {
        let (least, most) = extent(values.iter().copied());
        let (floor, ceiling) = match y {
            Quantity::Rate => {
                let media =
                    self.families.iter().flat_map(Family::samples).filter_map(|it| it.medium);
                (0.0, 1.1 * media.map(|it| it.capacity).fold(most, f64::max))
            }
            Quantity::Excess => (least.min(0.0) - (0.25 * (most - least)).max(3.0), f64::INFINITY),
            _ if y.is_fer() => (1e-6 * least, 1.0),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        };
        let points = formulas.iter().flat_map(|curve| &curve.points);
        let inside = points.filter(|point| self.axis.contains(point.x)).map(|point| point.y);
        inside.filter(|y| (floor..=ceiling).contains(y)).collect()
    }

    /// With several families, a colour stands for the family and a marker for the scheme.
    fn data(&self, y: Quantity) -> Vec<Series> {
        let (mut curves, mut limits, mut count) = (Vec::new(), Vec::new(), 0);
        for (number, family) in self.families.iter().enumerate() {
            let stated = Some(&family.stated).filter(|_| !y.is_of_length());
            for run in family.simulated.iter().chain(stated) {
                let mut style = Style::measured(count);
                if self.families.len() > 1 {
                    style = style.coloured_like(Style::measured(number));
                }
                let (mut stretches, upper) = self.marks(run, y);
                // A series keeps its style in every panel, even after one that has no values here.
                count += usize::from(!run.is_empty());
                if stretches.is_empty() && upper.is_empty() {
                    continue;
                }
                let mut label = self.names.label(run[0], &self.telling);
                if !run[0].is_simulated() && y.bound().is_some() {
                    label = self.bounds[number].named(&label, y.bound());
                }
                // Upper limits alone still need their name in the legend.
                stretches.resize(stretches.len().max(1), Vec::new());
                for points in stretches {
                    curves.push(Series { label: std::mem::take(&mut label), style, points });
                }
                limits.push(Series::unnamed(style.upper_limit(), upper));
            }
            // Rows of bounds alone have no series to say what their colour stands for.
            let example = family.example();
            if family.simulated.is_empty() && y.is_bounded_by(example) && self.families.len() > 1 {
                let style = Style::reference(6).coloured_like(Style::measured(number));
                curves.push(Series::new(&self.names.label(example, &self.telling), style, []));
            }
        }
        limits.retain(|series| !series.points.is_empty());
        if !limits.is_empty() {
            let style = Style::reference(6).upper_limit();
            limits.push(Series::new("no errors: 95% upper limit", style, []));
        }
        [curves, limits].concat()
    }

    /// The stretches of estimates, and the upper limits that part them.
    fn marks(&self, run: &Run, y: Quantity) -> (Vec<Vec<Point>>, Vec<Point>) {
        let marks: Vec<Mark> =
            run.iter().filter_map(|it| y.mark(it, self.x.position(it)?)).collect();
        let stretches = marks.split(|mark| mark.is_limit).filter(|marks| !marks.is_empty());
        let stretches = stretches.map(|marks| marks.iter().map(|mark| mark.point).collect());
        (stretches.collect(), marks.iter().filter(|it| it.is_limit).map(|it| it.point).collect())
    }

    /// A formula that is the same for every family is drawn once. Any other takes the colour of
    /// each family, and has one line in the legend for its dashes.
    fn references(&self, by_family: Vec<Vec<Series>>) -> Vec<Series> {
        let drawn = by_family.iter().enumerate().flat_map(|(number, curves)| {
            curves.iter().filter(|it| !it.points.is_empty()).map(move |curve| (number, curve))
        });
        let drawn: Vec<(usize, &Series)> = drawn.collect();
        let mut series: Vec<Series> = Vec::new();
        for &(_, first) in &drawn {
            if series.iter().any(|known| known.label == first.label) {
                continue;
            }
            let alike: Vec<_> = drawn.iter().filter(|(_, it)| it.label == first.label).collect();
            if alike.len() == by_family.len()
                && alike.iter().all(|(_, it)| it.points == first.points)
            {
                series.push(first.clone());
                continue;
            }
            let style = first.style.patterned();
            series.push(Series::new(&first.label, style, []));
            series.extend(alike.into_iter().map(|&(number, curve)| {
                Series::unnamed(style.coloured_like(Style::measured(number)), curve.points.clone())
            }));
        }
        series
    }
}
