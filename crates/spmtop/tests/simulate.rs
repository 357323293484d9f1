//! `spmtop simulate`: its rows, its formats and its flags.

mod common;

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use common::{Folder, text};

#[test]
fn the_first_command_of_the_readme_gives_the_papers_length() {
    let folder = Folder::new();
    let row = folder.row("simulate --k 99 --capacity 0.5 --epsilon 1e-3");
    assert!((row.number("length") - 200.97).abs() < 0.03, "{row:?}");
    assert_eq!(row.number("rate"), 99.0 / row.number("length"));
    assert!(row.number("fer") < 1e-3);
    assert!(
        (row.number("counted_fer_low")..row.number("counted_fer_high"))
            .contains(&row.number("counted_fer"))
    );
}

#[test]
fn rows_depend_on_neither_the_threads_nor_the_sweep() {
    let folder = Folder::new();
    for goal in ["--trials 3000", "--precision 0.02", "--max-errors 9 --stop calibrated"] {
        let sweep = format!("simulate --k 5,12 --p 0.1:0.1:0.2 --epsilon 0.01 {goal}");
        let rows = folder.rows(&format!("{sweep} --threads 1"));
        assert_eq!(rows.len(), 4);
        assert_eq!(folder.rows(&format!("{sweep} --threads 2")), rows);
        assert_eq!(folder.rows(&format!("{sweep} --threads 7")), rows);
        assert_eq!(folder.row(&format!("simulate --k 12 --p 0.2 --epsilon 0.01 {goal}")), rows[3]);
        assert_ne!(
            folder.rows(&format!("{sweep} --seed 2"))[0].text("length"),
            rows[0].text("length")
        );
    }
}

#[test]
fn each_goal_ends_a_point() {
    let folder = Folder::new();
    let run = |goal| folder.row(&format!("simulate --k 8 --p 0.1 --epsilon 0.01 {goal}"));
    assert!((0.007..=0.01).contains(&run("--precision 0.01").number("length_se")));
    assert!((50.0..100.0).contains(&run("--max-errors 50").number("errors")));
    assert_eq!(run("--precision 1e-9 --trials 700").number("trials"), 700.0);
    assert!(run("--max-time 50ms").number("trials") > 0.0);
}

#[test]
fn json_and_csv_hold_the_same_values_and_stderr_is_silent() {
    let folder = Folder::new();
    let line = "simulate --k 4,9 --p 0.1 --trials 500 --engine groups";
    let output = folder.run(&format!("{line} --format json"));
    assert_eq!(text(&output.stderr), "");
    let objects: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
    let rows = folder.rows(line);
    assert_eq!(objects.len(), rows.len());
    for (object, row) in objects.iter().zip(&rows) {
        for (column, cell) in &row.0 {
            match &object[column] {
                serde_json::Value::Null => assert_eq!(cell, ""),
                serde_json::Value::String(word) => assert_eq!(cell, word),
                number => assert_eq!(number.as_f64(), cell.parse().ok(), "{column}"),
            }
        }
    }
    let table = folder.stdout(line);
    assert!(table.contains(&format!("{:.4}", rows[1].number("length"))), "{table}");
}

#[test]
fn extreme_channels_and_targets_are_good_input() {
    let folder = Folder::new();
    for engine in ["levels", "groups", "dense"] {
        for point in
            ["--p 1e-12", "--p 0.49", "--p 0.1 --epsilon 1e-100", "--p 1e-12 --epsilon 1e-300"]
        {
            let row = folder.row(&format!("simulate --k 3 {point} --trials 20 --engine {engine}"));
            let bounds = folder.row(&format!("bounds --k 3 {point}"));
            assert!(row.number("length") > 0.9 * bounds.number("converse"), "{row:?}");
            assert!(row.number("fer") <= row.number("epsilon"), "{row:?}");
            assert!(!row.text("state").contains("NaN"));
        }
    }
}

#[test]
fn another_channel_is_counted_and_a_deadline_is_kept() {
    let folder = Folder::new();
    let run = |flags| folder.row(&format!("simulate --k 20 --p 0.1 --trials 400 {flags}"));
    let clean = run("--actual-p 0");
    assert_eq!((clean.text("estimator"), clean.number("fer")), ("counted", 0.0));
    assert_eq!(clean.number("length"), clean.number("counted_length"));
    assert_eq!(clean.number("length_se"), 0.0);
    assert_eq!(run("--actual-p 1").number("fer"), 1.0);
    assert!(run("--actual-p 0.2").number("length") > 1.3 * run("").number("length"));

    // At a deadline of K the best guess is the received word, which is right with probability q^K.
    let short = run("--max-length 20");
    assert_eq!((short.number("timeouts"), short.number("counted_length")), (400.0, 20.0));
    assert!((short.number("fer") - (1.0 - 0.9_f64.powi(20))).abs() < 1e-9);
    assert!((short.number("counted_fer") - short.number("fer")).abs() < 0.07);
}

#[test]
fn a_target_that_no_threshold_reaches_is_reported() {
    let folder = Folder::new();
    let output = folder.run("simulate --k 2 --p 1e-9 --trials 100 --stop calibrated --format csv");
    assert!(text(&output.stderr).contains("no threshold brings the FER up"));
    assert_eq!(common::parse(&text(&output.stdout))[0].text("tuning"), "under");
}

#[test]
fn a_closed_pipe_ends_a_long_sweep_quietly() {
    let folder = Folder::new();
    let mut command = folder.command("simulate --k 1:50000 --p 0.1 --trials 1000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let header = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(header.contains("length"));
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), String::new()));
}
