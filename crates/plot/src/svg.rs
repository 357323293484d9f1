//! Lays charts out and writes them as SVG. Lengths are in pixels, and each margin is as wide as the
//! text in it needs.

use crate::frame::{self, Frame, LEGEND_INDENT, LEGEND_ROW, TICK_GAP, WIDTH};
use crate::text::{self, LARGE, MEDIUM, SMALL};
use crate::{Chart, Panel};

const PANEL_HEIGHT: f64 = 250.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 38.0;
const PANEL_GAP: f64 = 20.0;
/// The strip that holds the labels of the y axes.
const Y_LABEL: f64 = 36.0;
const PADDING: f64 = 12.0;

/// An SVG document with the charts in a grid.
pub fn to_svg(charts: &[Chart]) -> String {
    grid(charts, (charts.len() as f64).sqrt().ceil().max(1.0) as usize)
}

/// An SVG document with the charts one above the other, for panels that do not share an x axis.
pub fn to_svg_stacked(charts: &[Chart]) -> String {
    grid(charts, 1)
}

fn grid(charts: &[Chart], columns: usize) -> String {
    let most = |charts: &[Chart], size: fn(&Chart) -> f64| {
        charts.iter().map(size).fold(0.0, f64::max).ceil()
    };
    let left = most(charts, left_margin);
    let cell_width = left + WIDTH + most(charts, right_margin);
    let (mut lines, mut bottom) = (Vec::new(), 0.0);
    for row in charts.chunks(columns) {
        for (column, chart) in row.iter().enumerate() {
            draw_chart(&mut lines, chart, column as f64 * cell_width, left, bottom + TOP);
        }
        bottom += most(row, height);
    }
    let (width, body) = (cell_width * columns as f64, lines.join("\n"));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom}" viewBox="0 0 {width} {bottom}" font-family="Helvetica, Arial, sans-serif" font-size="{SMALL}">
<rect width="100%" height="100%" fill="white"/>
{body}
</svg>
"#
    )
}

fn left_margin(chart: &Chart) -> f64 {
    let ticks = chart.panels.iter().flat_map(|panel| panel.y.ticks());
    let widths = ticks.filter_map(|(_, label)| Some(text::width(&label?, SMALL)));
    (Y_LABEL + widths.fold(0.0, f64::max) + TICK_GAP).max(overhang(chart))
}

fn right_margin(chart: &Chart) -> f64 {
    let listed = chart.panels.iter().flat_map(Panel::legend);
    let widths = listed.map(|series| text::width(&series.label, SMALL));
    (LEGEND_INDENT + widths.fold(0.0, f64::max) + PADDING).max(overhang(chart))
}

/// How far the text above and below the panels may reach past each side of them.
fn overhang(chart: &Chart) -> f64 {
    let centred = text::width(&chart.title, LARGE).max(text::width(&chart.x.label, MEDIUM));
    let ticks = frame::x_ticks(&chart.x).into_iter();
    let widths = ticks.filter_map(|(_, label)| Some(text::width(&label?, SMALL)));
    widths.fold(centred - WIDTH, f64::max) / 2.0 + PADDING
}

fn height(chart: &Chart) -> f64 {
    TOP + chart.panels.iter().map(|panel| panel_height(panel) + PANEL_GAP).sum::<f64>() + BOTTOM
}

fn panel_height(panel: &Panel) -> f64 {
    let legend = LEGEND_ROW * panel.legend().count() as f64;
    PANEL_HEIGHT.max(legend).max(text::width(&panel.y.label, MEDIUM).ceil())
}

fn draw_chart(lines: &mut Vec<String>, chart: &Chart, edge: f64, margin: f64, mut top: f64) {
    let centred = |size| format!(r#"text-anchor="middle" font-size="{size}""#);
    let upright = format!(r#"transform="rotate(-90)" {}"#, centred(MEDIUM));
    let (left, centre) = (edge + margin, edge + margin + WIDTH / 2.0);
    lines.push(text::element(centre, top - 18.0, &centred(LARGE), &chart.title));
    for (index, panel) in chart.panels.iter().enumerate() {
        let height = panel_height(panel);
        lines.push(format!(r#"<g transform="translate({left} {top})">"#));
        lines.push(text::element(-height / 2.0, 24.0 - margin, &upright, &panel.y.label));
        Frame { lines, x: &chart.x, panel, height }.draw(index + 1 == chart.panels.len());
        lines.push("</g>".to_owned());
        top += height + PANEL_GAP;
    }
    lines.push(text::element(centre, top + 24.0, &centred(MEDIUM), &chart.x.label));
}
