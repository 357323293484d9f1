//! How large the parts of a figure are. Lengths are in pixels, and each margin is as wide as the
//! text in it needs.

use crate::frame::{LEGEND_INDENT, TICK_GAP};
use crate::text::{self, LARGE, MEDIUM, SMALL};
use crate::{Axis, Chart, Panel};

/// A frame on a page of no given size.
const FRAME: [f64; 2] = [560.0, 250.0];
/// The least frame, which keeps the labels of a y axis apart.
const LEAST_FRAME: [f64; 2] = [200.0, 150.0];
/// A legend moves above a frame that it would leave narrower than this.
const LEAST_BESIDE_LEGEND: f64 = 320.0;
const LEGEND_ROW: f64 = 20.0;
const LEGEND_GAP: f64 = 14.0;
const TITLE: f64 = 32.0;
const BOTTOM: f64 = 38.0;
pub(crate) const PANEL_GAP: f64 = 20.0;
/// The strip that holds the labels of the y axes.
const Y_LABEL: f64 = 36.0;
const PADDING: f64 = 12.0;

/// Charts in a grid of cells of one width.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    pub(crate) charts: &'a [Chart],
    pub(crate) columns: usize,
    pub(crate) cell_width: f64,
    /// From the edge of a cell to its frames.
    pub(crate) margin: f64,
    pub(crate) frame_width: f64,
    /// A panel's text may need more.
    frame_height: f64,
    legends_above: bool,
}

impl<'a> Layout<'a> {
    /// The layout on a page that is as large as it takes.
    pub(crate) fn new(charts: &'a [Chart], columns: usize) -> Self {
        let [frame_width, frame_height] = FRAME;
        let margin = most(charts, left_margin);
        let (cell_width, legends_above) = (0.0, false);
        let layout =
            Self { charts, columns, cell_width, margin, frame_width, frame_height, legends_above };
        let cell_width = margin + frame_width + layout.right_margin();
        Self { cell_width: cell_width.max(most(charts, centred_width)), ..layout }
    }

    /// The layout that fills `page`, and how much it is magnified to do so. Text grows with a large
    /// page, and shrinks only as far as a small one demands.
    pub(crate) fn fitted(self, page: [f64; 2]) -> (Self, f64) {
        let [width, height] = self.page();
        let mut scale = (page[0] / width).min(page[1] / height).max(1.0);
        loop {
            let room = page.map(|side| side / scale);
            let within = |legends_above| Self { legends_above, ..self }.within(room);
            if let Some(layout) = within(false).or_else(|| within(true)) {
                return (layout, scale);
            }
            scale *= 0.97;
        }
    }

    fn within(mut self, [width, height]: [f64; 2]) -> Option<Self> {
        let panels = || self.charts.iter().flat_map(|chart| &chart.panels);
        self.cell_width = (width / self.columns as f64).floor();
        self.frame_width = self.cell_width - self.margin - self.right_margin();
        let least = match self.legends_above {
            true => most(panels(), entry_width).max(LEAST_FRAME[0]),
            false => LEAST_BESIDE_LEGEND,
        };
        if self.frame_width < least || self.cell_width < most(self.charts, centred_width) {
            return None;
        }
        self.frame_height = LEAST_FRAME[1];
        self.frame_height = most(panels(), |panel| self.frame_height(panel));
        let spare = height - self.page()[1];
        let stacked = self.rows().map(|row| most(row, |chart| chart.panels.len() as f64));
        self.frame_height += (spare / stacked.sum::<f64>()).floor();
        (spare >= 0.0).then_some(self)
    }

    pub(crate) fn page(&self) -> [f64; 2] {
        [self.cell_width * self.columns as f64, self.rows().map(|row| self.row_height(row)).sum()]
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &'a [Chart]> {
        self.charts.chunks(self.columns)
    }

    pub(crate) fn row_height(&self, row: &[Chart]) -> f64 {
        let panel = |panel| self.strip(panel) + self.frame_height(panel) + PANEL_GAP;
        most(row, |chart| top_margin(chart) + chart.panels.iter().map(panel).sum::<f64>() + BOTTOM)
    }

    pub(crate) fn frame_height(&self, panel: &Panel) -> f64 {
        let rows = if self.legends_above { 0 } else { panel.legend().count() };
        let label = text::width(&panel.y.label, MEDIUM).ceil();
        self.frame_height.max(LEGEND_ROW * rows as f64).max(label)
    }

    /// The height that a legend takes above its frame.
    pub(crate) fn strip(&self, panel: &Panel) -> f64 {
        let rows = panel.legend().count().div_ceil(self.legend_columns(panel));
        if self.legends_above && rows > 0 { LEGEND_ROW * rows as f64 + 4.0 } else { 0.0 }
    }

    /// Where each entry of the legend starts, from the top left of the frame.
    pub(crate) fn entries(&self, panel: &Panel) -> Vec<[f64; 2]> {
        let left = if self.legends_above { 0.0 } else { self.frame_width + LEGEND_GAP };
        let (columns, width, strip) =
            (self.legend_columns(panel), entry_width(panel), self.strip(panel));
        let place = |index: usize| {
            let (row, column) = ((index / columns) as f64, (index % columns) as f64);
            [left + column * width, LEGEND_ROW * (row + 0.5) - strip]
        };
        (0..panel.legend().count()).map(place).collect()
    }

    /// Where `label` is centred: over the frames, or as near to that as its cell allows.
    pub(crate) fn centre(&self, label: &str, size: f64) -> f64 {
        let reach = text::width(label, size) / 2.0 + PADDING;
        (self.margin + self.frame_width / 2.0).min(self.cell_width - reach).max(reach)
    }

    fn legend_columns(&self, panel: &Panel) -> usize {
        if self.legends_above {
            (self.frame_width / entry_width(panel)).max(1.0) as usize
        } else {
            1
        }
    }

    fn right_margin(&self) -> f64 {
        let panels = self.charts.iter().flat_map(|chart| &chart.panels);
        let legend = if self.legends_above { 0.0 } else { LEGEND_GAP + most(panels, entry_width) };
        most(self.charts, overhang).max(legend)
    }
}

pub(crate) fn top_margin(chart: &Chart) -> f64 {
    PADDING + if chart.title.is_empty() { 0.0 } else { TITLE }
}

fn left_margin(chart: &Chart) -> f64 {
    let ticks = most(&chart.panels, |panel| widest_tick(&panel.y));
    (Y_LABEL + ticks + TICK_GAP).max(overhang(chart))
}

/// How far the label of a tick may reach past each side of the frames.
fn overhang(chart: &Chart) -> f64 {
    widest_tick(&chart.x) / 2.0 + TICK_GAP
}

fn widest_tick(axis: &Axis) -> f64 {
    most(axis.ticks().into_iter().filter_map(|(_, label)| label), |it| text::width(&it, SMALL))
}

/// The width that the text above and below the panels needs.
fn centred_width(chart: &Chart) -> f64 {
    text::width(&chart.title, LARGE).max(text::width(&chart.x.label, MEDIUM)) + 2.0 * PADDING
}

fn entry_width(panel: &Panel) -> f64 {
    LEGEND_INDENT + most(panel.legend(), |series| text::width(&series.label, SMALL)) + PADDING
}

/// The greatest size of the `items`, in whole pixels.
fn most<T>(items: impl IntoIterator<Item = T>, size: impl Fn(T) -> f64) -> f64 {
    items.into_iter().map(size).fold(0.0, f64::max).ceil()
}
