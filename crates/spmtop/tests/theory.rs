//! `spmtop bounds` and `spmtop trace`.

mod common;

use common::{Folder, text};

#[test]
fn bounds_are_printed_as_lengths_or_as_rates() {
    let folder = Folder::new();
    let rows = folder.rows("bounds --k 96,97 --capacity 0.5");
    assert_eq!(
        rows.iter().map(|row| format!("{:.2}", row.number("sead"))).collect::<Vec<_>>(),
        ["199.08", "201.08"]
    );
    let rates = folder.row("bounds --k 96 --capacity 0.5 --rates");
    for name in
        ["yang_basic", "yang", "sead_basic", "sead", "systematic", "stop_feedback", "converse"]
    {
        assert_eq!(rates.number(name), 96.0 / rows[0].number(name));
    }
}

#[test]
fn the_tight_converse_and_the_block_lengths_come_after_the_other_bounds() {
    let text = Folder::new().stdout("bounds --k 99,1e15 --capacity 0.5 --format csv");
    let lines: Vec<&str> = text.lines().collect();
    assert!(
        lines[0].contains(",converse,tight_converse,no_feedback,no_feedback_converse,channel,")
    );
    assert!(lines[1].contains(",199.87509221") && lines[1].contains(",286,280,bsc,"), "{text}");
    assert!(lines[2].contains(",,,bsc,"), "{text}");
}

#[test]
fn a_prior_is_simulated_under_its_bound() {
    let folder = Folder::new();
    folder.write(
        "zipf.txt",
        (1..=100).map(|i| format!("{}\n", 1.0 / f64::from(i))).collect::<String>(),
    );
    let bounds = folder.row("bounds --prior zipf.txt --capacity 0.5");
    assert!((bounds.number("prior") - 17.511810012).abs() < 1e-8);
    assert!((bounds.number("prior_entropy") - 17.701222300).abs() < 1e-8);

    let row = folder.row("simulate --prior zipf.txt --capacity 0.5 --trials 2e4");
    assert_eq!((row.text("engine"), row.text("k")), ("dense", bounds.text("k")));
    assert!((row.number("length") - 13.76).abs() < 4.0 * row.number("length_se").hypot(0.04));
    assert!(row.number("length") < bounds.number("prior"));
    assert_eq!(row.number("rate"), row.number("k") / row.number("length"));
}

#[test]
fn traces_are_the_frames_of_the_run() {
    let folder = Folder::new();
    for scheme in [
        "",
        "--engine groups",
        "--engine dense --partition sed",
        "--stop randomized",
        "--no-systematic",
    ] {
        let flags = format!("--k 6 --p 0.1 --seed 5 --trials 3 {scheme}");
        let traces = [1, 2, 3].map(|trial| folder.rows(&format!("trace {flags} --trial {trial}")));
        let mean = folder.row(&format!("simulate {flags}")).number("counted_length");
        assert_eq!(traces.iter().map(Vec::len).sum::<usize>() as f64, (3.0 * mean).round());
        for step in traces.iter().flatten() {
            assert_eq!(["sead", "singleton", "drift"].map(|check| step.text(check)), ["ok"; 3]);
            assert!(!scheme.contains("sed") || step.text("sed") == "ok");
            let systematic = step.number("t") <= 6.0 && scheme != "--no-systematic";
            assert_eq!(step.text("phase") == "systematic", systematic);
        }
    }
}

#[test]
fn the_first_error_of_a_run_replays_as_an_error() {
    let folder = Folder::new();
    let flags = "--k 10 --p 0.1 --epsilon 0.1";
    let trial = folder.row(&format!("simulate {flags} --trials 500")).number("first_error");
    let output = folder.run(&format!("trace {flags} --trial {trial} --format csv"));
    assert!(text(&output.stderr).contains("is wrong"));
    assert!(common::parse(&text(&output.stdout)).last().unwrap().number("llr") < 0.0);
}

#[test]
fn a_prior_that_meets_epsilon_takes_no_symbols_and_has_no_rate() {
    let folder = Folder::new();
    folder.write("prior.txt", "99999\n2\n1\n");
    let line = "simulate --prior prior.txt --p 0.1 --round-trip 1 --engine dense --trials 100";
    let row = folder.row(&format!("{line} --output run.csv"));
    assert_eq!(["length", "delay", "rate"].map(|column| row.text(column)), ["0.0", "0.0", ""]);

    // Earlier releases saved the rounding error, and its quotient.
    folder
        .write("old.csv", folder.read("run.csv").replace(",100,0.0,0.0,,", ",100,3e-16,0.0,6e11,"));
    assert_ne!(folder.read("old.csv"), folder.read("run.csv"));
    assert_eq!(folder.row("merge old.csv"), row);
}
