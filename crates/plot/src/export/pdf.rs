//! A drawing as a PDF of one page.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Pdf, Rect, Ref};
use svgtypes::Color;
use tiny_skia::{Path, PathSegment, Point};

use super::drawing::{Drawing, Shape};
use crate::size::{PIXELS_PER_INCH, POINTS_PER_INCH};

pub(super) fn write(drawing: &Drawing) -> Vec<u8> {
    let [width, height] =
        drawing.size.pixels.map(|side| (side * POINTS_PER_INCH / PIXELS_PER_INCH) as f32);
    let mut content = Content::new();
    content.transform([width / drawing.view[0], 0.0, 0.0, -height / drawing.view[1], 0.0, height]);
    drawing.shapes.iter().for_each(|shape| paint(&mut content, shape));
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    let stream = encoder.write_all(&content.finish()).and_then(|()| encoder.finish());

    let [catalog, pages, page, contents] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    // pdfTeX warns of a figure whose version is above that of its document.
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let sheet = Rect::new(0.0, 0.0, width, height);
    pdf.page(page).parent(pages).media_box(sheet).contents(contents).resources();
    pdf.stream(contents, &stream.expect("memory takes any write")).filter(Filter::FlateDecode);
    pdf.finish()
}

fn paint(content: &mut Content, Shape { path, clip, fill, line }: &Shape) {
    content.save_state();
    if let Some(clip) = clip {
        content.rect(clip.x(), clip.y(), clip.width(), clip.height()).clip_nonzero().end_path();
    }
    if let Some([red, green, blue]) = fill.map(shares) {
        content.set_fill_rgb(red, green, blue);
    }
    if let Some(line) = line {
        let [red, green, blue] = shares(line.colour);
        content.set_stroke_rgb(red, green, blue).set_line_width(line.width);
        content.set_dash_pattern(line.dashes.iter().copied(), 0.0);
        if line.has_round_joins {
            content.set_line_join(LineJoinStyle::RoundJoin);
        }
    }
    trace(content, path);
    match (fill, line) {
        (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
        (Some(_), None) => content.fill_nonzero(),
        (None, Some(_)) => content.stroke(),
        (None, None) => content.end_path(),
    };
    content.restore_state();
}

fn trace(content: &mut Content, path: &Path) {
    // More digits would double the file, and no printer would show them.
    let short = |value: f32| (value * 100.0).round() / 100.0;
    let curve = |content: &mut Content, points: [Point; 3]| {
        let [[x1, y1], [x2, y2], [x, y]] = points.map(|it| [short(it.x), short(it.y)]);
        content.cubic_to(x1, y1, x2, y2, x, y);
    };
    let mut from = Point::zero();
    for segment in path.segments() {
        match segment {
            PathSegment::MoveTo(to) => _ = content.move_to(short(to.x), short(to.y)),
            PathSegment::LineTo(to) => _ = content.line_to(short(to.x), short(to.y)),
            // PDF has cubic curves only.
            PathSegment::QuadTo(control, to) => {
                let third = |end: f32, control: f32| (end + 2.0 * control) / 3.0;
                let [first, second] = [from, to]
                    .map(|end| Point::from_xy(third(end.x, control.x), third(end.y, control.y)));
                curve(content, [first, second, to]);
            }
            PathSegment::CubicTo(first, second, to) => curve(content, [first, second, to]),
            PathSegment::Close => _ = content.close_path(),
        }
        if let PathSegment::MoveTo(to)
        | PathSegment::LineTo(to)
        | PathSegment::QuadTo(_, to)
        | PathSegment::CubicTo(_, _, to) = segment
        {
            from = to;
        }
    }
}

fn shares(colour: Color) -> [f32; 3] {
    [colour.red, colour.green, colour.blue].map(|part| f32::from(part) / 255.0)
}
