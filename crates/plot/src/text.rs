//! Text: how wide it is at most, and how it is written in SVG.
//!
//! In a label, what follows a `^` is an exponent, and `^^` is the character itself.

/// The size of an exponent in pixels, which is the smallest text: just over 8 pt.
pub(crate) const EXPONENT: f64 = 10.7;
/// An exponent's baseline is so far above that of its base.
pub(crate) const RISE: f64 = 5.0;
/// The significant digits of a number in a label.
pub(crate) const USUAL_DIGITS: usize = 5;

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

/// From one baseline to the next.
pub(crate) fn line_height(size: f64) -> f64 {
    (1.17 * size).ceil()
}

/// How far a baseline lies below the middle of its digits.
pub(crate) fn drop(size: f64) -> f64 {
    0.35 * size
}

/// `label` in lines of at most `room`, where its words allow. It breaks after a comma or before a
/// bracket if it can, and an empty label has no lines.
pub(crate) fn wrapped(label: &str, size: f64, room: f64) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), label);
    while width(rest, size) > room {
        let spaces = rest.match_indices(' ').map(|(at, _)| at);
        let fitting: Vec<usize> =
            spaces.take_while(|&at| width(&rest[..at], size) <= room).collect();
        let is_natural = |&&at: &&usize| rest[..at].ends_with(',') || rest[at..].starts_with(" (");
        let best = fitting.iter().rfind(is_natural).or(fitting.last());
        let Some(at) = best.copied().or(rest.find(' ')) else { break };
        lines.push(rest[..at].to_owned());
        rest = &rest[at + 1..];
    }
    if !rest.is_empty() {
        lines.push(rest.to_owned());
    }
    lines
}

/// As much of `text` from a table as a label or a message shows.
pub(crate) fn excerpt(text: &str) -> String {
    let kept: String = text.chars().take(LONGEST).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

/// The label that shows `text` from a table as it stands.
pub(crate) fn literal(text: &str) -> String {
    excerpt(text).replace('^', "^^")
}

/// `value` to so many significant digits, with no trailing zeros. A count keeps all of its own.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    if value.fract() == 0.0 && value.abs() <= 1e15 {
        return value.to_string();
    }
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if (1e-3..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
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
        + &element(joint, y - RISE, Anchor::Start, EXPONENT, &exponent)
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
