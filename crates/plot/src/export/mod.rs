//! PDF and PNG, made from a figure's SVG so that all three show the same.

mod pdf;

use std::path::Path;
use std::sync::Arc;

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::{Database, FaceInfo, ID, Stretch, Style, Weight};
use resvg::usvg::{Font, FontFamily, FontResolver, Group, Node, Options, Tree, roxmltree};

use crate::Error;
use crate::size::{MAX_PIXELS, PIXELS_PER_INCH};

/// The families that the margins allow for. A line that they cannot set is set in any other.
const FAMILIES: [&str; 6] =
    ["Helvetica", "Arial", "Liberation Sans", "Arimo", "Nimbus Sans", "DejaVu Sans"];
/// What journals ask of an image.
const PRINT_DOTS_PER_INCH: f64 = 300.0;
const METRES_PER_INCH: f64 = 0.0254;

/// The format of a figure's file. It needs the feature `export`.
///
/// ```
/// let svg = plot::to_svg(&[plot::Chart { title: "Rate".into(), x: plot::Axis::linear("K", []), panels: vec![] }]);
/// assert!(plot::Format::of_path("rate.pdf")?.convert(&svg)?.starts_with(b"%PDF"));
/// # Ok::<(), plot::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SVG, whose text is left to the fonts of the viewer.
    Svg,
    /// One page of vector graphics, with its fonts embedded.
    Pdf,
    /// An image with the pixels of the SVG, or with 300 per inch if that has a size on paper.
    Png,
}

impl Format {
    /// The format that the extension of `path` names, in any case.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("pdf") => Ok(Self::Pdf),
            Some("png") => Ok(Self::Png),
            _ => Err(Error::Extension(path.display().to_string())),
        }
    }

    /// The file in this format for `svg`, which this crate wrote.
    ///
    /// # Errors
    /// If the machine has no font for the text, if a PNG would be too large, or if `svg` is damaged.
    pub fn convert(self, svg: &str) -> Result<Vec<u8>, Error> {
        match self {
            Self::Svg => Ok(svg.into()),
            Self::Pdf => pdf::write(&read(svg)?.0)
                .ok_or_else(|| unusable("an image, or a font that no PDF takes")),
            Self::Png => read(svg).and_then(|(tree, dots_per_inch)| png(&tree, dots_per_inch)),
        }
    }
}

/// The drawing with its text set, and the dots per inch that its size asks for.
fn read(svg: &str) -> Result<(Tree, f64), Error> {
    let xml = roxmltree::Document::parse(svg).map_err(unusable)?;
    let mut options = Options { fontdb: Arc::new(fonts()?), ..Options::default() };
    options.font_resolver.select_font = Box::new(select_font);
    let mut tree = Tree::from_xmltree(&xml, &options).map_err(unusable)?;
    let missing = missing_characters(tree.root());
    if !missing.is_empty() {
        let marked = with_own_fonts(svg, &missing);
        let xml = roxmltree::Document::parse(&marked).map_err(unusable)?;
        tree = Tree::from_xmltree(&xml, &options).map_err(unusable)?;
    }
    if let Some(&character) = missing_characters(tree.root()).first() {
        return Err(Error::NoGlyph(character));
    }
    let is_on_paper = xml.root_element().attribute("width").is_some_and(|it| it.ends_with("pt"));
    Ok((tree, if is_on_paper { PRINT_DOTS_PER_INCH } else { PIXELS_PER_INCH }))
}

/// `svg` with each of the `missing` characters in a font family that is named by that character.
///
/// usvg fills the gaps in a line from another font only if both fonts make as many glyphs of it,
/// which a ligature such as "ffi" prevents.
fn with_own_fonts(svg: &str, missing: &[char]) -> String {
    let marked = |character: char| match !character.is_ascii() && missing.contains(&character) {
        true => format!(r#"<tspan font-family="'{character}'">{character}</tspan>"#),
        false => character.to_string(),
    };
    svg.chars().map(marked).collect()
}

/// The best font, or for a family of [`with_own_fonts`] the best that has its character.
fn select_font(font: &Font, fonts: &mut Arc<Database>) -> Option<ID> {
    let best = fonts.faces().next()?.id;
    let character = match font.families() {
        [FontFamily::Named(name), ..] => name.parse::<char>().ok(),
        _ => None,
    };
    let having = |it| FontResolver::default_fallback_selector()(it, &[best], fonts);
    character.and_then(having).or(Some(best))
}

/// The machine's fonts, the best first, which is the order in which they are tried.
fn fonts() -> Result<Database, Error> {
    let (mut system, mut ranked) = (Database::new(), Database::new());
    system.load_system_fonts();
    let mut faces: Vec<FaceInfo> = system.faces().cloned().collect();
    // These are fonts of bitmaps, which would leave a gap.
    faces.retain(|face| !face.post_script_name.contains("ColorEmoji"));
    faces.sort_by_cached_key(|face| {
        let is_plain = (face.style, face.weight, face.stretch)
            == (Style::Normal, Weight::NORMAL, Stretch::Normal);
        let named = |family: &&str| face.families.iter().any(|(name, _)| name == family);
        let family = FAMILIES.iter().position(named).unwrap_or(FAMILIES.len());
        let name = face.post_script_name.clone();
        (!is_plain, family, face.monospaced, !name.contains("Sans"), name.len(), name)
    });
    faces.into_iter().for_each(|face| _ = ranked.push_face_info(face));
    if ranked.is_empty() { Err(Error::NoFonts) } else { Ok(ranked) }
}

/// The characters that would show as an empty box, which is glyph 0 of any font.
fn missing_characters(group: &Group) -> Vec<char> {
    let mut missing = Vec::new();
    for node in group.children() {
        match node {
            Node::Group(group) => missing.extend(missing_characters(group)),
            Node::Text(text) => {
                let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
                missing.extend(glyphs.filter(|it| it.id.0 == 0).flat_map(|it| it.text.chars()));
            }
            _ => {}
        }
    }
    missing
}

fn png(tree: &Tree, dots_per_inch: f64) -> Result<Vec<u8>, Error> {
    let sides = [tree.size().width(), tree.size().height()];
    let [width, height] =
        sides.map(|side| (f64::from(side) * dots_per_inch / PIXELS_PER_INCH).round() as u32);
    let fits = f64::from(width) * f64::from(height) <= MAX_PIXELS;
    let image = fits.then(|| Pixmap::new(width, height)).flatten();
    let mut image = image.ok_or(Error::TooManyPixels(width, height))?;
    image.fill(Color::WHITE);
    let scale = Transform::from_scale(width as f32 / sides[0], height as f32 / sides[1]);
    resvg::render(tree, scale, &mut image.as_mut());

    // Some publishers refuse an alpha channel, and the image is opaque.
    let (mut colours, mut file) = (Vec::with_capacity(3 * image.pixels().len()), Vec::new());
    image.data().chunks_exact(4).for_each(|pixel| colours.extend_from_slice(&pixel[..3]));
    let mut encoder = png::Encoder::new(&mut file, width, height);
    let (dots, unit) = ((dots_per_inch / METRES_PER_INCH).round() as u32, png::Unit::Meter);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: dots, yppu: dots, unit }));
    encoder.write_header().and_then(|mut it| it.write_image_data(&colours)).map_err(unusable)?;
    Ok(file)
}

fn unusable(cause: impl std::fmt::Display) -> Error {
    Error::ForeignSvg(format!("a fault: {cause}"))
}
