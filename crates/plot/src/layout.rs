//! How large the parts of a figure are. Lengths are in pixels, and each margin is as wide as the
//! text in it needs.

use crate::legend::Legend;
use crate::metrics::{COMPACT, Metrics, ROOMY};
use crate::text::{self, line_height};
use crate::{Axis, Chart, Panel};

/// A frame on a page of no given size.
const FRAME: [f64; 2] = [560.0, 250.0];
/// A legend moves above a frame that it would leave narrower than this.
const LEAST_BESIDE_LEGEND: f64 = 320.0;
/// A narrower cell is [`COMPACT`] even if more would fit, to leave the room to the data.
const LEAST_ROOMY_CELL: f64 = 440.0;
/// From a frame to a legend beside it, and to one above it.
const BESIDE_FRAME: f64 = 14.0;
const ABOVE_FRAME: f64 = 4.0;
/// How far the label of a y tick may reach above its frame.
const HEADROOM: f64 = 11.0;
/// The length of a line of a wrapped y label, which "(bits per symbol)" fills.
const WRAPPED_LABEL: f64 = 106.0;

/// A way to fit the text around the frames.
#[derive(Clone, Copy)]
struct Arrangement {
    metrics: &'static Metrics,
    legends_above: bool,
    /// Whether a y label takes more lines rather than a higher frame.
    wraps_labels: bool,
}

/// The most generous first.
const ARRANGEMENTS: [Arrangement; 6] = [
    Arrangement { metrics: &ROOMY, legends_above: false, wraps_labels: false },
    Arrangement { metrics: &ROOMY, legends_above: true, wraps_labels: false },
    Arrangement { metrics: &COMPACT, legends_above: false, wraps_labels: false },
    Arrangement { metrics: &COMPACT, legends_above: true, wraps_labels: false },
    Arrangement { metrics: &COMPACT, legends_above: false, wraps_labels: true },
    Arrangement { metrics: &COMPACT, legends_above: true, wraps_labels: true },
];

/// Charts in a grid of cells of one width.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    pub(crate) charts: &'a [Chart],
    pub(crate) columns: usize,
    arrangement: Arrangement,
    pub(crate) cell_width: f64,
    /// From the edge of a cell to its frames.
    pub(crate) margin: f64,
    pub(crate) frame_width: f64,
    /// A panel's text may need more.
    frame_height: f64,
}

impl<'a> Layout<'a> {
    /// The layout on a page that is as large as it takes.
    pub(crate) fn new(charts: &'a [Chart], columns: usize) -> Self {
        let ([frame_width, frame_height], arrangement) = (FRAME, ARRANGEMENTS[0]);
        let (cell_width, margin) = (0.0, 0.0);
        let mut layout =
            Self { charts, columns, arrangement, cell_width, margin, frame_width, frame_height };
        layout.margin = layout.left_margin();
        let title = |chart: &Chart| text::width(&chart.title, ROOMY.title_text);
        let text_width = most(charts, title).max(layout.x_label_width()) + 2.0 * ROOMY.padding;
        layout.cell_width = text_width.max(layout.margin + frame_width + layout.right_margin());
        layout
    }

    /// The layout that fills `page`, and how much it is magnified to do so. Text grows with a large
    /// page, and shrinks only when no arrangement fits a small one.
    pub(crate) fn fitted(self, page: [f64; 2]) -> (Self, f64) {
        let [width, height] = self.page();
        let mut scale = (page[0] / width).min(page[1] / height).max(1.0);
        loop {
            let room = page.map(|side| side / scale);
            let within = |arrangement| Self { arrangement, ..self }.within(room);
            if let Some(layout) = ARRANGEMENTS.into_iter().find_map(within) {
                return (layout, scale);
            }
            scale *= 0.97;
        }
    }

    fn within(mut self, [width, height]: [f64; 2]) -> Option<Self> {
        let metrics = self.metrics();
        self.cell_width = (width / self.columns as f64).floor();
        self.margin = self.left_margin();
        self.frame_width = self.cell_width - self.margin - self.right_margin();
        let least = match self.arrangement.legends_above {
            true => metrics.least_frame[0],
            false => LEAST_BESIDE_LEGEND,
        };
        if self.frame_width < least || *metrics == ROOMY && self.cell_width < LEAST_ROOMY_CELL {
            return None;
        }
        let title = |chart| most(self.title(chart), |line| text::width(&line, metrics.title_text));
        let legends = most(self.panels(), |panel| self.legend(panel).width);
        if most(self.charts, title).max(self.x_label_width()).max(legends) > self.text_room() {
            return None;
        }
        self.frame_height = metrics.least_frame[1];
        self.frame_height = most(self.panels(), |panel| self.frame_height(panel));
        let spare = height - self.page()[1];
        let stacked = self.rows().map(|row| most(row, |chart| chart.panels.len() as f64));
        self.frame_height += (spare / stacked.sum::<f64>()).floor();
        (spare >= 0.0).then_some(self)
    }

    pub(crate) fn metrics(&self) -> &'static Metrics {
        self.arrangement.metrics
    }

    pub(crate) fn page(&self) -> [f64; 2] {
        [self.cell_width * self.columns as f64, self.rows().map(|row| self.row_height(row)).sum()]
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &'a [Chart]> {
        self.charts.chunks(self.columns)
    }

    fn panels(&self) -> impl Iterator<Item = &'a Panel> {
        self.charts.iter().flat_map(|chart| &chart.panels)
    }

    pub(crate) fn row_height(&self, row: &[Chart]) -> f64 {
        let &Metrics { panel_gap, bottom, .. } = self.metrics();
        let panel = |panel: &Panel| self.strip(panel) + self.frame_height(panel) + panel_gap;
        let panels = |chart: &Chart| chart.panels.iter().map(panel).sum::<f64>() - panel_gap;
        most(row, |chart| self.top_margin(chart) + panels(chart) + bottom)
    }

    pub(crate) fn frame_height(&self, panel: &Panel) -> f64 {
        let metrics = self.metrics();
        let rows = if self.arrangement.legends_above { 0 } else { panel.legend().count() };
        let label = most(self.y_label(panel), |line| text::width(&line, metrics.label_text));
        self.frame_height.max(metrics.legend_row * rows as f64).max(label)
    }

    /// The lines of the title.
    pub(crate) fn title(&self, chart: &Chart) -> Vec<String> {
        text::wrapped(&chart.title, self.metrics().title_text, self.text_room())
    }

    pub(crate) fn top_margin(&self, chart: &Chart) -> f64 {
        let &Metrics { padding, title_text, title_gap, .. } = self.metrics();
        match self.title(chart).len() {
            0 => padding,
            lines => {
                let further = (lines - 1) as f64 * line_height(title_text);
                padding + title_text - 1.0 + further + title_gap
            }
        }
    }

    /// The lines of the label of the y axis.
    pub(crate) fn y_label(&self, panel: &Panel) -> Vec<String> {
        let metrics = self.metrics();
        let room = if self.arrangement.wraps_labels { WRAPPED_LABEL } else { f64::MAX };
        text::wrapped(&panel.y.label, metrics.label_text, room)
    }

    /// The height that a panel needs above its frame.
    pub(crate) fn strip(&self, panel: &Panel) -> f64 {
        let (metrics, legend) = (self.metrics(), self.legend(panel));
        if !self.arrangement.legends_above || legend.rows == 0 {
            return (HEADROOM - metrics.padding).max(0.0);
        }
        let gap = if self.legend_start(&legend) < 0.0 { HEADROOM } else { ABOVE_FRAME };
        metrics.legend_row * legend.rows as f64 + gap
    }

    /// Where each entry of the legend starts, from the top left of the frame.
    pub(crate) fn entries(&self, panel: &Panel) -> Vec<[f64; 2]> {
        let legend = self.legend(panel);
        let left = self.legend_start(&legend);
        let top = if self.arrangement.legends_above { -self.strip(panel) } else { 0.0 };
        let place = |&(row, start): &(usize, f64)| {
            [left + start, top + self.metrics().legend_row * (row as f64 + 0.5)]
        };
        legend.places.iter().map(place).collect()
    }

    fn legend(&self, panel: &Panel) -> Legend {
        let room = if self.arrangement.legends_above { self.text_room() } else { 0.0 };
        Legend::new(panel, self.metrics(), room)
    }

    /// A legend above its frame starts with it, or as far to the left as it must.
    fn legend_start(&self, legend: &Legend) -> f64 {
        if self.arrangement.legends_above {
            (self.cell_width - self.metrics().padding - self.margin - legend.width).min(0.0)
        } else {
            self.frame_width + BESIDE_FRAME
        }
    }

    /// Where `label` is centred: over the frames, or as near to that as its cell allows.
    pub(crate) fn centre(&self, label: &str, size: f64) -> f64 {
        let reach = text::width(label, size) / 2.0 + self.metrics().padding;
        (self.margin + self.frame_width / 2.0).min(self.cell_width - reach).max(reach)
    }

    /// The width that a line of text may take.
    fn text_room(&self) -> f64 {
        self.cell_width - 2.0 * self.metrics().padding
    }

    fn x_label_width(&self) -> f64 {
        most(self.charts, |chart| text::width(&chart.x.label, self.metrics().label_text))
    }

    fn left_margin(&self) -> f64 {
        let metrics = self.metrics();
        let further_lines = most(self.panels(), |it| self.y_label(it).len() as f64 - 1.0);
        let label = metrics.y_ticks + further_lines * line_height(metrics.label_text);
        let ticks = most(self.panels(), |panel| self.widest_tick(&panel.y));
        (label + ticks + metrics.tick_gap).max(self.overhang())
    }

    fn right_margin(&self) -> f64 {
        if self.arrangement.legends_above {
            return self.overhang();
        }
        let legend = most(self.panels(), |panel| self.legend(panel).width);
        self.overhang().max(BESIDE_FRAME + legend + self.metrics().padding)
    }

    /// How far the label of a tick may reach past each side of the frames.
    fn overhang(&self) -> f64 {
        most(self.charts, |chart| self.widest_tick(&chart.x) / 2.0 + self.metrics().tick_gap)
    }

    fn widest_tick(&self, axis: &Axis) -> f64 {
        let labels = axis.ticks().into_iter().filter_map(|(_, label)| label);
        most(labels, |label| text::width(&label, self.metrics().tick_text))
    }
}

/// The greatest size of the `items`, in whole pixels.
fn most<T>(items: impl IntoIterator<Item = T>, size: impl Fn(T) -> f64) -> f64 {
    items.into_iter().map(size).fold(0.0, f64::max).ceil()
}
