//! Files that are longer than the part by which their form is judged.

use prior_file::{PriorError, PriorFault, PriorReader, Source};

use crate::check::{has_weights, read, refuses};

const MESSAGES: usize = 100_000;

fn weight(message: usize) -> usize {
    1 + message * 7919 % 1013
}

fn joined(item: impl Fn(usize) -> String, between: &str) -> String {
    (0..MESSAGES).map(item).collect::<Vec<_>>().join(between)
}

fn forms() -> [String; 6] {
    [
        joined(|i| format!("m{i},{}", weight(i)), "\n"),
        joined(|i| weight(i).to_string(), ","),
        joined(|i| format!("{},0", weight(i)), ";"),
        format!("w = [{}];", joined(|i| weight(i).to_string(), " ")),
        format!("{{{}}}", joined(|i| format!("\"m{i}\":{}", weight(i)), ",")),
        format!("[{}]", joined(|i| format!("{{\"id\":{i},\"n\":{}}}", weight(i)), ",")),
    ]
}

#[test]
fn every_form_is_read_to_its_end() {
    let weights: Vec<f64> = (0..MESSAGES).map(|i| weight(i) as f64).collect();
    for text in forms() {
        let file = read(&text).unwrap();
        assert!(has_weights(&file, &weights) && file.warnings().is_empty(), "{file}");
    }
}

#[test]
fn the_limit_ends_the_reading() {
    for (start, item) in
        [("", "1\n"), ("", "1,"), ("[", "1,"), ("{", "\"x\":1,"), ("[", "[\"x\",1],")]
    {
        // Reading as far as the last byte would be another error.
        let spoilt = start.to_owned() + &item.repeat(1 << 20) + "\0";
        let error = PriorReader::new().max_messages(5).read_bytes("f", spoilt.as_bytes());
        let fault = PriorFault::TooManyMessages(5);
        assert!(
            matches!(&error, Err(PriorError::Content { fault: found, .. }) if *found == fault),
            "{error:?}"
        );
    }
    let file = PriorReader::new().max_messages(2).read_bytes("f", b"0\n3\n0\n1\n").unwrap();
    assert_eq!(file.messages(), 4);
}

#[test]
fn a_late_line_counts_as_much_as_an_early_one() {
    let table = joined(|i| format!("m{i};{}", weight(i)), "\n");
    let row = joined(|i| weight(i).to_string(), ",");
    refuses(&[
        (&format!("{table}\nx;NA"), MESSAGES + 1, "NA"),
        (&format!("{table}\nx;1;2"), MESSAGES + 1, "too many"),
        (&format!("{table}\nm90000;1"), MESSAGES + 1, "line 90001"),
        (&format!("{row}\n{row}"), 2, "row"),
    ]);
    let grouped = read(&format!("x;1.000\ny;1\n{table}\nz;0,5")).unwrap();
    let probabilities = grouped.prior().probabilities();
    assert!((probabilities[0] / probabilities[1] - 1000.0).abs() < 1e-9);
}

#[test]
fn a_file_is_named_in_its_errors() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prior.csv");
    let read = || PriorReader::new().read(&Source::file(&path));
    assert!(
        matches!(read(), Err(error @ PriorError::File(_)) if error.to_string().contains("prior.csv"))
    );
    std::fs::write(&path, b"PK\x03\x04\x14\0\0\0").unwrap();
    assert!(read().unwrap_err().to_string().contains("prior.csv: this is not a text file"));
    std::fs::write(&path, b"caf\xe9,1\nth\xe9,1\n").unwrap();
    assert_eq!(read().unwrap().prior().entropy(), 1.0);
}
