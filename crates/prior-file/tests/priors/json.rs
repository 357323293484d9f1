//! Priors as JSON.

use crate::check::{WEIGHTS, has_weights, read, read_column, reads, refuses};

#[test]
fn each_shape_gives_the_prior() {
    reads(
        &WEIGHTS,
        &[
            r#"{"x": 700, "y": 260, "z": 40}"#,
            r##"{"5": 0.7, "#": 2.6e-1, "a\n\"b": "0.04"}"##,
            "[700, 260, 40]",
            "[\n  0.7,\n  0.26,\n  0.04\n]\n",
            r#"[["x", 700], ["y", 260], ["z", 40]]"#,
            r#"[{"id": 5, "n": 700}, {"n": 260, "id": 9}, {"id": 2, "n": 40, "remark": "rare"}]"#,
            "{\"word\":\"x\",\"n\":700}\n{\"word\":\"y\",\"n\":260}\n{\"word\":\"z\",\"n\":40}\n",
            r#"{"labels": [5, 9, 2], "weights": [700, 260, 40]}"#,
            r#"{"word": {"0": "x", "1": "y", "2": "z"}, "count": {"2": 40, "0": 700, "1": 260}}"#,
            r#"{"x": {"len": 5, "count": 700}, "n": {"len": 9, "count": 260}, "z": {"len": 2, "count": 40}}"#,
            r#"{"columns": ["freq", "len"], "index": [0, 1, 2], "data": [[700, 5], [260, 9], [40, 2]]}"#,
            r#"{"prior": {"x": 700, "y": 260, "z": 40}}"#,
        ],
    );
    reads(&[1.125, 950.0], &["[1.125, 950]"]);
    reads(&[1.0, 200.0, 300.0], &["[1,200,300]"]);
}

#[test]
fn a_key_can_be_chosen() {
    for text in [
        r#"[{"old": 5, "new": 700}, {"old": 9, "new": 260}, {"old": 2, "new": 40}]"#,
        r#"{"new": [700, 260, 40], "old": [5, 9, 2]}"#,
    ] {
        assert!(has_weights(&read_column(text, "new").unwrap(), &WEIGHTS));
    }
    assert!(read_column("[1, 2]", "new").unwrap_err().is_settled_by_column());
    assert!(read(r#"{"new": [700, 260], "old": [5, 9]}"#).unwrap_err().is_settled_by_column());
}

#[test]
fn a_fault_is_named_with_its_line() {
    refuses(&[
        ("{\n\"x\": 1,\n\"y\": null\n}", 3, "\"null\" is not a number"),
        ("{\n\"x\": 1,\n\"y\": -2\n}", 3, "negative"),
        ("{\n\"x\": 1,\n\"y\": [2]\n}", 3, "not a number"),
        ("[1,\ntrue]", 2, "not a number"),
        ("{\"x\": 1, \"y\": NaN}", 1, "NaN"),
        ("[1, NaN, 2]", 1, "NaN"),
        ("{\"x\": 1,\n\"y\": 2,\n}", 3, "trailing comma"),
        ("{\"x\": 1,\n\"y\": 2", 2, "EOF"),
        ("{\"x\": 1, \"y\": 2}\n3", 2, "trailing"),
        ("{'x': 1, 'y': 2}", 1, "key must be a string"),
        ("[{\"n\": 1},\n{\"m\": 2},\n{\"n\": 3}]", 2, "missing"),
        ("[{\"n\": 1},\n{\"n\": 2, \"n\": 3}]", 2, "\"n\""),
        ("{\"weights\": [1, 2],\n\"seed\": 5}", 2, "\"seed\""),
        ("{}", 1, "two"),
        (&"[{\"x\":".repeat(500), 1, "recursion"),
    ]);
}
