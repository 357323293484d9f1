//! `--output`: a run loses nothing, however it ends.
#![cfg(unix)]

mod common;

use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, chown};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::thread::sleep;
use std::time::Duration;

use common::{Folder, SPMTOP, parse, text};
use signal_hook::consts::SIGINT;

/// A sweep that no test lets finish.
const ENDLESS: &str =
    "simulate --k 30 --p 0.1 --stop randomized --threads 1 --output run.csv --trials 1e11";

fn start(folder: &Folder, line: &str) -> Child {
    // Tests that a script runs in the background ignore SIGINT, and the child would inherit that.
    signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())).unwrap();
    folder.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// Runs `spmtop line` after the shell commands of `setup`.
fn under(folder: &Folder, setup: &str, line: &str) -> Command {
    let mut command = Command::new("sh");
    command.current_dir(folder.path("")).args([
        "-c",
        &format!("{setup}; exec \"$0\" {line}"),
        SPMTOP,
    ]);
    command
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn saved_trials(folder: &Folder) -> u64 {
    let file = std::fs::read_to_string(folder.path("run.csv")).unwrap_or_default();
    parse(&file).first().map_or(0, |row| row.number("trials") as u64)
}

fn wait_for_a_save(folder: &Folder, child: &mut Child, before: u64) {
    while saved_trials(folder) <= before {
        assert_eq!(child.try_wait().unwrap(), None);
        sleep(Duration::from_millis(10));
    }
}

/// Runs a little past what is saved, and compares the file with an unbroken run of that size.
fn finish_and_compare(folder: &Folder) {
    let line = ENDLESS.replace("1e11", &(saved_trials(folder) + 12_345).to_string());
    let resumed = folder.rows(&line);
    assert_eq!(resumed, folder.rows(&line.replace("--threads 1 --output run.csv", "")));
    assert_eq!(parse(&folder.read("run.csv")), resumed);
}

#[test]
fn a_run_killed_at_several_moments_resumes_to_the_unbroken_result() {
    let folder = Folder::new();
    for (after_a_save, delay) in [(false, 0), (false, 30), (true, 0), (false, 100), (true, 300)] {
        let before = saved_trials(&folder);
        let mut child = start(&folder, ENDLESS);
        if after_a_save {
            wait_for_a_save(&folder, &mut child, before);
        }
        sleep(Duration::from_millis(delay));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(saved_trials(&folder) >= before);
    }
    finish_and_compare(&folder);
}

#[test]
fn a_second_run_is_locked_out_and_ctrl_c_saves() {
    let folder = Folder::new();
    let mut child = start(&folder, ENDLESS);
    wait_for_a_save(&folder, &mut child, 0);
    let before = saved_trials(&folder);
    folder.refuses("simulate --k 4 --p 0.1 --output run.csv", &["run.csv", "another run"]);

    sleep(Duration::from_millis(200));
    send("INT", &child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(saved_trials(&folder) > before);
    finish_and_compare(&folder);
}

/// One frame of this point takes far longer than a test may, so a run that waited for it would hang.
#[test]
fn a_signal_ends_a_long_frame_and_a_pilot() {
    for (stop, signal, code) in [("standard", "TERM", 143), ("calibrated", "INT", 130)] {
        let folder = Folder::new();
        let point = "--engine dense --k 20 --capacity 1e-5 --threads 1";
        let mut child = start(&folder, &format!("simulate {point} --stop {stop} --output run.csv"));
        while !folder.path("run.csv").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
            sleep(Duration::from_millis(10));
        }
        sleep(Duration::from_millis(300));
        send(signal, &child);
        assert_eq!(child.wait().unwrap().code(), Some(code));
    }
}

#[test]
fn a_sweep_extends_in_trials_and_in_points_and_never_shrinks() {
    let folder = Folder::new();
    folder.rows("simulate --k 3,9 --p 0.1 --trials 777 --output run.csv");
    let wider = "simulate --k 3,9,20 --p 0.1 --trials 2500";
    assert_eq!(folder.rows(&format!("{wider} --output run.csv")), folder.rows(wider));
    let file = folder.read("run.csv");
    assert_eq!(parse(&file), folder.rows(wider));
    assert_eq!(
        folder.row("simulate --k 9 --p 0.1 --trials 10 --output run.csv").text("trials"),
        "2500"
    );
    assert_eq!(folder.read("run.csv"), file);
}

#[test]
fn a_write_that_fails_leaves_the_saved_file() {
    let folder = Folder::new();
    folder.rows("simulate --k 3 --p 0.1 --trials 100 --output run.csv");
    let file = folder.read("run.csv");
    // With the signal ignored, a limit on the file size fails a write as a full disk does.
    let line = "simulate --k 1:40 --p 0.1 --trials 100 --output run.csv";
    let output = under(&folder, "trap '' XFSZ; ulimit -f 4", line).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(text(&output.stderr).contains("cannot save"));
    assert_eq!(folder.read("run.csv"), file);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn a_file_with_anything_that_is_not_ours_is_left_alone() {
    let folder = Folder::new();
    let ours = folder.stdout("simulate --k 3 --p 0.1 --trials 100 --format csv");
    for (file, cause) in [
        ("my thesis\n".to_owned(), "not a results file"),
        (folder.stdout("bounds --k 3 --p 0.1 --format csv"), "no state column"),
        (ours.replace('\n', ",remark\n"), "\"remark\" would be lost"),
        (format!("# for figure 2\n{ours}"), "line 1"),
    ] {
        folder.write("run.csv", &file);
        folder.refuses("simulate --k 4 --p 0.1 --output run.csv", &["run.csv", cause]);
        assert_eq!(folder.read("run.csv"), file);
    }
}

/// More rows than a pipe holds.
const WIDE: &str = "simulate --k 1:400 --p 0.1 --trials 2 --format csv --output run.csv";

#[test]
fn a_signal_saves_and_ends_a_run_whose_reader_has_stalled() {
    let folder = Folder::new();
    let mut child = under(&folder, "exec 2>&1", WIDE).stdout(Stdio::piped()).spawn().unwrap();
    let mut stalled = BufReader::new(child.stdout.take().unwrap());
    stalled.read_line(&mut String::new()).unwrap();
    sleep(Duration::from_millis(500));
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().code(), Some(143));
    assert!((1..400).contains(&parse(&folder.read("run.csv")).len()));

    let warning = text(&folder.run("merge run.csv").stderr);
    assert!(warning.contains("k=400 p=0.1 epsilon=0.001: there is no row"), "{warning}");
    assert_eq!(parse(&folder.stdout(WIDE)), parse(&folder.read("run.csv")));
    assert!(!text(&folder.run("merge run.csv").stderr).contains("no row"));
}

#[test]
fn a_run_with_a_file_outlives_its_reader() {
    let folder = Folder::new();
    let mut child =
        folder.command(WIDE).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(parse(&folder.read("run.csv")).len(), 400);
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let folder = Folder::new();
    let mut command = under(&folder, "trap '' INT", ENDLESS);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !folder.path("run.csv").exists() {
        sleep(Duration::from_millis(10));
    }
    send("INT", &child);
    wait_for_a_save(&folder, &mut child, 0);
    let saved = saved_trials(&folder);
    wait_for_a_save(&folder, &mut child, saved);
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().code(), Some(143));
}

#[cfg(target_os = "linux")]
#[test]
fn a_frame_that_outgrows_the_memory_is_an_error_and_keeps_the_rows() {
    let folder = Folder::new();
    let line = "simulate --k 4,2e5 --p 0.4 --actual-p 0.47 --trials 1 --threads 1 --output run.csv";
    let output = under(&folder, "ulimit -v 400000", line).output().unwrap();
    let message = text(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("memory") && message.contains("--max-length"), "{message}");
    assert_eq!(parse(&folder.read("run.csv")).len(), 1);
}

#[test]
fn a_save_keeps_the_group_of_the_file() {
    let folder = Folder::new();
    folder.write("run.csv", "");
    let group = || folder.path("run.csv").metadata().unwrap().gid();
    // Root may give a file any group, and another user one of their own.
    let own = text(&Command::new("id").arg("-G").output().unwrap().stdout);
    let mut others = own.split_whitespace().map(|id| id.parse().unwrap()).chain([54_321]);
    others.any(|id| id != group() && chown(folder.path("run.csv"), None, Some(id)).is_ok());
    let before = group();
    folder.stdout("simulate --k 3 --p 0.1 --trials 10 --output run.csv");
    assert_eq!((group(), saved_trials(&folder)), (before, 10));
}
