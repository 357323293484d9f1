//! Text: how wide it is at most, and how it is written in SVG.
//!
//! In a label, what follows a `^` is an exponent, and `^^` is the character itself.

/// The size of ticks and legends, of axis labels, and of titles, in pixels.
pub(crate) const SMALL: f64 = 13.0;
pub(crate) const MEDIUM: f64 = 14.0;
pub(crate) const LARGE: f64 = 15.0;
const EXPONENT: f64 = 10.0;

/// Text from a table is cut off after this many characters.
const LONGEST: usize = 80;

/// The advances of the characters from the space to the tilde, in hundredths of the font size: the
/// greater of those in DejaVu Sans and Liberation Sans, which has the widths of Arial and Helvetica.
const ASCII: [u8; 95] = [
    32, 41, 46, 84, 64, 96, 78, 28, 40, 40, 50, 84, 32, 37, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64,
    64, 64, 34, 34, 84, 84, 84, 56, 102, 69, 69, 73, 78, 67, 62, 78, 76, 30, 50, 67, 56, 87, 75,
    79, 67, 79, 73, 67, 62, 74, 69, 99, 69, 67, 69, 40, 34, 40, 84, 56, 50, 62, 64, 55, 64, 62, 36,
    64, 64, 28, 28, 58, 28, 98, 64, 62, 64, 64, 42, 53, 40, 64, 60, 82, 60, 60, 53, 64, 34, 64, 84,
];

/// The point of a label that is placed, in halves of its width.
#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// An upper limit on the width of `label` in either font.
pub(crate) fn width(label: &str, size: f64) -> f64 {
    let (base, exponent) = split(label);
    ems(&base) * size + ems(&exponent) * EXPONENT
}

fn ems(plain: &str) -> f64 {
    let advance = |character| match character {
        ' '..='~' => ASCII[character as usize - ' ' as usize],
        '−' => 84,
        // The widest glyph of Latin-1, Greek and basic Cyrillic, and the widest of all.
        '\u{a0}'..='\u{ff}' | '\u{370}'..='\u{45f}' => 110,
        _ => 174,
    };
    plain.chars().map(|c| f64::from(advance(c)) / 100.0).sum()
}

/// The label that shows `text` from a table as it stands.
pub(crate) fn literal(text: &str) -> String {
    let kept: String = text.chars().take(LONGEST).collect();
    kept.replace('^', "^^") + if kept.len() < text.len() { "…" } else { "" }
}

/// The `text` elements of `label`. An exponent has its own, which starts where the base ends, as
/// some renderers anchor each `tspan` of an element by itself.
pub(crate) fn elements([x, y]: [f64; 2], anchor: Anchor, size: f64, label: &str) -> String {
    let element = |x: f64, y: f64, anchor: Anchor, size: f64, plain: &str| {
        let anchor = ["start", "middle", "end"][anchor as usize];
        let content = escape(plain);
        format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" font-size="{size}">{content}</text>"#
        )
    };
    let (base, exponent) = split(label);
    if exponent.is_empty() {
        return element(x, y, anchor, size, &base);
    }
    let joint = x - width(label, size) * f64::from(anchor as u8) / 2.0 + ems(&base) * size;
    element(joint, y, Anchor::End, size, &base)
        + &element(joint, y - 5.0, Anchor::Start, EXPONENT, &exponent)
}

/// The base and the exponent.
fn split(label: &str) -> (String, String) {
    let (mut base, mut characters) = (String::new(), label.chars().peekable());
    while let Some(character) = characters.next() {
        if character == '^' && characters.next_if_eq(&'^').is_none() {
            break;
        }
        base.push(character);
    }
    (base, characters.collect())
}

fn escape(plain: &str) -> String {
    plain
        .replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
