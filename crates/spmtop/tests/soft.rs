//! The soft engine, its channels and the check, from the command line.

mod common;

use common::{Folder, parse, text};

#[test]
fn a_sweep_over_the_snr_has_its_columns() {
    let rows = Folder::new().rows("simulate --k 48 --snr -3:3:3 --epsilon 1e-5 --trials 300");
    // The capacities of the binary-input Gaussian channel, and the steps that lose under 0.25%.
    let expected = [(-3.0, 0.291_036, 0.25), (0.0, 0.485_944, 0.5), (3.0, 0.720_661, 1.0)];
    assert_eq!(rows.len(), expected.len());
    for (row, (snr, capacity, step)) in rows.iter().zip(expected) {
        assert_eq!(
            ["channel", "engine", "p", "erasure"].map(|c| row.text(c)),
            ["awgn", "soft", "", ""]
        );
        assert_eq!(["snr", "llr_step", "trust"].map(|c| row.number(c)), [snr, step, 1.0]);
        assert!((row.number("capacity") - capacity).abs() < 1e-5, "{row:?}");
        let energy = row.number("length") / 48.0 * 10_f64.powf(snr / 10.0) / 2.0;
        assert!((row.number("eb_n0") - 10.0 * energy.log10()).abs() < 1e-9);
        assert!((1.0..1.25).contains(&(row.number("length") * capacity / 48.0)), "{row:?}");
        assert!(row.number("fer") <= 1e-5 && row.number("echo_bits") > 1.0);
    }
}

#[test]
fn a_capacity_names_a_channel_of_each_kind() {
    let flags = "--k 16 --channel bsc,awgn,rayleigh,bec --capacity 0.5";
    let folder = Folder::new();
    for command in ["simulate --trials 20", "bounds"] {
        let rows = folder.rows(&format!("{command} {flags}"));
        let expected = [
            ("bsc", "p", 0.11),
            ("awgn", "snr", 0.187),
            ("rayleigh", "snr", 1.83),
            ("bec", "erasure", 0.5),
        ];
        assert_eq!(rows.len(), expected.len());
        for (row, (kind, column, value)) in rows.iter().zip(expected) {
            assert_eq!(row.text("channel"), kind);
            assert!((row.number(column) - value).abs() < 0.005, "{row:?}");
            assert!((row.number("capacity") - 0.5).abs() < 1e-9);
        }
    }
}

#[test]
fn a_chosen_trust_holds_for_shards_and_resumed_runs() {
    let folder = Folder::new();
    let sweep = "simulate --k 7 --snr 6 --epsilon 1e-12 --max-length 20 --check-bits 1";
    folder.stdout(&format!("{sweep} --trials 50 --output run.csv"));
    let whole = folder.rows(&format!("{sweep} --trials 200 --trust auto --output run.csv"));
    assert!(whole[0].number("trust") < 1.0, "{whole:?}");
    for index in 1..=2 {
        folder.stdout(&format!("{sweep} --trials 200 --shard {index}/2 --output {index}.csv"));
    }
    assert_eq!(folder.rows("merge 1.csv 2.csv"), whole);

    let fixed = folder.rows(&format!("{sweep} --trials 200 --trust {},1", whole[0].text("trust")));
    assert_eq!(fixed[0].text("fer"), whole[0].text("fer"));
    assert!(fixed[1].number("fer") > fixed[0].number("fer"), "{fixed:?}");
}

#[test]
fn a_deadline_that_keeps_an_older_engine_from_epsilon_points_to_soft() {
    let folder = Folder::new();
    let notes = |flags: &str| {
        let line = format!("simulate --k 8,9 --p 0.1 --trials 300 {flags}");
        text(&folder.run(&line).stderr).matches("--engine soft").count()
    };
    assert_eq!(notes("--max-length 25"), 1);
    assert_eq!(notes("--max-length 100"), 0);
    assert_eq!(notes("--max-length 25 --trust 1"), 0);
}

#[test]
fn a_check_catches_what_a_dead_channel_hands_over() {
    let folder = Folder::new();
    for engine in ["levels", "packets", "soft"] {
        let line = format!(
            "simulate --k 24 --p 0.05 --actual-p 1 --trials 40 --engine {engine} --format csv"
        );
        for (bits, undetected, warnings) in [(0, 40.0, 1), (24, 0.0, 0)] {
            let output = folder.run(&format!("{line} --check-bits {bits}"));
            let row = parse(&text(&output.stdout)).remove(0);
            assert_eq!(
                ["k", "errors", "undetected"].map(|c| row.number(c)),
                [24.0, 40.0, undetected]
            );
            assert_eq!(row.number("rate"), 24.0 / row.number("length"));
            assert_eq!(text(&output.stderr).matches("--check-bits").count(), warnings);
        }
    }
}

#[test]
fn a_trace_is_a_frame_of_the_run_and_shows_its_message() {
    let folder = Folder::new();
    for channel in ["--snr 0 --check-bits 8", "--erasure 0.5", "--p 0.1 --engine packets"] {
        let output = folder.run(&format!("trace --k 20 {channel} --format csv"));
        let steps = parse(&text(&output.stdout));
        let run = folder.row(&format!("simulate --k 20 {channel} --trials 1"));
        assert_eq!(steps.len() as f64, run.number("length_max"));
        let message: String = steps[..20].iter().map(|step| step.text("sent")).collect();
        assert!(text(&output.stderr).contains(&format!("sent {message},")), "{output:?}");
        for step in steps.iter().filter(|_| run.text("engine") == "soft") {
            let received = step.number("steps").partial_cmp(&0.0).unwrap();
            assert_eq!(step.text("received"), ["1", "", "0"][(received as i8 + 1) as usize]);
            assert_eq!(step.text("sead"), "");
        }
    }
}

/// The values at 128 symbols are published saddlepoint approximations.
#[test]
fn bounds_give_the_fer_at_a_block_length_and_say_their_unit() {
    let folder = Folder::new();
    let rows = folder.rows("bounds --k 64 --snr 3,4 --max-length 128,200");
    assert_eq!(rows.len(), 4);
    for (row, union) in rows.iter().zip([8.7122e-5, 1.1463e-7]) {
        assert!((row.number("no_feedback_fer") / union - 1.0).abs() < 0.03, "{row:?}");
        assert!(row.number("no_feedback_converse_fer") < 0.5 * union);
        assert_eq!(["p", "sead", "unit"].map(|column| row.text(column)), ["", "", "length"]);
    }
    let rates = folder.row("bounds --k 64 --snr 3 --rates");
    assert_eq!(
        (rates.text("unit"), rates.number("converse")),
        ("rate", 64.0 / rows[0].number("converse"))
    );
}

#[test]
fn options_that_do_not_go_together_are_refused_before_any_point_runs() {
    let folder = Folder::new();
    folder.write("prior.txt", "1\n2\n3\n");
    let cases: [(&str, &[&str]); _] = [
        ("--k 8 --snr 0 --p 0.1", &["--snr", "--p"]),
        ("--prior prior.txt --snr 0", &["--snr", "--prior"]),
        ("--prior prior.txt --p 0.1 --engine soft", &["--engine", "prior"]),
        ("--prior prior.txt --p 0.1 --check-bits 8", &["--check-bits", "prior"]),
        ("--k 8 --snr 0 --engine soft,levels", &["--snr", "--engine levels", "--engine soft"]),
        ("--k 8 --p 0.1 --trust auto --engine packets", &["--trust", "--engine packets"]),
        ("--k 8 --p 0.1 --llr-step 1 --engine dense", &["--llr-step", "--engine dense"]),
        ("--k 8 --snr 0 --channel bec", &["--snr", "--channel bec"]),
        ("--k 8 --p 0.1 --channel awgn", &["--p", "--channel awgn"]),
        ("--k 8 --snr 0 --actual-p 0.1", &["--actual-p", "--channel awgn"]),
        ("--k 8 --snr 0 --no-systematic", &["soft", "systematic"]),
        ("--k 8 --snr 0 --partition sed", &["soft", "sed"]),
        ("--k 8 --snr 6,-10 --llr-step 8", &["--llr-step", "8", "erase", "-10 dB"]),
        ("--k 8 --snr 0 --llr-step 0", &["--llr-step", "0.0"]),
        ("--k 8 --snr 0,nan", &["--snr", "NaN", "40"]),
        ("--k 8 --erasure 1", &["--erasure", "below 1"]),
        ("--k 8 --snr 0 --trust 1,0", &["--trust", "0.0"]),
        ("--k 8 --snr 0 --trust 1.5", &["--trust", "1.5"]),
        ("--k 8 --snr 0 --trust some", &["--trust", "some"]),
        ("--k 8 --p 0.1 --check-bits 65", &["--check-bits", "65", "64"]),
        ("--k 8 --p 0.1 --check-bits 1.5", &["--check-bits", "1.5", "64"]),
        ("--k 8,2e5 --snr 0", &["--k", "100000", "200000"]),
        ("--k 1e4 --erasure 0.9999", &["symbols", "5e7"]),
    ];
    for (flags, words) in cases {
        folder.refuses(&format!("simulate {flags}"), words);
    }
    folder.refuses("bounds --prior prior.txt --p 0.1 --max-length 9", &["--max-length", "--prior"]);
    folder.refuses("bounds --k 8 --snr 0 --max-length 0", &["--max-length", "from 1"]);
}
