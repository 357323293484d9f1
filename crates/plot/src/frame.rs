//! Draws one panel: its grid, its curves and its legend.

use crate::axis::Tick;
use crate::chart::Point;
use crate::metrics::Metrics;
use crate::text::{self, Anchor, RISE};
use crate::{Axis, Panel, Series, Style};

/// A series with more points than this marks only some of them.
const MOST_MARKERS: usize = 24;
/// Points are kept within this many frames, as a renderer dashes the whole of a clipped line.
const REACH: f64 = 100.0;

/// The plotting area of a panel, with its origin at the top left.
pub(crate) struct Frame<'a> {
    pub(crate) lines: &'a mut Vec<String>,
    pub(crate) metrics: &'a Metrics,
    pub(crate) x: &'a Axis,
    pub(crate) panel: &'a Panel,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

/// The ticks of an axis of this `length`, less the labels that would run into the one before. A
/// label takes `room` along the axis.
fn spaced_ticks(axis: &Axis, length: f64, room: impl Fn(&str) -> f64) -> Vec<Tick> {
    let (mut ticks, mut taken) = (axis.ticks(), f64::NEG_INFINITY);
    for (value, label) in &mut ticks {
        let Some(half) = label.as_ref().map(|label| room(label) / 2.0) else { continue };
        let centre = axis.fraction(*value).unwrap_or(0.0) * length;
        if centre - half < taken {
            *label = None;
        } else {
            taken = centre + half;
        }
    }
    ticks
}

impl Frame<'_> {
    /// `entries` has a place for each entry of the legend.
    pub(crate) fn draw(mut self, label_x: bool, entries: Vec<[f64; 2]>) {
        self.draw_axes(label_x);
        self.draw_data();
        self.draw_legend(entries);
    }

    fn column(&self, x: f64) -> Option<f64> {
        self.x.fraction(x).map(|fraction| fraction.clamp(-REACH, REACH) * self.width)
    }

    fn row(&self, y: f64) -> Option<f64> {
        self.panel.y.fraction(y).map(|fraction| (1.0 - fraction.clamp(-REACH, REACH)) * self.height)
    }

    fn draw_axes(&mut self, label_x: bool) {
        let (width, height) = (self.width, self.height);
        let (mut grid, mut marks) = (String::new(), String::new());
        let &Metrics { tick_text: size, tick_gap, x_ticks, .. } = self.metrics;
        let across = |label: &str| text::width(label, size) + tick_gap;
        let upright =
            |label: &str| text::line_height(size) + if label.contains('^') { RISE } else { 0.0 };
        for (value, label) in spaced_ticks(self.x, width, across) {
            let x = self.column(value).unwrap_or(0.0);
            marks += &format!("M{x:.1} {height}v-{}", if label.is_some() { 6 } else { 3 });
            let Some(label) = label else { continue };
            grid += &format!("M{x:.1} 0v{height}");
            if label_x {
                // An exponent must stay under the lowest label of the y axis.
                let y = height + x_ticks + if label.contains('^') { 3.5 } else { 0.0 };
                self.lines.push(text::elements([x, y], Anchor::Middle, size, &label));
            }
        }
        for (value, label) in spaced_ticks(&self.panel.y, height, upright) {
            let y = self.row(value).unwrap_or(0.0);
            marks += &format!("M0 {y:.1}h{}", if label.is_some() { 6 } else { 3 });
            let Some(label) = label else { continue };
            grid += &format!("M0 {y:.1}h{width}");
            let end = [-tick_gap, y + text::drop(size)];
            self.lines.push(text::elements(end, Anchor::End, size, &label));
        }
        self.lines.extend([
            format!(r##"<path d="{grid}" stroke="#e8e8e8"/>"##),
            format!(r#"<path d="{marks}M0 0h{width}v{height}H0z" stroke="black" fill="none"/>"#),
        ]);
    }

    fn draw_data(&mut self) {
        // A nested `svg` element clips what leaves the frame.
        self.lines.push(format!(r#"<svg width="{}" height="{}">"#, self.width, self.height));
        // The series that are listed first end up on top.
        for Series { style, points, .. } in self.panel.series.iter().rev() {
            let placed: Vec<(f64, f64)> = points
                .iter()
                .filter_map(|point| self.column(point.x).zip(self.row(point.y)))
                .collect();
            let stride =
                if style.dashes.is_some() { placed.len().div_ceil(MOST_MARKERS).max(1) } else { 1 };
            let marked: Vec<_> =
                placed.iter().copied().skip(style.phase * stride / 3).step_by(stride).collect();
            let bars: String = points.iter().filter_map(|point| self.error_bar(point)).collect();
            if !bars.is_empty() {
                self.lines.push(format!(r#"<path d="{bars}" stroke="{}"/>"#, style.colour));
            }
            match placed[..] {
                [] => {}
                // A line through one point would not show.
                [(x, y)] if style.marker.is_none() => {
                    self.draw_curve(style, &[(x - 21.0, y), (x + 21.0, y)], &[]);
                }
                _ => self.draw_curve(style, &placed, &marked),
            }
        }
        self.lines.push("</svg>".to_owned());
    }

    /// Bars that a marker would cover are left out. One that reaches 0 runs off a logarithmic axis.
    fn error_bar(&self, point: &Point) -> Option<String> {
        let (x, top) = (self.column(point.x)?, self.row(point.high)?);
        let bottom = self.row(point.low).unwrap_or(2.0 * self.height);
        (bottom - top >= 6.0).then(|| format!("M{x:.1} {top:.1}m-3 0h6m-3 0V{bottom:.1}m-3 0h6"))
    }

    fn draw_legend(&mut self, entries: Vec<[f64; 2]>) {
        let &Metrics { legend_text: size, legend_sample: sample, .. } = self.metrics;
        for (Series { label, style, .. }, [x, y]) in self.panel.legend().zip(entries) {
            // The arrow of an upper limit hangs from its point.
            let lift = if style.is_upper_limit() { 5.0 } else { 0.0 };
            self.draw_curve(style, &[(x, y), (x + sample, y)], &[(x + sample / 2.0, y - lift)]);
            let start = [x + self.metrics.legend_indent(), y + text::drop(size)];
            self.lines.push(text::elements(start, Anchor::Start, size, label));
        }
    }

    fn draw_curve(&mut self, style: &Style, joined: &[(f64, f64)], marked: &[(f64, f64)]) {
        let stroke =
            format!(r#"stroke="{}" stroke-width="1.4" stroke-linejoin="round""#, style.colour);
        if let Some(dashes) = style.dashes {
            let points: Vec<String> =
                joined.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            let points = points.join(" ");
            self.lines.push(format!(
                r#"<polyline points="{points}" {stroke} stroke-dasharray="{dashes}" fill="none"/>"#
            ));
        }
        if let Some(marker) = style.marker {
            let path: String =
                marked.iter().map(|(x, y)| format!("M{x:.1} {y:.1}{marker}")).collect();
            let fill = if style.filled { style.colour } else { "white" };
            self.lines.push(format!(r#"<path d="{path}" {stroke} fill="{fill}"/>"#));
        }
    }
}
