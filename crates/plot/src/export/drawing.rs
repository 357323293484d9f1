//! The paths of a figure, read from the few elements that its SVG has.

use std::str::FromStr;

use roxmltree::{Document, Node};
use svgtypes::{
    Color, Length, LengthUnit, NumberListParser, SimplePathSegment, SimplifyingPathParser, ViewBox,
};
use tiny_skia::{Path, PathBuilder, Rect, Transform};

use super::Fonts;
use crate::size::{PIXELS_PER_INCH, POINTS_PER_INCH};
use crate::{Error, Size};

pub(super) struct Drawing {
    pub(super) size: Size,
    /// The width and height of the page in the units of the shapes, with y downwards.
    pub(super) view: [f32; 2],
    /// From the bottom up.
    pub(super) shapes: Vec<Shape>,
}

pub(super) struct Shape {
    pub(super) path: Path,
    pub(super) clip: Option<Rect>,
    pub(super) fill: Option<Color>,
    pub(super) line: Option<Line>,
}

pub(super) struct Line {
    pub(super) colour: Color,
    pub(super) width: f32,
    pub(super) dashes: Vec<f32>,
    pub(super) has_round_joins: bool,
}

impl Drawing {
    pub(super) fn read(svg: &str, fonts: &mut Fonts) -> Result<Self, Error> {
        let document = Document::parse(svg)
            .map_err(|error| Error::ForeignSvg(format!("a fault in its XML: {error}")))?;
        let page = document.root_element();
        let [width, height]: [Length; 2] = [required(page, "width")?, required(page, "height")?];
        let is_on_paper = match (width.unit, height.unit) {
            (LengthUnit::None, LengthUnit::None) => false,
            (LengthUnit::Pt, LengthUnit::Pt) => true,
            _ => return Err(foreign(page, "width")),
        };
        let unit = if is_on_paper { PIXELS_PER_INCH / POINTS_PER_INCH } else { 1.0 };
        let size = Size { pixels: [width.number * unit, height.number * unit], is_on_paper };
        if !size.pixels.iter().all(|side| (1.0..1e9).contains(side)) {
            return Err(foreign(page, "width"));
        }
        let view: ViewBox = required(page, "viewBox")?;
        let mut shapes = Vec::new();
        for node in page.descendants().skip(1).filter(Node::is_element) {
            shapes.extend(Shape::read(node, fonts)?);
        }
        Ok(Self { size, view: [view.w as f32, view.h as f32], shapes })
    }
}

impl Shape {
    /// `None` for an element that only holds others, or has no ink.
    fn read(node: Node, fonts: &mut Fonts) -> Result<Option<Self>, Error> {
        let path = match node.tag_name().name() {
            "g" | "svg" => return Ok(None),
            "path" => path(node, node.attribute("d").unwrap_or_default())?,
            "polyline" => path(node, &format!("M{}", node.attribute("points").unwrap_or("0,0")))?,
            "text" => text(node, fonts)?,
            name => return Err(Error::ForeignSvg(format!("the element <{name}>"))),
        };
        let to_page = to_page(node)?;
        let Some(path) = path.and_then(|path| path.transform(to_page)) else { return Ok(None) };
        let frame =
            node.ancestors().find(|it| it.has_tag_name("svg") && it.parent_element().is_some());
        let clip = frame.map(clip).transpose()?;
        let fill = match node.attribute("fill") {
            None => Some(Color::black()),
            Some(_) => value(node, "fill")?,
        };
        let line = value(node, "stroke")?.map(|colour| Line::read(node, colour)).transpose()?;
        Ok(Some(Self { path, clip, fill, line }))
    }
}

impl Line {
    fn read(node: Node, colour: Color) -> Result<Self, Error> {
        let dashes = NumberListParser::from(node.attribute("stroke-dasharray").unwrap_or_default());
        Ok(Self {
            colour,
            width: value(node, "stroke-width")?.unwrap_or(1.0),
            dashes: dashes.map_while(|dash| Some(dash.ok()? as f32)).collect(),
            has_round_joins: node.attribute("stroke-linejoin") == Some("round"),
        })
    }
}

fn path(node: Node, data: &str) -> Result<Option<Path>, Error> {
    let mut path = PathBuilder::new();
    for segment in SimplifyingPathParser::from(data) {
        match segment.map_err(|_| foreign(node, "outline"))? {
            SimplePathSegment::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            SimplePathSegment::LineTo { x, y } => path.line_to(x as f32, y as f32),
            SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32);
            }
            SimplePathSegment::Quadratic { .. } => return Err(foreign(node, "outline")),
            SimplePathSegment::ClosePath => path.close(),
        }
    }
    Ok(path.finish())
}

fn text(node: Node, fonts: &mut Fonts) -> Result<Option<Path>, Error> {
    let (outline, width) = fonts.outline(node.text().unwrap_or_default())?;
    let [x, y, size]: [f32; 3] =
        [required(node, "x")?, required(node, "y")?, required(node, "font-size")?];
    let before = match node.attribute("text-anchor") {
        Some("middle") => width / 2.0,
        Some("end") => width,
        _ => 0.0,
    };
    let place = Transform::from_row(size, 0.0, 0.0, size, x - before * size, y);
    Ok(outline.and_then(|outline| outline.transform(place)))
}

/// A nested `svg` element shows only what lies within it.
fn clip(frame: Node) -> Result<Rect, Error> {
    let (width, height) = (required(frame, "width")?, required(frame, "height")?);
    let to_page = to_page(frame)?;
    let clip = Rect::from_xywh(0.0, 0.0, width, height).and_then(|it| it.transform(to_page));
    clip.ok_or_else(|| foreign(frame, "width"))
}

fn to_page(node: Node) -> Result<Transform, Error> {
    node.ancestors().try_fold(Transform::identity(), |inner, node| {
        let svgtypes::Transform { a, b, c, d, e, f } =
            value(node, "transform")?.unwrap_or_default();
        let [a, b, c, d, e, f] = [a, b, c, d, e, f].map(|it| it as f32);
        Ok(inner.post_concat(Transform::from_row(a, b, c, d, e, f)))
    })
}

fn value<T: FromStr>(node: Node, name: &str) -> Result<Option<T>, Error> {
    let text = node.attribute(name).filter(|&text| text != "none");
    text.map(|text| text.parse().map_err(|_| foreign(node, name))).transpose()
}

fn required<T: FromStr>(node: Node, name: &str) -> Result<T, Error> {
    value(node, name)?.ok_or_else(|| foreign(node, name))
}

fn foreign(node: Node, part: &str) -> Error {
    Error::ForeignSvg(format!("a <{}> with no usable {part}", node.tag_name().name()))
}
