//! `spmtop merge`, and results files that have been through a spreadsheet.

mod common;

use std::fs;
use std::path::Path;

use common::{Folder, Row, parse, text};

const SWEEP: &str = "simulate --k 4,30 --p 0.1 --trials 1000";

fn shards(folder: &Folder, sweep: &str) {
    for index in 1..=3 {
        folder.stdout(&format!("{sweep} --shard {index}/3 --output {index}.csv"));
    }
}

/// Rewrites each line of `csv` from its cells.
fn edit(csv: &str, line: impl Fn(Vec<&str>) -> String) -> String {
    csv.lines().map(|cells| line(cells.split(',').collect()) + "\n").collect()
}

/// Each fraction to three decimals, as a spreadsheet might show and save it.
fn rounded(cells: Vec<&str>) -> String {
    let round = |cell: &&str| match cell.parse::<f64>() {
        Ok(value) if value.fract() != 0.0 => format!("{value:.3}"),
        _ => cell.to_string(),
    };
    cells.iter().map(round).collect::<Vec<_>>().join(",")
}

#[test]
fn three_shards_merge_to_the_unsharded_rows() {
    for flags in [
        "",
        "--stop calibrated",
        "--stop randomized --engine groups",
        "--actual-p 0.2 --max-length 60",
    ] {
        let (folder, sweep) = (Folder::new(), format!("{SWEEP} {flags}"));
        shards(&folder, &sweep);
        let whole = folder.rows(&sweep);
        assert_eq!(folder.rows("merge 3.csv 1.csv 2.csv 1.csv --output all.csv"), whole);
        assert_eq!(parse(&folder.read("all.csv")), whole);

        let longer = sweep.replace("1000", "1500");
        assert_eq!(folder.rows(&format!("{longer} --output all.csv")), folder.rows(&longer));
    }
}

#[test]
fn missing_and_unfinished_shards_are_named() {
    let folder = Folder::new();
    shards(&folder, SWEEP);
    folder.refuses("merge 2.csv 2.csv", &["missing shards 1/3, 3/3"]);
    folder.stdout(&format!("{} --shard 2/3 --output 2.csv", SWEEP.replace("1000", "2000")));
    folder.refuses("merge 1.csv 2.csv 3.csv", &["shard 1/3", "--trials 2000"]);
}

#[test]
fn a_file_from_a_spreadsheet_merges_plots_and_resumes() {
    let folder = Folder::new();
    let clean = folder.stdout(&format!("{SWEEP} --format csv"));
    let german = |cells: Vec<&str>| {
        let localise = |cell: &&str| {
            if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { cell.to_string() }
        };
        cells.iter().map(localise).collect::<Vec<_>>().join(";")
    };
    let longer = SWEEP.replace("1000", "1200");
    folder.write("run.csv", &clean);
    folder.stdout("plot run.csv --output clean.svg");
    for file in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n\r\n")),
        edit(&clean, german),
        edit(&clean, |cells| cells.into_iter().rev().collect::<Vec<_>>().join("\t")),
        edit(&clean, |cells| format!("\"{}\"\n,,,", cells.join("\",\""))),
        edit(&clean, rounded),
    ] {
        folder.write("run.csv", &file);
        assert_eq!(folder.rows("merge run.csv"), parse(&clean), "{file}");
        folder.stdout("plot run.csv --output run.svg");
        assert_eq!(folder.read("run.svg"), folder.read("clean.svg"));
        assert_eq!(folder.rows(&format!("{longer} --output run.csv")), folder.rows(&longer));
    }
}

#[test]
fn lost_digits_are_never_passed_over_in_silence() {
    let folder = Folder::new();
    let clean = folder.stdout(&format!("{SWEEP} --format csv"));
    folder.write("run.csv", edit(&clean, rounded));
    assert!(text(&folder.run("merge run.csv").stderr).contains("line 2: length has been rounded"));

    let last_row = clean.trim_end().rfind('\n').unwrap();
    for (file, line, cause) in [
        (clean[..last_row + 40].to_owned(), 3, "cut short"),
        (clean[..clean.len() - 9].to_owned(), 3, "cut short"),
        (clean.replacen(",1000,", ",2000,", 1), 2, "trials"),
        (clean.replacen(",v2_", ",v3_", 1), 2, "newer"),
    ] {
        folder.write("run.csv", &file);
        for command in
            ["merge run.csv", "plot run.csv --output x.svg", &format!("{SWEEP} --output run.csv")]
        {
            folder.refuses(command, &[&format!("run.csv, line {line}:"), cause]);
        }
        assert_eq!(folder.read("run.csv"), file);
    }
}

/// The file was written by format version 1, and must never be regenerated.
#[test]
fn a_stored_file_of_version_1_opens_and_its_trials_mean_the_same() {
    let folder = Folder::new();
    let stored = include_str!("version1.csv");
    folder.write("run.csv", stored);
    let stored = parse(stored);
    let old_values = |row: &Row| -> Vec<String> {
        let kept =
            stored[0].0.keys().filter(|name| !["state", "format_version"].contains(&&***name));
        kept.map(|name| format!("{name} = {}", row.text(name))).collect()
    };
    let merged: Vec<_> = folder.rows("merge run.csv").iter().map(old_values).collect();
    assert_eq!(merged[..3], stored.iter().map(old_values).collect::<Vec<_>>()[..3]);

    folder.write("prior.txt", "5\n3\n2\n");
    let commands = [
        "--k 99 --capacity 0.5",
        "--k 10 --p 0.1 --engine groups --stop calibrated",
        "--prior prior.txt --p 0.1 --partition sed --actual-p 0.2 --max-length 9",
        "--k 20 --p 0.05 --no-systematic --stop randomized --seed 7",
    ];
    let fresh = commands.map(|flags| folder.row(&format!("simulate {flags} --trials 1000")));
    assert_eq!(merged, fresh.each_ref().map(old_values));
}

#[test]
fn every_shard_with_work_left_is_named_whatever_its_point() {
    let folder = Folder::new();
    let run = |k, trials, shard| {
        let line = format!("simulate --k {k} --p 0.1 --trials {trials} --shard {shard}/4");
        folder.stdout(&format!("{line} --output {shard}.csv"));
    };
    for (k, trials, shard) in [("4,5", 40, 1), ("4,5", 80, 2), ("4", 80, 3), ("4,5", 40, 4)] {
        run(k, trials, shard);
    }
    let words = ["k=4", "shard 1/4 has 10 of its 20", "shards 1/4, 3/4, 4/4 again", "--trials 80"];
    folder.refuses("merge 1.csv 2.csv 3.csv 4.csv", &words);
}

#[test]
fn shards_that_end_between_two_points_are_refused() {
    let folder = Folder::new();
    let sweep = "simulate --k 1:9 --p 0.1 --trials 20";
    let shards =
        [1, 2].map(|index| folder.stdout(&format!("{sweep} --shard {index}/2 --format csv")));
    for (rows, absent) in [
        (
            1,
            "[k=2 p=0.1 epsilon=0.001; k=3 p=0.1 epsilon=0.001; k=4 p=0.1 epsilon=0.001; ...; k=9 ",
        ),
        (8, "[k=9 p=0.1 epsilon=0.001]"),
    ] {
        let begun = |shard: &String| shard.split_inclusive('\n').take(1 + rows).collect::<String>();
        folder.write("cut.csv", shards.each_ref().map(begun).concat());
        folder.refuses("merge cut.csv", &[absent, "shards 1/2, 2/2 again", "--trials 20"]);
    }
    folder.write("all.csv", shards.concat());
    assert_eq!(folder.rows("merge cut.csv all.csv"), folder.rows(sweep));

    for index in 1..=2 {
        let longer = format!("simulate --k 1:9 --p 0.1 --trials 30 --shard {index}/2 --format csv");
        let first_row: String = folder.stdout(&longer).split_inclusive('\n').take(2).collect();
        folder.write(&format!("{index}.csv"), first_row);
    }
    folder.refuses("merge all.csv 1.csv 2.csv", &["k=2 ", "10 of its 15", "shards 1/2, 2/2 again"]);
}

#[test]
fn what_pandas_writes_is_read() {
    let folder = Folder::new();
    let (clean, longer) =
        (folder.stdout(&format!("{SWEEP} --format csv")), SWEEP.replace("1000", "1100"));
    for name in ["", "Unnamed: 0"] {
        let labels = [name, "0", "1"].into_iter().zip(clean.lines());
        let indexed: String = labels.map(|(label, line)| format!("{label},{line}\n")).collect();
        folder.write("run.csv", indexed.replace("\n1,", "\nmine,"));
        folder.refuses(&format!("{longer} --output run.csv"), &["would be lost"]);
        folder.write("run.csv", indexed);
        assert_eq!(folder.rows(&format!("{longer} --output run.csv")), folder.rows(&longer));
    }
    let array = folder.stdout(&format!("{SWEEP} --format json"));
    let objects = array.lines().filter_map(|line| line.get(2..)).map(|line| format!("{line}\n"));
    folder.write("lines.json", objects.collect::<String>().replace('/', "\\/"));
    assert_eq!(folder.rows("merge lines.json"), parse(&clean));
    for other in [r#"{"k":{"0":4},"p":{"0":0.1},"epsilon":{"0":0.001}}"#, r#"{"0":{"k":4}}"#] {
        folder.write("other.json", other);
        folder.refuses("merge other.json", &["orient=\"records\""]);
    }
}

/// A file that this `release` wrote, which must never be regenerated.
fn stored(release: &str, name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases");
    fs::read_to_string(folder.join(release).join(name)).unwrap()
}

/// Compares digit for digit, but for a length that is now the count.
#[track_caller]
fn assert_as_stored(rows: &[Row], stored: &str) {
    const OF_LENGTH: [&str; 5] = ["length", "length_se", "rate", "delay", "eb_n0"];
    let stored = parse(stored);
    assert_eq!(rows.len(), stored.len());
    for (row, stored) in rows.iter().zip(&stored) {
        let is_counted = row.text("state").contains("_length=counted_");
        if is_counted {
            assert_eq!(row.text("length"), stored.text("counted_length"));
            assert!(row.number("length_se") < stored.number("length_se"));
        }
        for (column, cell) in &stored.0 {
            if column == "state" {
                // A later release may add to the tally.
                let point = |state: &str| state.split("_origin=").next().map(str::to_owned);
                assert_eq!(point(row.text(column)), point(cell));
            } else if !(is_counted && OF_LENGTH.contains(&column.as_str())) {
                assert_eq!(row.text(column), cell, "{column} of {stored:?}");
            }
        }
    }
}

/// `begun.csv` has the runs of `runs.txt` at 300 trials, and in 0.2.0 the pool of its two seeds.
/// `extended.csv` is that file taken to 800 trials, and `pooled.csv` is `merge --pool` of both.
#[test]
fn stored_files_of_version_2_open_merge_and_extend_to_the_numbers_of_their_release() {
    for release in ["0.2.0", "0.3.0", "0.4.0"] {
        let folder = Folder::new();
        let (begun, extended) = (stored(release, "begun.csv"), stored(release, "extended.csv"));
        folder.write("begun.csv", &begun);
        folder.write("run.csv", &begun);
        folder.write("extended.csv", &extended);
        for flags in stored(release, "runs.txt").lines() {
            folder.stdout(&format!("simulate {flags} --trials 800 --output run.csv"));
            folder.stdout(&format!("simulate {flags} --trials 800 --output fresh.csv"));
        }
        assert_as_stored(&parse(&folder.read("run.csv")), &extended);
        for files in
            ["extended.csv begun.csv", "run.csv", "fresh.csv", "fresh.csv extended.csv run.csv"]
        {
            let rows = folder.rows(&format!("merge --pool {files}"));
            assert_as_stored(&rows, &stored(release, "pooled.csv"));
        }
    }
}

#[test]
fn a_stored_length_that_is_now_counted_is_still_checked() {
    let (folder, begun) = (Folder::new(), stored("0.4.0", "begun.csv"));
    let row = &parse(&begun)[0];
    assert_ne!(row.text("length"), row.text("counted_length"));
    folder.write("edited.csv", begun.replacen(row.text("length"), "8.5", 1));
    folder.refuses("merge edited.csv", &["line 2", "length is \"8.5\""]);
}

#[test]
fn the_bsc_gets_two_echo_levels_unless_its_row_was_begun_with_more() {
    let (folder, run) = (Folder::new(), "simulate --k 12 --p 0.1 --feedback-snr 20 --trials 800");
    assert_eq!(folder.row(run), folder.row(&format!("{run} --echo-levels 2")));

    folder.write("run.csv", stored("0.4.0", "bsc_with_255_levels.csv"));
    let resumed = folder.row(&format!("{run} --output run.csv"));
    assert_eq!(resumed, folder.row(&format!("{run} --echo-levels 255")));
    assert_eq!(parse(&folder.read("run.csv")), [resumed]);
}
