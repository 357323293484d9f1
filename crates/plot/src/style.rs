//! How a series looks. Any two styles can be told apart in grey.

/// Colours of Okabe and Ito, which readers with a colour deficiency can tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// Marker outlines around the origin: a circle, a square, a triangle, a diamond, a cross, a plus.
const MARKERS: [&str; 6] = [
    "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
    "m-3-3h6v6h-6z",
    "m0-4.2l3.8 6.6h-7.6z",
    "m0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z",
    "m-3.2-3.2l6.4 6.4m0-6.4l-6.4 6.4",
    "m-4 0h8m-4-4v8",
];

/// An arrow that hangs from a bar.
const UPPER_LIMIT: &str = "m-4 0h8m-4 0v11m-3-4l3 4 3-4";

const GREY: &str = "#aaaaaa";

/// The colour and the dashes of each reference curve.
const REFERENCES: [(&str, &str); 13] = [
    ("#000000", "9 4"),
    ("#7b3294", "3 3"),
    ("#8c6d1f", "10 3 2 3"),
    ("#555555", "14 3 2 3 2 3"),
    ("#000000", "1.5 3.5"),
    (GREY, "none"),
    ("#000000", "none"),
    ("#b2182b", "6 3"),
    ("#b2182b", "1.5 2.5"),
    ("#7b3294", "3 3 3 9"),
    ("#8c6d1f", "18 4"),
    ("#01665e", "9 3 9 8"),
    ("#01665e", "2 7"),
];

/// The colour, line and marker of a series.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub(crate) colour: &'static str,
    /// The dash pattern, if the points are joined.
    pub(crate) dashes: Option<&'static str>,
    pub(crate) marker: Option<&'static str>,
    pub(crate) filled: bool,
    /// Spreads the markers of crowded series, so that they do not hide each other.
    pub(crate) phase: usize,
}

impl Style {
    /// The style of the measured series of this number: a solid line with markers.
    pub fn measured(index: usize) -> Self {
        Self {
            colour: COLOURS[(index + index / COLOURS.len()) % COLOURS.len()],
            dashes: Some("none"),
            marker: Some(MARKERS[index % MARKERS.len()]),
            filled: (index + index / MARKERS.len()).is_multiple_of(2),
            phase: index % 3,
        }
    }

    /// The style of the formula of this number: a patterned line.
    pub fn reference(index: usize) -> Self {
        let (colour, dashes) = REFERENCES[index % REFERENCES.len()];
        Self { colour, dashes: Some(dashes), marker: None, filled: false, phase: 0 }
    }

    /// This colour as arrows that point down from their points, with no line between them.
    pub fn upper_limit(self) -> Self {
        Self { dashes: None, marker: Some(UPPER_LIMIT), filled: false, ..self }
    }

    pub(crate) fn is_upper_limit(self) -> bool {
        self.marker == Some(UPPER_LIMIT)
    }

    /// This line with dashes, since a solid one in the colour of a series would pass for its data.
    pub(crate) fn patterned(self) -> Self {
        let dashes = match (self.colour, self.dashes) {
            (GREY, _) => Some("3 8"),
            (_, Some("none")) => Some("16 3 3 3"),
            (_, dashes) => dashes,
        };
        Self { colour: "#000000", dashes, ..self }
    }

    /// This line and marker in the colour of `other`.
    pub(crate) fn coloured_like(self, other: Self) -> Self {
        Self { colour: other.colour, ..self }
    }
}
