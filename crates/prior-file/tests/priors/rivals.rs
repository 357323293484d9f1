//! Every other column that could be the weights is named, and none that could not.

use crate::check::{WEIGHTS, has_weights, read, read_column, reads, warns};

/// A table with this `header`, of a label, the [`WEIGHTS`] and a rate for each message.
fn with_rates(header: &str) -> String {
    format!("{header}\nx,700,0.3\ny,260,0.9\nz,40,0.5\n")
}

#[test]
fn a_column_beside_a_named_one_is_named() {
    for rival in ["total", "Amount", "sent", "population", "messages", "total_words", "error_count"]
    {
        for name in ["late_share", "pct", "p", "Probability", "loss_prob"] {
            let text = with_rates(&format!("kind,{rival},{name}"));
            let file = read(&text).unwrap();
            let [warning] = file.warnings() else { panic!("{text}{file:?}") };
            assert!(warning.to_string().contains(&format!("column 2 ({rival:?})")), "{warning}");
            assert!(warning.is_settled_by_column());
            let settled = read_column(&text, rival).unwrap();
            assert!(has_weights(&settled, &WEIGHTS) && settled.warnings().is_empty());
        }
    }
    let json = r#"[{"total": 700, "late_share": 0.3}, {"total": 260, "late_share": 0.9}]"#;
    warns(&[0.3, 0.9], &[(json, 1, "column 1 (\"total\")")]);
    warns(&WEIGHTS, &[(&with_rates("word,count,value"), 1, "column 3 (\"value\")")]);
}

#[test]
fn all_rivals_are_named() {
    let rows = "x,700,5,0.3\ny,260,9,0.9\nz,40,2,0.5\n";
    let both = "column 3 (\"total\") or column 4 (\"cost\")";
    warns(&WEIGHTS, &[(&format!("word,n,total,cost\n{rows}"), 1, both)]);
    for rival in ["total", "sent", "messages"] {
        let refusal = read(&format!("word,{rival},early_share,late_share\n{rows}")).unwrap_err();
        let all = format!("({rival:?}) or column 3 (\"early_share\") or column 4 (\"late_share\")");
        assert!(refusal.to_string().contains(&all), "{refusal}");
    }
}

#[test]
fn what_could_not_be_the_weights_is_no_rival() {
    reads(
        &WEIGHTS,
        &[
            &with_rates("word,weight,cost"),
            &with_rates("word,count,cost"),
            &with_rates("word,n,std_error"),
            "word,p,cost\nx,0.7,5\ny,0.26,9\nz,0.04,2\n",
            "value,count\n5,700\n9,260\n2,40\n",
            "status_code,n\n200,700\n404,260\n500,40\n",
            "word,n,score\nx,700,-0.3\ny,260,0.9\nz,40,0.5\n",
            "word,total,share\nx,700,0.7\ny,260,0.26\nz,40,0.04\n",
            "word,n,total\nx,700,700\ny,260,960\nz,40,1000\n",
        ],
    );
}

#[test]
fn a_running_sum_is_not_the_weights() {
    reads(
        &WEIGHTS,
        &[
            "X  70.0   70.0  1\nY  26.0   96.0  2\nZ   4.0  100.0  3\n",
            "x,700,700\ny,260,960\nz,40,1000\n",
            "x,0.7,700\ny,0.96,260\nz,1.0,40\n",
            "x;700;70,0%;70,0%\ny;260;26,0%;96,0%\nz;40;4,0%;100,0%\n",
            "word,tf,total\nx,700,700\ny,260,960\nz,40,1000\n",
        ],
    );
    reads(&[4.0, 2.0, 1.0], &["x 4 57\ny 2 86\nz 1 100\n"]);
    reads(&[33.3, 33.3, 33.3], &["x 33.3 33.3\ny 33.3 66.7\nz 33.3 100.0\n"]);
    // Either of two columns may be the labels.
    warns(&WEIGHTS, &[("700 700\n260 960\n40 1000\n", 1, "they may be column 2")]);
    reads(&[1.0, 3.0, 6.0], &["1 1\n2 3\n3 6\n"]);
    assert!(read("x,700,700\ny,260,970\nz,40,1000\n").unwrap_err().is_settled_by_column());
}
