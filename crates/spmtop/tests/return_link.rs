//! Echo levels, a noisy return link and slots, from the command line.

mod common;

use common::{Folder, Row, parse, text};

#[test]
fn twenty_decibels_back_beat_the_learned_code() {
    for (flags, most_symbols, most_rounds) in [
        ("--snr 0 --epsilon 3e-4 --round-trip 3", 121.0, 8.0),
        ("--snr 1 --epsilon 2e-5 --round-trip 3", 105.0, 7.0),
        ("--snr 0 --epsilon 4e-6", 119.0, 18.0),
    ] {
        let row =
            Folder::new().row(&format!("simulate --k 48 --feedback-snr 20 {flags} --trials 5000"));
        assert!(
            row.number("length") < most_symbols && row.number("rounds") < most_rounds,
            "{row:?}"
        );
        assert!(["echo_fer", "fer", "epsilon"].is_sorted_by_key(|column| row.number(column)));
        assert!(row.text("echo_levels") == "3" && row.number("echo_fer") > 3e-7, "{row:?}");
    }
}

#[test]
fn the_echo_is_short_and_slots_are_cheap() {
    for (flags, most_bytes) in
        [("0 --echo-levels 3", 510.0), ("0 --echo-levels 7", 800.0), ("15 --echo-levels 3", 10.0)]
    {
        let row = Folder::new().row(&format!(
            "simulate --k 1000 --round-trip 10 --epsilon 1e-5 --trials 1000 --snr {flags}"
        ));
        assert!(row.number("echo_bits") * row.number("length") / 8.0 < most_bytes, "{row:?}");
    }
    let rows =
        Folder::new().rows("simulate --k 48 --snr 0 --epsilon 5.7e-6 --slot 4,16 --trials 5000");
    assert!(rows[0].number("length") < 108.5 && rows[1].number("length") < 125.0, "{rows:?}");
}

#[test]
fn a_better_return_link_gets_more_levels_and_a_bad_one_a_warning() {
    let (folder, point) = (Folder::new(), "simulate --k 48 --snr 0 --trials 300");
    let rows = folder.rows(&format!("{point} --feedback-snr 5,15,20,23"));
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row.text("echo_levels"))),
        ["2", "2", "3", "5"]
    );
    assert!(rows[0].number("errors") > 290.0 && rows[0].text("undetected").is_empty());
    let warning = |flags| text(&folder.run(&format!("{point} --feedback-snr {flags}")).stderr);
    assert!(warning("5").contains("even with two levels"));
    assert!(warning("20 --echo-levels 5").contains("fewer --echo-levels"));
    assert!(!warning("20").contains("return link"));
}

#[test]
fn the_options_hold_for_shards_resumed_runs_and_plots() {
    let folder = Folder::new();
    let point = "simulate --k 12 --snr 0 --feedback-snr 14,19 --echo-levels 3 --slot 4 --check-bits 8 --max-length 96 --trust 0.8";
    let whole = folder.rows(&format!("{point} --trials 600"));
    folder.stdout(&format!("{point} --trials 200 --output run.csv"));
    assert_eq!(folder.rows(&format!("{point} --trials 600 --output run.csv")), whole);
    for shard in 1..=2 {
        folder.stdout(&format!("{point} --trials 600 --shard {shard}/2 --output {shard}.csv"));
    }
    assert_eq!(folder.rows("merge 1.csv 2.csv"), whole);
    assert_eq!(whole[0].text("format_version"), "2");
    folder.stdout("plot run.csv --output run.svg");
    assert!(folder.read("run.svg").contains("feedback SNR"));
}

#[test]
fn bad_values_are_refused() {
    let folder = Folder::new();
    let cases: [(&str, &[&str]); 12] = [
        ("--snr 0 --echo-levels 4", &["--echo-levels", "odd number from 3 to 255, not 4"]),
        ("--snr 0 --echo-levels 1", &["--echo-levels", "not 1"]),
        ("--snr 0 --echo-levels 257", &["--echo-levels", "not 257"]),
        ("--snr 0 --echo-levels 2.5", &["--echo-levels", "not 2.5"]),
        ("--snr 0 --echo-levels 2 --llr-step 3", &["--llr-step", "at most 2.40"]),
        ("--snr 0 --echo-levels 3 --llr-step 0.01", &["--llr-step", "3.46 suits it"]),
        ("--snr 0 --slot 0", &["--slot", "from 1 to 65535 symbols, not 0"]),
        ("--snr 0 --slot 16 --max-length 100", &["--max-length", "such as 96, not 100"]),
        ("--snr 0 --feedback-snr nan", &["--feedback-snr", "NaN"]),
        ("--p 0.1 --engine levels --echo-levels 3", &["--echo-levels", "--engine soft"]),
        ("--p 0.1 --engine packets --slot 4", &["--slot", "--engine soft"]),
        ("--p 0.1 --engine dense --feedback-snr 20", &["--feedback-snr", "--engine soft"]),
    ];
    for (flags, words) in cases {
        folder.refuses(&format!("simulate --k 8 {flags}"), words);
    }
}

fn row_and_remarks(flags: &str) -> (Row, String) {
    let output = Folder::new().run(&format!("simulate {flags} --format csv"));
    (parse(&text(&output.stdout)).remove(0), text(&output.stderr))
}

#[test]
fn under_a_deadline_a_warning_names_the_levels_that_err_least() {
    let point = "--k 51 --snr 2.2 --epsilon 1e-9 --max-length 153 --feedback-snr 20 --trust 0.7 --trials 500";
    let (two, of_two) = row_and_remarks(point);
    let (three, of_three) = row_and_remarks(&format!("{point} --echo-levels 3"));
    let (five, of_five) = row_and_remarks(&format!("{point} --echo-levels 5"));
    assert!(10.0 * three.number("fer") < two.number("fer").min(five.number("fer")));
    assert_eq!(two.text("echo_levels"), "2");
    assert!(of_two.contains("--echo-levels 3 should err less"), "{of_two}");
    assert!(of_three.contains("return link") && !of_three.contains("fewer"), "{of_three}");
    assert!(of_five.contains("3 should err least"), "{of_five}");
}

#[test]
fn slots_that_ruin_the_fer_under_a_deadline_get_a_note() {
    let remarks =
        |flags| row_and_remarks(&format!("--k 64 --snr 0 --trust 0.8 --trials 300 {flags}"));
    let (row, note) = remarks("--max-length 192 --slot 64");
    assert!(row.number("fer") > 0.05 && note.contains("a smaller --slot"), "{row:?} {note}");
    // Small slots, a deadline that no code could meet, and one that is far off.
    for flags in [
        "--max-length 192 --slot 2 --epsilon 1e-9",
        "--max-length 128 --slot 64",
        "--max-length 1280 --slot 64",
    ] {
        assert!(!remarks(flags).1.contains("--slot"), "{flags}");
    }
}
