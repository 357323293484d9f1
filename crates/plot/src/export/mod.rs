//! PDF and PNG, made from a figure's SVG so that all three show the same.
//!
//! The SVG becomes a [`Drawing`], which is a list of paths. Text is among them, as the outlines of
//! one of the machine's fonts.

mod drawing;
mod fonts;
mod pdf;
mod raster;
#[cfg(test)]
mod tests;

use std::path::Path;

use self::drawing::Drawing;
use self::fonts::Fonts;
use crate::Error;

/// The format of a figure's file. It needs the feature `export`.
///
/// ```
/// use plot::{Axes, Format, Table};
///
/// let mut table = Table::new();
/// table.push_row([("k", 32.0), ("p", 0.11), ("epsilon", 1e-3), ("length", 67.0)]);
/// let figure = plot::figure(&table, &Axes::default())?.with_size("7x5in".parse()?);
/// let bytes = Format::of_path("rate.pdf")?.convert(&figure.to_svg())?;
/// assert!(bytes.starts_with(b"%PDF"));
/// # Ok::<(), plot::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SVG, whose text is left to the fonts of the viewer.
    Svg,
    /// One page of vector graphics, with its text as outlines.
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
    /// If the machine has no font for the text, if a PNG would be too large, or if `svg` has what no
    /// figure has.
    pub fn convert(self, svg: &str) -> Result<Vec<u8>, Error> {
        let drawing = || Drawing::read(svg, &mut Fonts::of_system()?);
        match self {
            Self::Svg => Ok(svg.into()),
            Self::Pdf => Ok(pdf::write(&drawing()?)),
            Self::Png => raster::write(&drawing()?),
        }
    }
}
