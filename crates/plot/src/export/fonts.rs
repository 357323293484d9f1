//! The machine's fonts, as the outlines of characters.

use std::collections::HashMap;

use fontdb::{Database, FaceInfo, ID, Stretch, Style, Weight};
use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{Face, OutlineBuilder};

use crate::Error;

/// The families that the margins allow for. A character that they lack is taken from any other.
const FAMILIES: [&str; 6] =
    ["Helvetica", "Arial", "Liberation Sans", "Arimo", "Nimbus Sans", "DejaVu Sans"];

pub(super) struct Fonts {
    database: Database,
    /// The best first.
    faces: Vec<ID>,
    glyphs: HashMap<char, Glyph>,
}

/// A character in a font of size 1, with y downwards.
#[derive(Clone)]
struct Glyph {
    outline: Option<Path>,
    advance: f32,
}

impl Fonts {
    pub(super) fn of_system() -> Result<Self, Error> {
        let mut database = Database::new();
        database.load_system_fonts();
        let rank = |face: &&FaceInfo| {
            let is_plain = (face.style, face.weight, face.stretch)
                == (Style::Normal, Weight::NORMAL, Stretch::Normal);
            let named = |family: &&str| face.families.iter().any(|(name, _)| name == family);
            let family = FAMILIES.iter().position(named).unwrap_or(FAMILIES.len());
            let name = face.post_script_name.clone();
            (!is_plain, family, face.monospaced, !name.contains("Sans"), name.len(), name)
        };
        let mut faces: Vec<&FaceInfo> = database.faces().collect();
        faces.sort_by_cached_key(rank);
        let faces: Vec<ID> = faces.iter().map(|face| face.id).collect();
        if faces.is_empty() {
            return Err(Error::NoFonts);
        }
        Ok(Self { database, faces, glyphs: HashMap::new() })
    }

    /// The outline of `text` from the origin, if it has any ink, and its width, at size 1.
    pub(super) fn outline(&mut self, text: &str) -> Result<(Option<Path>, f32), Error> {
        let (mut line, mut width) = (PathBuilder::new(), 0.0);
        for character in text.chars() {
            let Glyph { outline, advance } = self.glyph(character)?;
            let shift = Transform::from_translate(width, 0.0);
            outline.and_then(|it| it.transform(shift)).inspect(|it| line.push_path(it));
            width += advance;
        }
        Ok((line.finish(), width))
    }

    fn glyph(&mut self, character: char) -> Result<Glyph, Error> {
        if !self.glyphs.contains_key(&character) {
            let read = |data: &[u8], index| Glyph::read(&Face::parse(data, index).ok()?, character);
            let found = self.faces.iter().find_map(|&id| self.database.with_face_data(id, read)?);
            self.glyphs.insert(character, found.ok_or(Error::NoGlyph(character))?);
        }
        Ok(self.glyphs[&character].clone())
    }
}

impl Glyph {
    fn read(face: &Face, character: char) -> Option<Self> {
        let (id, unit) = (face.glyph_index(character)?, f32::from(face.units_per_em()).recip());
        let mut pen = Pen(PathBuilder::new());
        // A font of bitmaps has characters, but no outlines.
        if face.outline_glyph(id, &mut pen).is_none() && !character.is_whitespace() {
            return None;
        }
        let outline =
            pen.0.finish().and_then(|it| it.transform(Transform::from_scale(unit, -unit)));
        Some(Self { outline, advance: f32::from(face.glyph_hor_advance(id)?) * unit })
    }
}

struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
