//! A drawing as a PNG.

use png::{ColorType, Encoder, EncodingError, PixelDimensions, Unit};
use tiny_skia::{
    Color, FillRule, LineJoin, Mask, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::drawing::{Drawing, Shape};
use crate::Error;
use crate::size::{MAX_PIXELS, PIXELS_PER_INCH};

/// What journals ask of an image.
const PRINT_DOTS_PER_INCH: f64 = 300.0;
const METRES_PER_INCH: f64 = 0.0254;

pub(super) fn write(drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let density = if drawing.size.is_on_paper { PRINT_DOTS_PER_INCH } else { PIXELS_PER_INCH };
    let [width, height] =
        drawing.size.pixels.map(|side| (side * density / PIXELS_PER_INCH).round() as u32);
    let fits = f64::from(width) * f64::from(height) <= MAX_PIXELS;
    let canvas = fits.then(|| Pixmap::new(width, height).zip(Mask::new(width, height))).flatten();
    let (mut image, mut mask) = canvas.ok_or(Error::TooManyPixels(width, height))?;
    image.fill(Color::WHITE);

    let scale =
        Transform::from_scale(width as f32 / drawing.view[0], height as f32 / drawing.view[1]);
    for shapes in drawing.shapes.chunk_by(|a, b| a.clip == b.clip) {
        let mask = shapes[0].clip.map(|clip| {
            mask.clear();
            mask.fill_path(&PathBuilder::from_rect(clip), FillRule::Winding, false, scale);
            &mask
        });
        shapes.iter().for_each(|shape| paint(&mut image, shape, scale, mask));
    }
    Ok(encode(&image, density).expect("memory takes any image"))
}

fn paint(image: &mut Pixmap, shape: &Shape, scale: Transform, mask: Option<&Mask>) {
    let solid = |colour: svgtypes::Color| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(colour.red, colour.green, colour.blue, u8::MAX);
        paint
    };
    if let Some(colour) = shape.fill {
        image.fill_path(&shape.path, &solid(colour), FillRule::Winding, scale, mask);
    }
    if let Some(line) = &shape.line {
        let stroke = Stroke {
            width: line.width,
            dash: StrokeDash::new(line.dashes.clone(), 0.0),
            line_join: if line.has_round_joins { LineJoin::Round } else { LineJoin::Miter },
            ..Stroke::default()
        };
        image.stroke_path(&shape.path, &solid(line.colour), &stroke, scale, mask);
    }
}

/// Some publishers refuse an alpha channel, and the image is opaque.
fn encode(image: &Pixmap, dots_per_inch: f64) -> Result<Vec<u8>, EncodingError> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, image.width(), image.height());
    let per_metre = (dots_per_inch / METRES_PER_INCH).round() as u32;
    encoder.set_color(ColorType::Rgb);
    let density = PixelDimensions { xppu: per_metre, yppu: per_metre, unit: Unit::Meter };
    encoder.set_pixel_dims(Some(density));
    let mut colours = Vec::with_capacity(3 * image.pixels().len());
    image.data().chunks_exact(4).for_each(|pixel| colours.extend_from_slice(&pixel[..3]));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&colours)?;
    writer.finish()?;
    Ok(file)
}
