//! The columns and the warnings for events that a run is too short to meet.

mod common;

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use common::{Folder, Row, parse, text};

fn row_and_warnings(flags: &str) -> (Row, String) {
    let output = Folder::new().run(&format!("simulate {flags} --format csv"));
    (parse(&text(&output.stdout)).remove(0), text(&output.stderr))
}

/// The truth is the chance of 11 flips or more in 21 symbols.
#[test]
fn a_deadline_gets_the_right_fer_with_no_flag() {
    let (row, warnings) = row_and_warnings("--k 1 --p 0.1 --epsilon 1e-12 --max-length 21");
    assert_eq!((row.text("estimator"), warnings.as_str()), ("weighted", ""));
    assert!((row.number("fer") - 1.353e-6).abs() < 4.0 * row.number("fer_se"));
    assert!(row.number("fer_se") < 0.01 * row.number("fer"));
}

#[test]
fn the_trials_that_a_warning_names_end_it() {
    for (flags, cause) in [
        ("--k 10 --p 1e-4 --epsilon 1e-9", "too few flips"),
        ("--k 1 --p 0.1 --epsilon 1e-12 --max-length 21", "too uneven"),
    ] {
        let (_, warning) = row_and_warnings(&format!("{flags} --trials 50"));
        assert!(warning.contains(cause), "{warning}");
        let enough: f64 = warning.rsplit(' ').nth(3).unwrap().parse().unwrap();
        assert_eq!(row_and_warnings(&format!("{flags} --trials {}", 2.0 * enough)).1, "");
    }
}

#[test]
fn a_percentile_that_the_trials_cannot_support_is_empty() {
    let (row, _) = row_and_warnings("--k 1 --p 0.1 --trials 5000");
    // Four symbols settle 66% of the frames, and 98.9% have ended after ten.
    assert_eq!((row.text("length_p50"), row.text("length_p999")), ("4", ""));
    assert!(["10", "12"].contains(&row.text("length_p99")));
    assert!(row.number("length_max") > 12.0 && row.text("length_resolution") == "1");
}

#[test]
fn a_goal_out_of_reach_is_told_while_the_run_goes_on() {
    let folder = Folder::new();
    let mut command =
        folder.command("simulate --k 10 --p 0.1 --epsilon 1e-15 --max-errors 100 --max-time 60");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let warning = BufReader::new(child.stderr.take().unwrap()).lines().next();
    let is_running = child.try_wait().unwrap().is_none();
    child.kill().unwrap();
    child.wait().unwrap();
    let warning = warning.unwrap().unwrap();
    assert!(is_running && warning.contains("e17 trials") && warning.contains("years"), "{warning}");
}

#[test]
fn one_warning_serves_the_rows_that_share_it_and_suits_the_worst() {
    let folder = Folder::new();
    let flips = |line: &str| {
        let warnings = text(&folder.run(line).stderr);
        let mut lines = warnings.lines().filter(|line| line.contains("too few flips"));
        let only = lines.next().unwrap().to_owned();
        assert_eq!(lines.next(), None, "{warnings}");
        only
    };
    let flags = "--p 1e-4 --epsilon 1e-9 --trials 50";
    let (worst, shared) =
        (flips(&format!("simulate --k 10 {flags}")), " and 2 more rows (k=20; k=30):");
    let expected = worst.replacen("1e-9:", &format!("1e-9{shared}"), 1);
    assert_eq!(flips(&format!("simulate --k 20,10,30 {flags} --output run.csv")), expected);
    assert_eq!(flips("merge run.csv"), expected);
}

#[test]
fn the_time_limit_ends_a_pilot_and_the_sweep_goes_on() {
    let folder = Folder::new();
    for flags in ["--stop calibrated --round-trip 10", "--engine dense --k 14", "--engine soft"] {
        let k = if flags.contains("--k") { "" } else { "--k 4" };
        let line = format!("simulate {k} --p 0.4,0.41 --max-length 929 {flags} --max-time 1ms");
        let output = folder.run(&line);
        let warning = text(&output.stderr);
        assert!(output.status.success() && output.stdout.is_empty(), "{output:?}");
        assert!(
            ["p=0.41", "pilot", "--max-time"].iter().all(|word| warning.contains(word)),
            "{warning}"
        );
    }
}

#[test]
fn a_shared_warning_does_not_lend_one_row_the_options_of_another() {
    let line = "simulate --k 24,25 --p 0.05 --actual-p 0.5 --trials 40 --check-bits 1,0 --seed 2,1";
    let warnings = text(&Folder::new().run(line).stderr);
    let names =
        "actual_p=0.5 seed=2 and 3 more rows (k=25; k=24 p=0.05 epsilon=0.001 actual_p=0.5; ";
    assert!(warnings.contains(names), "{warnings}");
}

#[test]
fn no_row_has_a_mean_length_that_frames_cannot_have() {
    let folder = Folder::new();
    let late =
        "simulate --k 3 --snr -1 --epsilon 1e-9 --max-length 9 --trust 1 --trials 1e4 --seed 4";
    let row = folder.row(late);
    assert_eq!(row.text("length"), row.text("counted_length"));
    assert!(row.number("length") <= 9.0 && row.number("length_se") < 0.002, "{row:?}");

    for (flags, shortest, longest) in [
        ("--k 20 --p 0.1 --max-length 36", 20.0, 36.0),
        ("--k 20 --p 0.1 --max-length 12", 12.0, 12.0),
        ("--k 4 --snr 3 --slot 32", 32.0, f64::INFINITY),
        ("--k 4 --snr 3 --slot 32 --max-length 32 --trust 1", 32.0, 32.0),
    ] {
        for trials in [1, 2, 100] {
            let run =
                format!("simulate {flags} --trials {trials} --seed 1:6 --output {trials}.csv");
            for row in folder.rows(&run) {
                assert!((shortest..=longest).contains(&row.number("length")), "{row:?}");
            }
        }
    }
}
