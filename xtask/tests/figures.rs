//! Runs the figures task, and checks the values in what it wrote and in what is committed.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::Command;

type Row = HashMap<String, f64>;

fn figures(folder: &Path, names: &[&str]) {
    let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
    assert!(
        xtask
            .args(["figures", "--quick", "--out"])
            .arg(folder)
            .args(names)
            .output()
            .unwrap()
            .status
            .success()
    );
}

fn rows(folder: &Path, name: &str) -> Vec<Row> {
    let svg = fs::read_to_string(folder.join(name).with_extension("svg")).unwrap();
    assert!(svg.contains("<polyline") && svg.ends_with("</svg>\n") && !svg.contains("NaN"));
    let mut reader = csv::Reader::from_path(folder.join(name).with_extension("csv")).unwrap();
    let names = reader.headers().unwrap().clone();
    let row = |record: csv::StringRecord| {
        let cells = names.iter().zip(&record).filter(|(_, cell)| !cell.is_empty());
        cells.map(|(name, cell)| (name.to_owned(), cell.parse().unwrap())).collect()
    };
    reader.records().map(|record| row(record.unwrap())).collect()
}

/// The first code of a file of published points, at this SNR.
fn published(name: &str, snr: f64) -> Row {
    let path = format!("{}/../docs/figures/published/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    let rows = csv::Reader::from_path(path).unwrap().into_deserialize::<HashMap<String, String>>();
    let numbers = |(name, cell): (String, String)| Some((name, cell.parse().ok()?));
    let mut rows = rows.map(|row| row.unwrap().into_iter().filter_map(numbers).collect::<Row>());
    rows.find(|row| row["snr"] == snr).unwrap()
}

fn at(rows: &[Row], k: f64) -> &Row {
    rows.iter().find(|row| row["k"] == k).unwrap()
}

fn check(folder: &Path) {
    let rate = rows(folder, "rate");
    for row in &rate {
        for rule in ["standard", "randomized", "calibrated"] {
            let length = row[&format!("{rule}_length")];
            assert!(row["converse"] < length && length < row["systematic"], "{row:?}");
            let fer = row[&format!("{rule}_fer")] / 1e-3;
            assert!(
                if rule == "standard" { fer < 1.0 } else { (fer - 1.0).abs() < 0.05 },
                "{row:?}"
            );
        }
    }
    let paper = at(&rate, 99.0);
    assert!((paper["standard_length"] - 200.9863).abs() < 4.0 * paper["standard_length_se"]);
    assert!((paper["sead"] - 205.080742).abs() < 1e-5);

    let operations = rows(folder, "operations");
    let largest = at(&operations, 1000.0);
    assert!((largest["merge_per_frame"] / 19322.0 - 1.0).abs() < 0.15);
    assert!((largest["fitted_parabola"] / largest["merge_per_frame"] - 1.0).abs() < 0.03);
    assert!((largest["paper_parabola"] - 19805.61).abs() < 0.01);

    let deadline = rows(folder, "deadline");
    let row = deadline.iter().find(|row| row["max_length"] == 300.0).unwrap();
    assert!((row["levels_fer"] - 8.90e-4).abs() < 4.0 * row["levels_fer_se"].hypot(9e-6));
    assert!((0.5..3.0).contains(&(row["packets_fer"] / row["levels_fer"])), "{row:?}");
    assert!(row["soft_fer"] < 0.5 * row["levels_fer"], "{row:?}");

    // No simulated FER is under the meta-converse, by more than its noise where the two meet.
    let waterfall = rows(folder, "waterfall");
    for row in deadline.iter().chain(&waterfall) {
        for (name, error) in row.iter().filter(|(name, _)| name.ends_with("_fer_se")) {
            let fer = row[name.trim_end_matches("_se")];
            assert!(fer + 3.0 * error > row["no_feedback_converse"], "{name}: {row:?}");
        }
    }
    let row = waterfall.iter().find(|row| row["snr"] == 4.0).unwrap();
    assert!(row["soft_fer"] < row["no_feedback"] + 3.0 * row["soft_fer_se"], "{row:?}");
    let drawn = |name: &str, label| fs::read_to_string(folder.join(name)).unwrap().contains(label);
    assert!(drawn("waterfall.svg", ">5G LDPC") && drawn("awgn.svg", ">DeepVLF-T"));
    let polar = published("5g", 4.0);
    assert!(row["soft_fer"] < 0.01 * polar["fer"] && row["soft_length"] < 93.0, "{row:?}");

    for mut row in rows(folder, "awgn") {
        let theirs = published("deepvlf", row["snr"]);
        assert_eq!(row["epsilon"], theirs["fer"]);
        row.extend(theirs.into_iter().map(|(name, value)| (format!("deepvlf_r_{name}"), value)));
        let rates = ["hard", "deepvlf_r", "patient", "soft", "converse"];
        assert!(rates.is_sorted_by_key(|name| row[&format!("{name}_rate")]), "{row:?}");
        assert!(row["patient_rounds"] < row["deepvlf_r_rounds"], "{row:?}");
        assert!(row["soft_fer"].max(row["patient_fer"]) < row["deepvlf_r_fer"], "{row:?}");
    }

    for row in rows(folder, "noisy") {
        let theirs = published("deepvlf_noisy", row["snr"]);
        assert!(row["patient_fer"] < theirs["fer"], "{row:?}");
        assert!(
            row["patient_length"] < theirs["length"] + 2.0 * row["patient_length_se"],
            "{row:?}"
        );
    }

    let (boost, lightcode) = (rows(folder, "boost"), published("lightcode", -1.0));
    let row = boost.iter().find(|row| row["snr"] == 0.5).unwrap();
    assert!(
        (row["peak5_eb_n0"] - 0.66).abs() < 0.1 && row["plain_eb_n0"] < lightcode["eb_n0"],
        "{row:?}"
    );
    assert!(drawn("boost.svg", ">LightCode"));

    let rounds = rows(folder, "rounds");
    let usual = at(&rounds, 1000.0);
    assert!((usual["levels_rounds"] - 1004.0).abs() < 15.0 && usual["packets_rounds"] < 21.0);
    let patient = rounds.iter().find(|row| row["round_trip"] == 100.0).unwrap();
    assert!(patient["packets_length"] + 100.0 * patient["packets_rounds"] < 2895.4 * 1.01);

    // Times are checked against each other only: a frame has about 2K symbols.
    for (name, k, engine) in
        [("time", 1000.0, "groups"), ("time", 1000.0, "levels"), ("scaling", 1e6, "levels")]
    {
        let rows = rows(folder, name);
        let time = |unit| at(&rows, k)[&format!("{engine}_{unit}")];
        assert!(
            (1e3 * time("us_per_frame") / time("ns_per_symbol") / (2.0 * k) - 1.0).abs() < 0.15
        );
    }
}

#[test]
fn a_quick_run_writes_the_right_values_and_repeats_them() {
    let (all, one) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    figures(all.path(), &[]);
    check(all.path());

    figures(one.path(), &["operations"]);
    assert_eq!(fs::read_dir(&one).unwrap().count(), 2);
    assert_eq!(rows(one.path(), "operations"), rows(all.path(), "operations"));
}

#[test]
#[cfg(unix)]
fn a_failed_write_leaves_the_earlier_figure() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("operations.svg");
    fs::write(&path, "earlier").unwrap();
    // With the signal ignored, a limit on the file size fails a write as a full disk does.
    let line = "trap '' XFSZ; ulimit -f 4; exec \"$0\" figures operations --quick --out \"$1\"";
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", line, env!("CARGO_BIN_EXE_xtask")]).arg(folder.path()).output();
    assert!(String::from_utf8_lossy(&output.unwrap().stderr).contains("cannot write"));
    assert_eq!(fs::read_to_string(path).unwrap(), "earlier");
}

#[test]
fn the_committed_figures_have_the_right_values() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/figures");
    check(&folder);
    assert_eq!(rows(&folder, "rate").len(), 100);
    let (boost, lightcode) = (rows(&folder, "boost"), published("lightcode", -1.0));
    let is_as_frugal = |row: &&Row| row["peak5_eb_n0"] <= lightcode["eb_n0"];
    let row = boost.iter().find(is_as_frugal).unwrap();
    assert!(row["peak5_fer"] + 2.0 * row["peak5_fer_se"] < 0.2 * lightcode["fer"], "{row:?}");
    let longest = rows(&folder, "deadline").pop().unwrap();
    assert!(longest["levels_fer"] < 1e-20 && longest["packets_fer"] < 1e-20);
}
