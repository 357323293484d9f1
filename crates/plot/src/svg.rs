//! Writes charts as SVG.

use crate::frame::Frame;
use crate::layout::Layout;
use crate::size::{PIXELS_PER_INCH, POINTS_PER_INCH};
use crate::text::{self, Anchor, EXPONENT, line_height};
use crate::{Chart, Size};

/// An SVG document with the charts in a grid.
pub fn to_svg(charts: &[Chart]) -> String {
    in_grid(charts, None)
}

/// An SVG document with the charts one above the other, for panels that do not share an x axis.
pub fn to_svg_stacked(charts: &[Chart]) -> String {
    document(Layout::new(charts, 1), None)
}

pub(crate) fn in_grid(charts: &[Chart], size: Option<Size>) -> String {
    document(grid(charts), size)
}

/// The size in points of the smallest text that [`in_grid`] may write.
pub(crate) fn smallest_text(charts: &[Chart], size: Size) -> f64 {
    EXPONENT * grid(charts).fitted(size.pixels).1 * POINTS_PER_INCH / PIXELS_PER_INCH
}

fn grid(charts: &[Chart]) -> Layout<'_> {
    Layout::new(charts, (charts.len() as f64).sqrt().ceil().max(1.0) as usize)
}

fn document(layout: Layout, size: Option<Size>) -> String {
    let (layout, scale) = size.map_or((layout, 1.0), |size| layout.fitted(size.pixels));
    let size = size.unwrap_or(Size { pixels: layout.page(), is_on_paper: false });
    let (mut lines, mut top) = (Vec::new(), 0.0);
    for row in layout.rows() {
        for (column, chart) in row.iter().enumerate() {
            draw_chart(&mut lines, &layout, chart, column as f64 * layout.cell_width, top);
        }
        top += layout.row_height(row);
    }
    let [right, bottom] = size.pixels.map(|side| (100.0 * side / scale).round() / 100.0);
    let ([width, height], body) = (size.lengths(), lines.join("\n"));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {right} {bottom}" font-family="Helvetica, Arial, sans-serif">
<path d="M0 0H{right}V{bottom}H0z" fill="white"/>
{body}
</svg>
"#
    )
}

fn draw_chart(lines: &mut Vec<String>, layout: &Layout, chart: &Chart, edge: f64, mut top: f64) {
    let centred = |label: &str, size, y| {
        text::elements([edge + layout.centre(label, size), y], Anchor::Middle, size, label)
    };
    let metrics = layout.metrics();
    top += layout.top_margin(chart);
    let title = layout.title(chart);
    for (index, line) in title.iter().enumerate() {
        let above =
            metrics.title_gap + (title.len() - 1 - index) as f64 * line_height(metrics.title_text);
        lines.push(centred(line, metrics.title_text, top - above));
    }
    for (index, panel) in chart.panels.iter().enumerate() {
        top += layout.strip(panel);
        let (width, height) = (layout.frame_width, layout.frame_height(panel));
        lines.push(format!(r#"<g transform="translate({} {top})">"#, edge + layout.margin));
        for (index, line) in layout.y_label(panel).iter().enumerate() {
            let baseline = metrics.y_label + index as f64 * line_height(metrics.label_text);
            let place = [-height / 2.0, baseline - layout.margin];
            let label = text::elements(place, Anchor::Middle, metrics.label_text, line);
            lines.push(format!(r#"<g transform="rotate(-90)">{label}</g>"#));
        }
        let frame = Frame { lines, metrics, x: &chart.x, panel, width, height };
        frame.draw(index + 1 == chart.panels.len(), layout.entries(panel));
        lines.push("</g>".to_owned());
        top += height + metrics.panel_gap;
    }
    let baseline = top - metrics.panel_gap + metrics.x_label;
    lines.push(centred(&chart.x.label, metrics.label_text, baseline));
}
