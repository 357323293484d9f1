//! Which column has the weights, and where the data start.

use crate::check::{WEIGHTS, has_weights, read, read_column, reads, refuses, warns};

#[test]
fn a_usual_name_is_found_in_any_case_and_position() {
    for name in ["n", "N", "Freq", "SHARE", "prob", "word_count", "numHits", "Share (%)", "Anzahl"]
    {
        reads(
            &WEIGHTS,
            &[
                &format!("{name},id\n700,1\n260,2\n40,3\n"),
                &format!("length,{name}\n5,700\n9,260\n2,40\n"),
                &format!(
                    ",length,{name},word,year\n0,5,700,x,1999\n1,9,260,y,2004\n2,2,40,z,2001\n"
                ),
            ],
        );
    }
}

#[test]
fn columns_that_give_one_prior_are_no_rivals() {
    reads(
        &WEIGHTS,
        &[
            "word,count,frequency\nx,700,0.7\ny,260,0.26\nz,40,0.04\n",
            "word,percent,n,cum_freq\nx,70.0,700,700\ny,26.0,260,960\nz,4.0,40,1000\n",
            "x,700,70%\ny,260,26%\nz,40,4%\n",
            "n,p\n0,0.7\n1,0.26\n2,0.04\n",
            "1,x,700\n2,y,260\n3,z,40\n",
            "word count remark\nx 700 common\ny 260\nz 40\n",
            "Event name Count\nLow battery 700\nIdle 260\nAlarm 40\n",
        ],
    );
    reads(&[2.0, 1.0, 1.0], &["count,share\n2,0.5\n1,0.25\n1,0.25\n"]);
    warns(&WEIGHTS, &[("length,n\n5,700\n9,260\n5,40\n", 1, "repeat in column 1")]);
    reads(&[4.0, 2.0, 1.0], &["word,share,n\nx,0.57,4\ny,0.29,2\nz,0.14,1\n"]);
}

#[test]
fn a_guess_between_columns_is_said() {
    warns(
        &WEIGHTS,
        &[
            (
                "5\t700\n9\t260\n2\t40\n",
                1,
                "took column 2 for the weights, but they may be column 1",
            ),
            ("n,cases\n700,5\n260,9\n40,2\n", 1, "took column 1"),
            ("n,pi\n2,0.7\n4,0.26\n8,0.04\n", 1, "took column 2"),
            ("room count\nhall 5 700\nhall 9 260\nhall 2 40\n", 1, "one name short"),
            ("word,cdf,tf\nx,0.7,700\ny,0.96,260\nz,1,40\n", 1, "cdf"),
            ("700 1\n260 2\n40 3\n", 1, "took column 1"),
            ("word,n,weight\nx,5,700\ny,9,260\nz,2,40\n", 1, "column 2 (\"n\")"),
            ("count,p\n5,0.7\n9,0.26\n2,0.04\n", 1, "column 1 (\"count\")"),
            ("n,value\n1,700\n2,260\n3,40\n", 1, "column 1 (\"n\")"),
        ],
    );
    warns(&[1.0, 2.0, 3.0], &[("1,x\n2,y\n3,z\n", 1, "number the rows")]);
    let shares = read("200,70%\n404,26%\n500,4%\n").unwrap();
    assert!(has_weights(&shares, &WEIGHTS) && !shares.warnings().is_empty());
    assert!(read("5\t700\n9\t260\n").unwrap().warnings()[0].is_settled_by_column());
}

#[test]
fn a_choice_settles_what_is_ambiguous() {
    for (text, columns) in [
        ("word,count,weight\nx,700,5\ny,260,9\nz,40,2\n", ["2", "COUNT"]),
        ("word,old,new\nx,5,700\ny,9,260\nz,2,40\n", ["3", "new"]),
        ("word,2023,2024\nx,5,700\ny,9,260\nz,2,40\n", ["2024", "2024"]),
        ("x,700,5\ny,260,9\nz,40,2\n", ["2", " 2"]),
        ("200,700\n404,260\n500,40\n", ["2", "2"]),
    ] {
        assert!(read(text).unwrap_err().is_settled_by_column(), "{text}");
        for column in columns {
            let file = read_column(text, column).unwrap();
            assert!(has_weights(&file, &WEIGHTS) && file.warnings().is_empty(), "{file:?}");
        }
    }
}

#[test]
fn a_choice_of_no_column_lists_the_columns() {
    for column in ["0", "3", "freq", ""] {
        let error = read_column("word,n\nx,700\ny,260\n", column).unwrap_err();
        assert!(error.to_string().ends_with("column 1 (\"word\"), column 2 (\"n\")"), "{error}");
        assert!(error.is_settled_by_column());
    }
    assert!(!read("x,700\ny,NA\n").unwrap_err().is_settled_by_column());
}

#[test]
fn what_stands_above_the_data_is_said() {
    warns(
        &WEIGHTS,
        &[
            ("Letter counts, 2024\nletter,count\nx,700\ny,260\nz,40\n", 1, "title"),
            ("Year:,2024\nSite:,7\n\nletter,count\nx,700\ny,260\nz,40\n", 1, "(and 1 more)"),
            ("Made by hand\nweight\n700\n260\n40\n", 1, "Made by hand"),
            ("Sales for 2024\n700\n260\n40\n", 1, "Sales for 2024"),
            ("v\nx,700\ny,260\nz,40\n", 1, "header"),
            ("Letters in 2024\nx 700\ny 260\nz 40\n", 1, "title"),
            ("Table 1 of letters\nx 700\ny 260\nz 40\n", 1, "Table 1"),
            ("name,2024\nx,700\ny,260\nz,40\n", 1, "header"),
            ("v,five\nx,700\ny,260\nz,40\n", 1, "header"),
            ("Table of weights for a test\n1 700\n2 260\n3 40\n", 1, "title"),
            ("Word counts\nstate pi\nx 700\ny 260\nz 40\n", 1, "title"),
            ("five\n700\n260\n40\n", 1, "header"),
            ("word,n\nx,700\nword,n\ny,260\nz,40\n", 3, "skipped"),
        ],
    );
    warns(
        &[2024.0, 700.0, 260.0],
        &[("Fruit,2024\nx,700\ny,260\n", 1, "heading"), ("2024\n700\n260\n", 1, "heading")],
    );
    warns(&[3.0, 700.0, 260.0], &[("Results of run 3\nx 700\ny 260\n", 1, "heading")]);
    refuses(&[
        ("Word counts, 2024\nx,1\ny,2\n", 1, "ambiguous"),
        ("x,\ny,2\nz,3\n", 1, "ambiguous"),
    ]);
}

#[test]
fn the_note_says_what_was_read() {
    let file = read("# words\nid,word,Freq\n1,x,2\n2,y,1\n3,z,1\n4,w,0\n").unwrap();
    assert_eq!(
        (file.column_number(), file.column_name(), file.messages()),
        (Some(3), Some("Freq"), 4)
    );
    assert_eq!(
        file.to_string(),
        "f: read 4 messages (1 of weight 0) from column 3 (\"Freq\") of lines 3 to 6; \
         the entropy is 1.500000 bits"
    );
    let row = read("1 1").unwrap();
    assert_eq!(row.to_string(), "f: read 2 messages from line 1; the entropy is 1.000000 bits");
}
