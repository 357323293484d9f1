//! What the PDF and the PNG of `spmtop plot` show.

use std::io::{Cursor, Read};

use flate2::read::ZlibDecoder;
use plot::{Error, Format};

/// A red line that leaves a frame of 40 by 40 at (20, 10), and a word that ends at x = 190.
const SVG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100" viewBox="0 0 200 100">
<g transform="translate(20 10)"><svg width="40" height="40">
<polyline points="0,20 100,20" stroke="#ff0000" stroke-width="4" stroke-dasharray="10 5" fill="none"/>
</svg></g>
<text x="190" y="90" text-anchor="end" font-size="20">HH</text>
</svg>"##;

#[test]
fn a_png_has_each_shape_in_its_place() {
    let file = Format::Png.convert(SVG).unwrap();
    let mut pixels = vec![0; 3 * 200 * 100];
    png::Decoder::new(Cursor::new(file)).read_info().unwrap().next_frame(&mut pixels).unwrap();
    let columns = |rows: std::ops::Range<usize>, colour: fn(&[u8]) -> bool| {
        let shows = |x: &usize| rows.clone().any(|y| colour(&pixels[3 * (200 * y + x)..][..3]));
        (0..200).filter(shows).collect::<Vec<_>>()
    };
    let dashes: Vec<usize> = (20..30).chain(35..45).chain(50..60).collect();
    assert_eq!(columns(28..32, |pixel| pixel == [255, 0, 0]), dashes);
    let ink = |pixel: &[u8]| pixel != [255; 3];
    let word = columns(70..90, ink);
    assert!((155..168).contains(&word[0]) && (185..190).contains(word.last().unwrap()), "{word:?}");
    assert!([0..28, 32..70, 91..100].into_iter().all(|rows| columns(rows, ink).is_empty()));
}

#[test]
fn a_pdf_has_the_same_shapes_and_text_that_can_be_searched() {
    let file = Format::Pdf.convert(SVG).unwrap();
    let mut content = file.clone();
    for start in (0..file.len()).filter(|&at| file[..at].ends_with(b"stream\n")) {
        _ = ZlibDecoder::new(&file[start..]).read_to_end(&mut content);
    }
    let steps = String::from_utf8_lossy(&content).replace('\n', " ");
    let (clip, line) = ("15 67.5 m 45 67.5 l 45 37.5 l 15 37.5 l h W n", "0 20 m 100 20 l S");
    // The font's table gives U+0048 for the glyph of H.
    for step in [clip, "0.75 0 0 -0.75 15 67.5 cm", "1 0 0 RG", "4 w", "[10 5]0 d", line, "<0048>"]
    {
        assert!(steps.contains(step), "{step} is not in {steps}");
    }
}

#[test]
fn characters_with_no_ink_need_no_font() {
    let pasted = SVG.replace("HH", "H\u{200b}\u{fe0f}\u{2060}\u{e0001}H");
    assert_eq!(Format::Png.convert(&pasted), Format::Png.convert(SVG));
    assert!(Format::Pdf.convert(&pasted).unwrap().starts_with(b"%PDF-1.4"));
}

#[test]
fn what_cannot_be_shown_is_refused() {
    let error = |from, to| Format::Png.convert(&SVG.replace(from, to)).unwrap_err();
    assert_eq!(error("HH", "\u{10fffd}"), Error::NoGlyph('\u{10fffd}'));
    assert_eq!(error(r#"width="200""#, r#"width="2e6""#), Error::TooManyPixels(2_000_000, 100));
    for (from, to) in [("</g>", ""), ("\"200\"", "\"0\"")] {
        assert!(matches!(error(from, to), Error::ForeignSvg(_)), "{to}");
    }
}

/// No one DejaVu font has both the snowman and the script letter. Whether the machine has fonts for
/// them or not, the "ffi" must make no difference.
#[test]
fn a_ligature_does_not_keep_a_character_from_its_font() {
    let outcome = |text: &str| Format::Pdf.convert(&SVG.replace("HH", text)).err();
    for text in ["\u{2603} \u{1d4d0}", "效率"] {
        assert_eq!(outcome(&format!("Efficiency {text}")), outcome(text));
    }
}
