//! A sender's boost, from the command line.

mod common;

use common::{Folder, text};

const POINT: &str = "simulate --k 6 --snr 1 --epsilon 1e-6 --max-length 30";

#[test]
fn a_peak_buys_decades_and_its_energy_is_counted() {
    let rows = Folder::new().rows(&format!("{POINT} --peak-snr 1,6 --trust 0.8 --trials 5000"));
    let [plain, boosted] = &rows[..] else { panic!("{rows:?}") };
    assert!(boosted.number("fer") < 1e-3 * plain.number("fer"), "{rows:?}");
    assert_eq!((boosted.text("estimator"), boosted.number("peak_snr")), ("ensemble", 6.0));
    assert_eq!(boosted.text("length"), boosted.text("counted_length"));
    assert!(boosted.number("rounds_p99") > boosted.number("rounds"));
    assert!(plain.number("mean_snr") == 1.0 && (1.2..3.0).contains(&boosted.number("mean_snr")));
    for row in rows {
        let energy = row.number("length") * 10_f64.powf(row.number("mean_snr") / 10.0);
        assert!((row.number("eb_n0") - 10.0 * (energy / 12.0).log10()).abs() < 1e-9);
    }
}

#[test]
fn a_peak_at_the_snr_gives_the_row_without_one() {
    let (folder, line) = (Folder::new(), format!("{POINT} --trust 0.8 --trials 300"));
    assert_eq!(folder.row(&format!("{line} --peak-snr 1")), folder.row(&line));
}

#[test]
fn resuming_and_merging_change_no_digit() {
    let folder = Folder::new();
    let line =
        format!("{POINT} --peak-snr 5 --feedback-snr 20 --slot 2 --check-bits 1 --round-trip 2");
    let whole = folder.row(&format!("{line} --trials 1500 --threads 1"));
    folder.stdout(&format!("{line} --trials 400 --output run.csv"));
    assert_eq!(folder.row(&format!("{line} --trials 1500 --output run.csv")), whole);
    for shard in [1, 2] {
        folder.stdout(&format!("{line} --trials 1500 --shard {shard}/2 --output {shard}.csv"));
    }
    assert_eq!(folder.row("merge 1.csv 2.csv"), whole);
    assert_eq!(whole.text("trust"), "0.8");
}

#[test]
fn few_ensembles_get_a_warning_and_common_errors_are_counted() {
    let folder = Folder::new();
    let output = folder.run(&format!("{POINT} --peak-snr 6 --trials 1000"));
    assert!(text(&output.stderr).contains("a few ensembles"));
    let row = folder.row("simulate --k 6 --snr 1 --max-length 10 --peak-snr 2 --precision 0.02");
    assert_eq!((row.text("estimator"), row.text("fer")), ("counted", row.text("counted_fer")));
    assert!(row.number("length_se") <= 0.02 && row.number("trials") < 1e5);
}

#[test]
fn a_peak_that_cannot_apply_is_refused_with_the_cause() {
    for (flags, cause) in [
        ("--snr 0", "--max-length"),
        ("--snr 0,4 --max-length 30", "at least the usual SNR of 4 dB"),
        ("--p 0.1 --max-length 30", "Gaussian or the Rayleigh"),
        ("--erasure 0.1 --max-length 30", "Gaussian or the Rayleigh"),
        ("--p 0.1 --max-length 30 --engine levels", "--engine"),
        ("--snr 0 --max-length 30 --stop calibrated", "use standard"),
    ] {
        Folder::new().refuses(&format!("simulate --k 6 --peak-snr 3 {flags}"), &[cause]);
    }
}
