//! Files of format version 1, which release 0.1.0 wrote. They must never be regenerated.
//!
//! `begun.csv` has the runs of [`runs`] at 600 trials. `extended.csv` is that file after the same
//! release took it to 1500 trials, and `merged.csv` is its merge of `extended.csv`.

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::{attempt, csv, merge, read, simulate, table, texts};
use study::{Engine, Partition, PriorInput, Shard, Simulate, Stop, Table};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version1").join(name)
}

fn runs(trials: u64) -> Vec<Simulate> {
    let run = |k, p, deadline: Option<f64>, stop| {
        let mut run = simulate(k, p, trials);
        (run.scheme.max_length, run.scheme.stop) = (deadline.map(|limit| vec![limit]), stop);
        run
    };
    let mut runs = vec![
        run(40.0, 0.11002786443835955, None, Stop::Standard),
        run(1.0, 0.1, Some(21.0), Stop::Standard),
        run(20.0, 0.1, Some(50.0), Stop::Calibrated),
        run(20.0, 0.1, Some(30.0), Stop::Randomized),
        run(10.0, 0.1, None, Stop::Calibrated),
        run(10.0, 1e-5, None, Stop::Standard),
        run(1.0, 0.1, Some(9.0), Stop::Standard),
    ];
    runs[1].sweep.epsilon = vec![1e-12];
    runs[4].scheme.engine = Some(Engine::Groups);
    runs[5].sweep.epsilon = vec![1e-9];
    (runs[6].sweep.k, runs[6].sweep.prior) = (None, Some(PriorInput::Weights(vec![5.0, 3.0, 2.0])));
    (runs[6].scheme.partition, runs[6].scheme.actual_p) = (Partition::Sed, Some(vec![0.2]));

    let mut unsystematic = run(12.0, 0.05, None, Stop::Randomized);
    (unsystematic.scheme.systematic, unsystematic.scheme.seed) = (false, 7);
    for mut run in [unsystematic, run(8.0, 0.1, Some(25.0), Stop::Standard)] {
        for index in 1..=2 {
            run.shard = Shard::new(index, 2).ok();
            runs.push(run.clone());
        }
    }
    runs
}

/// Compares with the text of a stored file, digit for digit and in the order of its columns.
#[track_caller]
fn assert_same(table: &Table, name: &str) {
    let mut stored = csv::Reader::from_path(stored(name)).unwrap();
    let header = stored.headers().unwrap().clone();
    let rows: Vec<_> = stored.records().map(Result::unwrap).collect();
    for (index, column) in header.iter().enumerate() {
        assert_eq!(table.columns()[index].name(), column);
        if !["seconds", "state", "format_version"].contains(&column) {
            let expected: Vec<_> = rows.iter().map(|row| &row[index]).collect();
            assert_eq!(texts(table, column), expected, "{column} of {name}");
        }
    }
}

#[test]
fn it_opens_whole_and_merges() {
    for name in ["begun.csv", "extended.csv", "merged.csv"] {
        assert_same(&read(&stored(name)).unwrap(), name);
    }
    assert_same(&table(&merge(&[&stored("extended.csv"), &stored("begun.csv")])), "merged.csv");
}

#[test]
fn it_extends_to_the_numbers_of_its_release_and_remembers_its_origin() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.csv");
    fs::write(&path, fs::read(stored("begun.csv")).unwrap()).unwrap();
    for mut run in [1000, 1500].into_iter().flat_map(runs) {
        run.output = Some(path.clone());
        attempt(&run).unwrap();
    }
    assert_same(&read(&path).unwrap(), "extended.csv");
    let merged = table(&merge(&[&path]));
    assert_same(&merged, "merged.csv");
    assert!(texts(&merged, "state").iter().all(|state| state.contains("_origin=1_")));
    assert_eq!(fs::read_to_string(&path).unwrap().matches(",2,v2_").count(), 11);
}

#[test]
fn its_shards_merge_with_later_ones_even_inside_one_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("both.csv");
    let old = fs::read_to_string(stored("extended.csv")).unwrap();
    let without_a_shard: Vec<_> = old.lines().enumerate().filter(|&(i, _)| i != 9).collect();
    let old: String = without_a_shard.iter().map(|(_, line)| format!("{line}\n")).collect();
    fs::write(&path, old + &csv(&table(&runs(1500)[8]))).unwrap();
    assert_same(&table(&merge(&[&path])), "merged.csv");
}

#[test]
fn its_deadlines_and_rare_flips_get_warnings_and_its_gaps_stay_empty() {
    let (merged, warnings) = attempt(&merge(&[&stored("merged.csv")])).unwrap();
    let count = |words| warnings.iter().filter(|doubt| doubt.to_string().contains(words)).count();
    assert_eq!((count("far too low"), count("too few flips")), (4, 1));
    for column in ["rounds", "delay", "length_p50", "length_p99", "length_p999", "length_max"] {
        assert!(texts(&merged, column).iter().all(String::is_empty), "{column}");
    }
}
