//! `-` for stdin, lists for the scheme, and pooling, as the command offers them.

mod common;

use common::{Folder, parse, text};

const SWEEP: &str = "simulate --k 4,9 --p 0.1 --trials 200";

#[test]
fn results_are_piped_to_merge_and_plot_as_csv_or_json() {
    let folder = Folder::new();
    let rows = folder.rows(&format!("{SWEEP} --output run.csv"));
    folder.stdout("plot run.csv --output file.svg");
    folder.stdout(&format!("{SWEEP} --shard 1/2 --output 1.csv"));
    for format in ["csv", "json"] {
        let shard = folder.stdout(&format!("{SWEEP} --shard 2/2 --format {format}"));
        assert_eq!(parse(&text(&folder.pipe(&shard, "merge 1.csv - --format csv").stdout)), rows);
        let whole = folder.stdout(&format!("{SWEEP} --format {format}"));
        assert!(folder.pipe(&whole, "plot - --output piped.svg").status.success());
        assert_eq!(folder.read("piped.svg"), folder.read("file.svg"));
    }
    let refused = folder.pipe("a,b\n", "merge -");
    assert_eq!(refused.status.code(), Some(2));
    assert!(text(&refused.stderr).contains("stdin, line 1"));

    folder.write("run.json", folder.stdout(&format!("{SWEEP} --format json")));
    folder.refuses(&format!("{SWEEP} --output run.json"), &["run.json", "JSON"]);
}

#[test]
fn a_prior_is_piped_and_a_note_says_what_was_read() {
    let folder = Folder::new();
    let prior = "word,spring,autumn\na,2,1\nb,1,1\nc,1,0\n";
    for (column, entropy) in [("spring", 1.5), ("3", 1.0)] {
        let line = format!("bounds --prior - --weights {column} --p 0.1 --format csv");
        let output = folder.pipe(prior, &line);
        assert_eq!(parse(&text(&output.stdout))[0].number("k"), entropy);
        let note = text(&output.stderr);
        let words = ["note: stdin", "3 messages", column, &format!("{entropy:.1}")];
        assert!(words.iter().all(|word| note.contains(word)), "{note}");
    }
    let undecided = folder.pipe(prior, "bounds --prior - --p 0.1");
    assert!(text(&undecided.stderr).contains("--weights"));
    folder.refuses("bounds --k 4 --weights n --p 0.1", &["--weights", "--prior"]);
}

#[test]
fn a_prior_past_the_limit_has_bounds_and_no_simulation() {
    let folder = Folder::new();
    folder.write("prior.txt", "1\n".repeat(1 << 21));
    folder.refuses("simulate --prior prior.txt --p 0.1", &["prior.txt", "1048576"]);
    assert_eq!(folder.row("bounds --prior prior.txt --p 0.1").number("k"), 21.0);
}

#[test]
fn the_real_channel_and_the_deadline_take_lists() {
    let line = "simulate --k 4 --p 0.1 --trials 20 --actual-p 0:0.1:0.1 --max-length 8:2:10,20";
    let rows = Folder::new().rows(line);
    let points: Vec<_> =
        rows.iter().map(|row| (row.number("actual_p"), row.number("max_length"))).collect();
    assert_eq!(points, [0.0, 0.1].map(|p| [8.0, 10.0, 20.0].map(|limit| (p, limit))).concat());
}

#[test]
fn seeds_are_pooled_only_on_request() {
    let folder = Folder::new();
    for seed in 1..=3 {
        folder.stdout(&format!("{SWEEP} --seed {seed} --output run.csv"));
    }
    assert_eq!(folder.rows("merge run.csv").len(), 6);
    let pooled = folder.rows("merge run.csv --pool --output pooled.csv");
    assert_eq!(pooled.iter().map(|row| row.text("trials")).collect::<Vec<_>>(), ["600", "600"]);
    assert_eq!(folder.rows("merge pooled.csv run.csv --pool"), pooled);
    folder.stdout("plot pooled.csv --output pooled.svg");
}

#[test]
fn engines_stopping_rules_and_seeds_take_lists() {
    let folder = Folder::new();
    let point = "simulate --k 3 --p 0.1 --trials 50";
    let mut alone = Vec::new();
    for seed in ["4", "5", "18446744073709551615"] {
        for engine in ["dense", "levels"] {
            alone.push(folder.row(&format!("{point} --seed {seed} --engine {engine}")));
        }
    }
    let lists = "--seed 4:5,18446744073709551615,4 --engine dense,levels,dense";
    assert_eq!(folder.rows(&format!("{point} {lists}")), alone);
    let stops = folder.rows(&format!("{point} --stop randomized,standard"));
    assert_eq!(stops, [folder.row(&format!("{point} --stop randomized")), folder.row(point)]);
    folder.refuses(&format!("{point} --seed 18446744073709551616"), &["18446744073709551615"]);
}
