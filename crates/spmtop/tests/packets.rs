//! The packets engine and round trips, from the command line.

mod common;

use common::Folder;

#[test]
fn a_round_trip_implies_packets_and_trades_symbols_for_rounds() {
    let folder = Folder::new();
    let point = "simulate --k 40 --p 0.1 --trials 500";
    let rows = folder.rows(&format!("{point} --round-trip 0,100"));
    assert_eq!(folder.row(&format!("{point} --engine packets")), rows[0]);
    assert!(rows[1].number("rounds") < rows[0].number("rounds"));
    assert!(rows[1].number("length") > rows[0].number("length"));

    let levels = folder.row(&format!("{point} --round-trip 100 --engine levels"));
    assert_eq!(levels.text("length"), folder.row(point).text("length"));
    assert!((levels.number("rounds") - (levels.number("counted_length") - 39.0)).abs() < 1e-9);
    for (row, engine) in [(&rows[1], "packets"), (&levels, "levels")] {
        assert_eq!((row.text("engine"), row.number("round_trip")), (engine, 100.0));
        assert_eq!(row.number("delay"), row.number("length") + 100.0 * row.number("rounds"));
    }
}

#[test]
fn shards_and_an_extended_file_give_the_rows_of_one_run() {
    let folder = Folder::new();
    let sweep = "simulate --k 6 --p 0.1 --epsilon 1e-9 --round-trip 0.5,20 --max-length 40";
    let whole = folder.rows(&format!("{sweep} --trials 1200"));
    assert!(whole.iter().all(|row| row.text("estimator") == "weighted"));
    assert!(whole.iter().all(|row| row.number("length_p50") <= row.number("length_p99")));
    for index in 1..=3 {
        folder.stdout(&format!("{sweep} --trials 1200 --shard {index}/3 --output {index}.csv"));
    }
    assert_eq!(folder.rows("merge 1.csv 2.csv 3.csv"), whole);
    folder.stdout(&format!("{sweep} --trials 100 --output run.csv"));
    assert_eq!(folder.rows(&format!("{sweep} --trials 1200 --output run.csv")), whole);
}

#[test]
fn a_trace_shows_where_each_packet_ends() {
    let folder = Folder::new();
    for engine in ["packets", "levels"] {
        let point = format!("--k 30 --p 0.1 --round-trip 2 --engine {engine}");
        let (steps, run) = (
            folder.rows(&format!("trace {point}")),
            folder.row(&format!("simulate {point} --trials 1")),
        );
        let ends: Vec<_> = steps.iter().filter(|step| step.text("packet_end") == "1").collect();
        let last = ends.last().unwrap();
        assert_eq!((ends[0].number("t"), last.number("t")), (30.0, run.number("length_max")));
        assert_eq!([ends.len() as f64, last.number("packet")], [run.number("rounds"); 2]);
        assert_eq!(last.text("sead"), if engine == "levels" { "ok" } else { "" });
    }
}
