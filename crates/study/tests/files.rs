//! Results files from later releases and from editors, and plain tables.

mod common;

use std::fs;

use common::{attempt, csv, merge, read, simulate, table, texts};
use study::{Cell, Error, ErrorKind, Fault};
use tempfile::NamedTempFile;

fn file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    file
}

#[track_caller]
fn fault<T>(result: Result<T, Error>) -> (Option<u64>, Fault) {
    match result.err() {
        Some(Error::Content { line, fault, .. }) => (line, fault),
        other => panic!("{other:?}"),
    }
}

/// Edits a state and gives it the checksum that docs/results.md specifies.
fn rewritten(state: &str, from: &str, to: &str) -> String {
    let body = state.rsplit_once('_').unwrap().0.replace(from, to);
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(1_099_511_628_211);
    format!("{body}_{:016x}", body.bytes().fold(14_695_981_039_346_656_037, step))
}

#[test]
fn a_row_of_a_later_release_is_shown_and_never_joined_or_overwritten() {
    let mut run = simulate(4.0, 0.1, 50);
    let ours = table(&run);
    let state = &texts(&ours, "state")[0];
    for (from, to, name) in [
        ("_seed=", "_fading=0.5_seed=", "fading"),
        ("=levels", "=lattice", "engine"),
        ("_tally=", "_tally=other_sums/", "tally"),
    ] {
        let text = csv(&ours).replace(state, &rewritten(state, from, to));
        let later = file(&text);
        run.output = Some(later.path().into());
        let expected = (Some(2), Fault::NewerField(name.into()));
        assert_eq!(fault(attempt(&run)), expected);
        assert_eq!(fault(attempt(&merge(&[later.path()]))), expected);
        assert_eq!(fs::read_to_string(&later).unwrap(), text);
        assert_eq!(texts(&read(later.path()).unwrap(), "length"), texts(&ours, "length"));
    }
    let later = file(&csv(&ours).replace(",2,v2_", ",3,v3_"));
    assert_eq!(fault(read(later.path())), (Some(2), Fault::NewerFormat(3)));
}

#[test]
fn a_fault_has_its_line_after_blank_lines_and_quoted_line_breaks() {
    let text = csv(&table(&simulate(4.0, 0.1, 50)));
    let (header, row) = text.trim_end().split_once('\n').unwrap();
    let start = format!("title\n\n{header},note\n\n{row},\"two\nlines\"\n# remark\n\n");
    assert_eq!(table(&merge(&[file(&start).path()])).rows().len(), 1);
    for end in ["", "\n", "\n\n"] {
        let (line, fault) = fault(read(file(&format!("{start}4,0.1{end}")).path()));
        assert!(line == Some(9) && matches!(fault, Fault::Cells(2, _)), "{line:?} {fault:?}");
        for open in [format!("{row},\"open"), "# one,\"open".to_owned()] {
            let swallowing = file(&format!("{start}{open}\n{row},x{end}"));
            let (line, fault) = self::fault(read(swallowing.path()));
            assert!(line == Some(9) && matches!(fault, Fault::Syntax(_)), "{line:?} {fault:?}");
        }
    }
}

#[test]
fn a_plain_table_is_the_same_from_csv_and_json() {
    let texts = [
        "K;p;Epsilon;sead;label\n8;0,1;1E-03;-20,5;a\n9;0,1;1E-03;NA;\"b;c\"\n",
        r#"[
          {"k": 8, "p": 0.1, "epsilon": 0.001, "sead": -20.5, "label": "a"}
        , {"label": "b;c", "k": 9, "p": 0.1, "epsilon": 0.001, "sead": null}
        ]"#,
    ];
    let [from_csv, from_json] = texts.map(|text| read(file(text).path()).unwrap());
    assert_eq!(from_csv, from_json);
    assert_eq!(csv(&from_csv), "k,p,epsilon,sead,label\n8,0.1,0.001,-20.5,a\n9,0.1,0.001,,b;c\n");
    let last = from_json.rows().last().unwrap();
    assert_eq!(
        (last.line(), last.get("k"), last.get("sead")),
        (Some(3), Some(&Cell::Count(9)), None)
    );

    assert_eq!(fault(read(file("[\n{\"a\": 1}]").path())), (Some(2), Fault::NoHeader));
    assert!(matches!(fault(read(file("[{\"k\": 1").path())), (Some(1), Fault::Syntax(_))));
}

#[test]
fn a_missing_file_is_told_from_a_wrong_one() {
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent/run.csv");
    let mut run = simulate(4.0, 0.1, 1);
    run.output = Some(absent.clone());
    for error in [attempt(&run).unwrap_err(), read(&absent).unwrap_err()] {
        assert_eq!(error.kind(), ErrorKind::File);
        assert_eq!(error.io_error().unwrap().kind(), std::io::ErrorKind::NotFound);
    }
    assert_eq!(read(file("a,b\n").path()).unwrap_err().kind(), ErrorKind::Content);
}

#[test]
fn a_file_of_many_batches_keeps_its_order_and_names_its_first_fault() {
    let mut run = simulate(1.0, 0.1, 1);
    run.sweep.epsilon = (1..=2500).map(|index| f64::from(index) / 1e4).collect();
    let text = csv(&table(&run));
    assert!(csv(&table(&merge(&[file(&text).path()]))) == text);

    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    lines[2400].truncate(20);
    for index in [2399, 2100, 1500] {
        lines[index] = lines[index].replace("_seed=1", "_seed=2");
        let found = fault(read(file(&lines.join("\n")).path()));
        assert_eq!(found, (Some(index as u64 + 1), Fault::DamagedState));
    }
}

#[test]
fn tables_in_memory_merge_as_files_do() {
    let mut run = simulate(4.0, 0.1, 50);
    let (whole, mut task) = (table(&run), study::Merge::default());
    for index in 1..=2 {
        run.shard = study::Shard::new(index, 2).ok();
        task.files.push(study::Source::text("a table", csv(&table(&run))));
    }
    assert_eq!(texts(&table(&task), "state"), texts(&whole, "state"));
}
