//! `spmtop plot`.

mod common;

use common::Folder;

fn plot(runs: &[&str]) -> String {
    let folder = Folder::new();
    for flags in runs {
        folder.stdout(&format!("simulate {flags} --output run.csv"));
    }
    assert_eq!(folder.stdout("plot run.csv --output run.svg"), "");
    let svg = folder.read("run.svg");
    assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    svg
}

#[test]
fn one_point_is_drawn_with_the_bounds_of_its_channel() {
    for run in ["--k 8 --p 0.1 --trials 1", "--k 8 --p 0.1 --epsilon 1e-200 --trials 50"] {
        let svg = plot(&[run]);
        assert!(["p = 0.1,", "standard", "SEAD", "converse"].iter().all(|word| svg.contains(word)));
    }
}

#[test]
fn each_channel_gets_a_chart_and_each_rule_a_curve() {
    let svg =
        plot(&["--k 2,8 --p 0.1,0.2 --trials 50", "--k 2,8 --p 0.2 --stop calibrated --trials 50"]);
    let counts = ["p = 0.1,", "p = 0.2,", ">standard<", ">calibrated<"]
        .map(|word| svg.matches(word).count());
    // A chart has three panels, each with its legend.
    assert_eq!(counts, [1, 1, 6, 3]);
}

#[test]
fn another_channel_with_no_errors_gets_no_bounds() {
    let svg = plot(&["--k 4,8 --p 0.1 --actual-p 0 --trials 50"]);
    assert!(svg.contains("designed for p = 0.1") && !svg.contains("SEAD"));
}

#[test]
fn only_results_are_plotted_and_only_to_svg() {
    let folder = Folder::new();
    folder.write("notes.csv", "a,b\n1,2\n");
    folder.refuses("plot notes.csv --output x.svg", &["notes.csv", "not a results file"]);
    folder.refuses("plot notes.csv --output notes.csv", &["--output", ".svg"]);
}
