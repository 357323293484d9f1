//! A results file that is replaced or rewritten during a run.
#![cfg(unix)]

mod common;

use std::fs;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use common::{read, simulate, table, texts};
use locked_file::LockedFile;
use study::{Error, ErrorKind, Event, Task};

fn run_into(path: &Path, k: f64, trials: u64) {
    let mut run = simulate(k, 0.1, trials);
    run.output = Some(path.into());
    table(&run);
}

/// Runs K = 2 and K = 3 into `path`, and calls `meddle` between the two.
fn disturbed<T>(path: &Path, meddle: impl FnOnce() -> T) -> Result<(), Error> {
    let mut run = simulate(2.0, 0.1, 50);
    (run.sweep.k, run.output) = (Some(vec![2.0, 3.0]), Some(path.into()));
    let (mut meddle, mut held) = (Some(meddle), Vec::new());
    run.run(|event| {
        held.extend(meddle.take_if(|_| matches!(event, Event::Row(_))).map(|meddle| meddle()));
        ControlFlow::Continue(())
    })
}

fn save_as_an_editor(path: &Path, text: &str) {
    let draft = path.with_extension("swp");
    fs::write(&draft, text).and_then(|()| fs::rename(&draft, path)).unwrap();
}

/// The K and the trials of each row, in the order of K.
fn rows(path: &Path) -> Vec<String> {
    let table = read(path).unwrap();
    let cells = texts(&table, "k").into_iter().zip(texts(&table, "trials"));
    let mut rows: Vec<String> = cells.map(|(k, trials)| format!("{k}:{trials}")).collect();
    rows.sort();
    rows
}

#[test]
fn the_rows_of_both_runs_end_up_under_the_name() {
    let ways: [fn(&Path); 3] = [
        |path| save_as_an_editor(path, &fs::read_to_string(path).unwrap()),
        |path| fs::remove_file(path).unwrap(),
        |path| fs::rename(path, path.with_extension("old")).unwrap(),
    ];
    for (take_the_name, is_link) in ways.into_iter().flat_map(|way| [(way, false), (way, true)]) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        if is_link {
            std::os::unix::fs::symlink("target.csv", &path).unwrap();
        }
        let meddle = || {
            take_the_name(&path);
            [(2.0, 80), (3.0, 20), (4.0, 30)].map(|(k, trials)| run_into(&path, k, trials))
        };
        disturbed(&path, meddle).unwrap();
        assert_eq!(rows(&path), ["2:80", "3:50", "4:30"]);
    }
}

fn append(path: &Path, text: &str) {
    fs::File::options().append(true).open(path).unwrap().write_all(text.as_bytes()).unwrap();
}

/// As `cp` or `>` would, and as `>>` would.
const IN_PLACE: [fn(&Path, &str); 2] = [|path, text| fs::write(path, text).unwrap(), append];

#[test]
fn rows_that_are_written_in_place_are_kept() {
    for write in IN_PLACE {
        let folder = tempfile::tempdir().unwrap();
        let [path, other] = ["run.csv", "other.csv"].map(|name| folder.path().join(name));
        run_into(&path, 2.0, 10);
        for (k, trials) in [(2.0, 80), (3.0, 20), (4.0, 30)] {
            run_into(&other, k, trials);
        }
        disturbed(&path, || write(&path, &fs::read_to_string(&other).unwrap())).unwrap();
        assert_eq!(rows(&path), ["2:80", "3:50", "4:30"]);
    }
}

#[test]
fn other_text_that_is_written_in_place_is_left_alone_and_the_rows_go_beside_it() {
    for write in IN_PLACE {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        run_into(&path, 2.0, 10);
        let error = disturbed(&path, || write(&path, "# my notes\n")).unwrap_err();
        assert!(error.to_string().contains("rewritten during the run"), "{error}");
        assert!(fs::read_to_string(&path).unwrap().ends_with("# my notes\n"));
        let rescued = path.with_extension(format!("rescued-{}.csv", std::process::id()));
        assert_eq!(rows(&rescued)[0], "2:50");
    }
}

#[test]
fn a_run_with_nothing_new_still_puts_its_rows_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.csv");
    disturbed(&path, || ()).unwrap();
    disturbed(&path, || save_as_an_editor(&path, "")).unwrap();
    assert_eq!(rows(&path), ["2:50", "3:50"]);
}

#[test]
fn a_file_that_is_busy_or_not_ours_is_left_alone_and_the_rows_go_beside_it() {
    for (text, is_busy, cause) in
        [("", true, "another run"), ("my notes\n", false, "not a results")]
    {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.csv");
        let meddle = || {
            save_as_an_editor(&path, text);
            is_busy.then(|| LockedFile::open(&path).unwrap())
        };
        let error = disturbed(&path, meddle).unwrap_err();
        let rescued = path.with_extension(format!("rescued-{}.csv", std::process::id()));
        let message = error.to_string();
        assert!(
            message.contains(cause) && message.contains(rescued.to_str().unwrap()),
            "{message}"
        );
        assert_eq!((error.kind(), &*fs::read_to_string(&path).unwrap()), (ErrorKind::System, text));
        // A slow machine saves, and so ends the run, before the second point is done.
        assert_eq!(rows(&rescued)[0], "2:50");
    }
}
