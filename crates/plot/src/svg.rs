//! Lays charts out and writes them as SVG. Lengths are in pixels.

use crate::chart::Point;
use crate::{Axis, Chart, Panel, Series, Style};

const PLOT_WIDTH: f64 = 560.0;
const PLOT_HEIGHT: f64 = 250.0;
const LEFT: f64 = 92.0;
const TOP: f64 = 42.0;
const BOTTOM: f64 = 40.0;
const PANEL_GAP: f64 = 18.0;
const LEGEND_ROW: f64 = 20.0;
/// From the frame to the text of the legend, with the sample line in between.
const LEGEND_INDENT: f64 = 62.0;
/// A generous width for a character of 13-pixel text.
const CHARACTER: f64 = 6.8;
/// A series with more points than this marks only some of them.
const MOST_MARKERS: usize = 24;

/// An SVG document with the charts in a grid.
pub fn to_svg(charts: &[Chart]) -> String {
    let columns = (charts.len() as f64).sqrt().ceil().max(1.0) as usize;
    let cell_width = charts.iter().map(width).fold(0.0, f64::max);
    let cell_height = charts.iter().map(height).fold(0.0, f64::max);
    let (width, height) =
        (cell_width * columns as f64, cell_height * charts.len().div_ceil(columns) as f64);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="Helvetica, Arial, sans-serif" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
    ];
    for (index, chart) in charts.iter().enumerate() {
        let left = (index % columns) as f64 * cell_width + LEFT;
        let top = (index / columns) as f64 * cell_height + TOP;
        draw_chart(&mut lines, chart, left, top);
    }
    lines.join("\n") + "\n</svg>\n"
}

fn width(chart: &Chart) -> f64 {
    let labels = chart
        .panels
        .iter()
        .flat_map(|panel| &panel.series)
        .map(|series| series.label.chars().count());
    LEFT + PLOT_WIDTH + LEGEND_INDENT + CHARACTER * labels.max().unwrap_or(0) as f64 + 8.0
}

fn height(chart: &Chart) -> f64 {
    TOP + chart.panels.iter().map(|panel| panel_height(panel) + PANEL_GAP).sum::<f64>() + BOTTOM
}

fn panel_height(panel: &Panel) -> f64 {
    PLOT_HEIGHT.max(LEGEND_ROW * panel.series.len() as f64)
}

fn draw_chart(lines: &mut Vec<String>, chart: &Chart, left: f64, mut top: f64) {
    let centre = left + PLOT_WIDTH / 2.0;
    lines.push(text(
        centre,
        top - 16.0,
        r#"text-anchor="middle" font-size="15""#,
        &escape(&chart.title),
    ));
    for (index, panel) in chart.panels.iter().enumerate() {
        let height = panel_height(panel);
        lines.push(format!(r#"<g transform="translate({left:.0} {top:.0})">"#));
        let mut frame = Frame { lines, x: &chart.x, y: &panel.y, height };
        frame.draw_axes(index + 1 == chart.panels.len());
        frame.draw_data(&panel.series);
        frame.draw_legend(&panel.series);
        lines.push("</g>".to_owned());
        top += height + PANEL_GAP;
    }
    lines.push(text(
        centre,
        top + 24.0,
        r#"text-anchor="middle" font-size="14""#,
        &escape(&chart.x.label),
    ));
}

/// The plotting area of a panel, with its origin at the top left.
struct Frame<'a> {
    lines: &'a mut Vec<String>,
    x: &'a Axis,
    y: &'a Axis,
    height: f64,
}

impl Frame<'_> {
    fn column(&self, x: f64) -> Option<f64> {
        self.x.fraction(x).map(|fraction| fraction * PLOT_WIDTH)
    }

    fn row(&self, y: f64) -> Option<f64> {
        self.y.fraction(y).map(|fraction| (1.0 - fraction) * self.height)
    }

    fn draw_axes(&mut self, label_x: bool) {
        let height = self.height;
        let (mut grid, mut marks) = (String::new(), String::new());
        for (value, label) in self.x.ticks() {
            let x = self.column(value).unwrap_or(0.0);
            marks += &format!("M{x:.1} {height}v-{}", if label.is_some() { 6 } else { 3 });
            let Some(label) = label else { continue };
            grid += &format!("M{x:.1} 0v{height}");
            self.lines
                .extend(label_x.then(|| text(x, height + 19.0, r#"text-anchor="middle""#, &label)));
        }
        for (value, label) in self.y.ticks() {
            let y = self.row(value).unwrap_or(0.0);
            marks += &format!("M0 {y:.1}h{}", if label.is_some() { 6 } else { 3 });
            let Some(label) = label else { continue };
            grid += &format!("M0 {y:.1}h{PLOT_WIDTH}");
            self.lines.push(text(-7.0, y + 4.5, r#"text-anchor="end""#, &label));
        }
        let upright = r#"transform="rotate(-90)" text-anchor="middle" font-size="14""#;
        self.lines.extend([
            format!(r##"<path d="{grid}" stroke="#e8e8e8"/>"##),
            format!(
                r#"<path d="{marks}M0 0h{PLOT_WIDTH}v{height}H0z" stroke="black" fill="none"/>"#
            ),
            text(-height / 2.0, 24.0 - LEFT, upright, &escape(&self.y.label)),
        ]);
    }

    fn draw_data(&mut self, series: &[Series]) {
        // A nested `svg` element clips what leaves the frame.
        self.lines.push(format!(r#"<svg width="{PLOT_WIDTH}" height="{}">"#, self.height));
        // The series that are listed first end up on top.
        for Series { style, points, .. } in series.iter().rev() {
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
            self.draw_curve(style, &placed, &marked);
        }
        self.lines.push("</svg>".to_owned());
    }

    /// Bars that a marker would cover are left out. One that reaches 0 runs off a logarithmic axis.
    fn error_bar(&self, point: &Point) -> Option<String> {
        let (x, top) = (self.column(point.x)?, self.row(point.y + point.error)?);
        let bottom = self.row(point.y - point.error).unwrap_or(2.0 * self.height);
        (bottom - top >= 6.0).then(|| format!("M{x:.1} {top:.1}m-3 0h6m-3 0V{bottom:.1}m-3 0h6"))
    }

    fn draw_legend(&mut self, series: &[Series]) {
        for (index, Series { label, style, .. }) in series.iter().enumerate() {
            let (x, y) = (PLOT_WIDTH + 14.0, LEGEND_ROW * (index as f64 + 0.5));
            self.draw_curve(style, &[(x, y), (x + 42.0, y)], &[(x + 21.0, y)]);
            self.lines.push(text(PLOT_WIDTH + LEGEND_INDENT, y + 4.5, "", &escape(label)));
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

fn text(x: f64, y: f64, attributes: &str, markup: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, raise(markup))
}

/// Sets what follows a `^` as an exponent.
fn raise(markup: &str) -> String {
    let raised = |(base, power)| format!(r#"{base}<tspan dy="-5" font-size="10">{power}</tspan>"#);
    markup.split_once('^').map_or_else(|| markup.to_owned(), raised)
}

fn escape(plain: &str) -> String {
    plain
        .replace(char::is_control, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
