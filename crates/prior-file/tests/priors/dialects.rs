//! Random priors, written in random dialects and read back.

use prior_file::{Doubt, PriorReader};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::has_weights;

const PIECES: [&str; 20] = [
    "idle", "é", "中", " ", "'", "\"", "#", "%", ",", ";", "|", "\t", "\n", ":", "=", "[", "]",
    "7", "-", "NA",
];

fn pick<T: Copy>(rng: &mut Pcg64, items: &[T]) -> T {
    *items.choose(rng).unwrap()
}

/// Text of any kind, which letters make unique and no number.
fn label(rng: &mut Pcg64, message: usize) -> String {
    let mut pieces: Vec<&str> = (0..rng.random_range(0..4)).map(|_| pick(rng, &PIECES)).collect();
    let unique: String = message.to_string().bytes().map(|digit| char::from(digit + 55)).collect();
    let unique = format!("x{unique}x");
    pieces.insert(rng.random_range(0..=pieces.len()), &unique);
    pieces.concat()
}

fn number(count: u32, style: usize, mark: &str) -> String {
    let group = if mark == "." { "," } else { "." };
    match style {
        0 => count.to_string(),
        1 => format!("{:.5}", f64::from(count) / 1e5).replace('.', mark),
        2 => format!("{:.6E}", f64::from(count)).replace('.', mark),
        3 => format!("{:.2}%", f64::from(count) / 100.0).replace('.', mark),
        _ if count < 1000 => format!("{count}{mark}00"),
        _ => format!("{}{group}{:03}{mark}00", count / 1000, count % 1000),
    }
}

fn table(rng: &mut Pcg64, counts: &[u32]) -> String {
    let delimiter = pick(rng, b",;\t| ");
    let (style, mark) = (rng.random_range(0..5), pick(rng, &[".", ","]));
    let has_header = rng.random_bool(0.7);
    let name = pick(rng, &["weight", "n", "Freq", "COUNT", "share", "p", "hit_count"]);
    let mut columns = vec![name];
    columns.extend(rng.random_bool(0.8).then_some("word"));
    columns.extend((has_header && rng.random_bool(0.4)).then_some("length"));
    columns.shuffle(rng);
    if rng.random_bool(0.4) {
        columns.insert(0, pick(rng, &["", "id"]));
    }
    let mut rows = Vec::new();
    rows.extend(
        has_header.then(|| columns.iter().map(|&name| name.to_owned()).collect::<Vec<_>>()),
    );
    for (message, &count) in counts.iter().enumerate() {
        let cell = |&column: &&str| match column {
            "word" => label(rng, message),
            "length" => rng.random_range(1..20).to_string(),
            "" | "id" => (message + 1).to_string(),
            _ => number(count, style, mark),
        };
        rows.push(columns.iter().map(cell).collect());
    }
    let like_comment = rows.iter().any(|row| row[0].starts_with('%'));
    let always = rng.random_bool(0.3) || like_comment || delimiter == b' ' && columns[0].is_empty();
    let quoting = if always { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .quote_style(quoting)
        .comment(Some(b'#'))
        .from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
    pick(rng, &["", "", "# made by a script\n", "\n"]).to_owned() + &text + pick(rng, &["", "\n\n"])
}

fn json(rng: &mut Pcg64, counts: &[u32]) -> String {
    let shape = rng.random_range(0..4);
    let item = |(message, count)| {
        let label = serde_json::to_string(&label(rng, message)).unwrap();
        match shape {
            0 => format!("{label}: {count}"),
            1 => format!("{count}"),
            2 => format!("[{label}, {count}]"),
            _ => format!("{{\"freq\": {count}, \"word\": {label}}}"),
        }
    };
    let items: Vec<String> = counts.iter().enumerate().map(item).collect();
    let items = items.join(pick(rng, &[",", ",\n  "]));
    if shape == 0 { format!("{{{items}}}") } else { format!("[{items}]") }
}

fn encoded(rng: &mut Pcg64, text: &str) -> Vec<u8> {
    let text = text.replace('\n', pick(rng, &["\n", "\r\n", "\r"]));
    let marked = format!("\u{feff}{text}");
    match rng.random_range(0..6) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        3 => marked.into_bytes(),
        _ => text.into_bytes(),
    }
}

fn file(rng: &mut Pcg64) -> (Vec<f64>, String) {
    let counts: Vec<u32> =
        (0..rng.random_range(3..30)).map(|_| rng.random_range(5..100_000)).collect();
    let text = if rng.random_bool(0.85) { table(rng, &counts) } else { json(rng, &counts) };
    (counts.into_iter().map(f64::from).collect(), text)
}

/// Whether `text` has no header, and no delimiter but spaces and commas.
fn is_bare(text: &str) -> bool {
    !text.contains("word") && text.contains(' ')
}

#[test]
fn a_prior_survives_any_dialect() {
    let mut rng = Pcg64::seed_from_u64(1);
    let mut wrong = Vec::new();
    for _ in 0..4000 {
        let (weights, text) = file(&mut rng);
        match PriorReader::new().read_bytes("f", &encoded(&mut rng, &text)) {
            Ok(file) if has_weights(&file, &weights) => {}
            // Bare decimal commas have two readings.
            Err(error)
                if error.to_string().contains("one number or two") && !text.contains('x') => {}
            // So has `label 5,25` with no header, which is said.
            Ok(file)
                if is_bare(&text)
                    && file.warnings().iter().any(|w| matches!(w.doubt(), Doubt::Comma(_))) => {}
            outcome => wrong.push(format!(
                "{text:?}\n    {:?}",
                outcome.map(|file| (file.to_string(), file.warnings().len()))
            )),
        }
    }
    wrong.sort_by_key(String::len);
    assert!(
        wrong.is_empty(),
        "{} files, such as\n{}",
        wrong.len(),
        wrong[..wrong.len().min(20)].join("\n")
    );
}

#[test]
fn no_damage_causes_a_panic() {
    let mut rng = Pcg64::seed_from_u64(2);
    for _ in 0..3000 {
        let mut characters: Vec<char> =
            file(&mut rng).1.chars().take(rng.random_range(1..120)).collect();
        for _ in 0..rng.random_range(0..8) {
            let at = rng.random_range(0..characters.len());
            characters.splice(at..=at, pick(&mut rng, &PIECES).chars());
        }
        let column = pick(&mut rng, &[None, None, Some("1"), Some("3"), Some("n")]);
        let reader = PriorReader::new().weights(column.and_then(|column| column.parse().ok()));
        match reader.read_bytes("f", String::from_iter(characters).as_bytes()) {
            Ok(file) => assert!(file.prior().entropy().is_finite()),
            Err(error) => assert!(error.to_string().starts_with("f, line "), "{error}"),
        }
    }
}
