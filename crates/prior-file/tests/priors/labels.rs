//! A label is any text, and a total is no message.

use crate::check::{WEIGHTS, reads, refuses, warns};

#[test]
fn a_label_is_any_text() {
    reads(
        &WEIGHTS,
        &[
            "Low battery 700\nIdle 260\nAlarm 40\n",
            "Low battery 700\nHigh heat 260\nDoor open 40\n",
            "Smith, Ann 700\nLee, Bo 260\nRoy, Cy 40\n",
            "item 1,700\nitem 2,260\nitem 3,40\n",
            "tis,700\n'tis,260\n=tis,40\n",
            "x\t700\n\"\t260\nz\t40\n",
            "x,700\n\",260\nz,40\n",
            "x 700\n\" 260\nz 40\n",
            "5\" disk,700\n\"a, \"\"b\"\"\",260\nz,40\n",
            "\"two\n\nbreaks\",700\ny,260\n\"end\n\",40\n",
            "count,label\n700,\"x\n# y\"\n260,y\n40,z\n",
            "\" the\",700\nthe,260\nThe,40\n",
            "\"#x\",700\n#,260\n%,40\n",
            " ,700\ny,260\nz,40\n",
            "[0;10),700\n[10;20),260\n[20;30],40\n",
            "[0,10) 700\n[10,20) 260\n[20,30] 40\n",
            "{,700\n[,260\n],40\n",
            "12:30 700\n13:30 260\n14:30 40\n",
            "2024-01-01,700\n2024-01-02,260\n2024-01-03,40\n",
            "700,x=[\n260,y\n40,z]\n",
            "+,700\n-,260\n0,40\n",
            "n,700\ncount,260\nnan,40\n",
            "the,700\ntotal,260\nsum,40\n",
        ],
    );
}

#[test]
fn a_label_that_could_be_something_else_is_said() {
    warns(
        &WEIGHTS,
        &[
            ("#x 700\n#y 260\nz 40\n", 1, "for a message"),
            ("#x 700\n#y 260\n#z 40\n", 1, "(and 2 more)"),
            ("tag,count\nx,700\n#y,260\nz,40\n", 3, "for a message"),
            ("x 700\n# 260\nz 40\n", 2, "for a message"),
            ("x,700\n# w,5\ny,260\nz,40\n", 2, "comment"),
            ("700\n#5\n260\n40\n", 2, "comment"),
            ("700\n########\n260\n40\n", 2, "comment"),
            ("\"x\t700\ny\t260\nz\"\t40\n", 1, "lone quote"),
            ("\"x,5\ny\nw\",700\ny,260\nz,40\n", 1, "lines up to 3"),
            ("Idle 700\nRoute 66 260\nAlarm 40\n", 2, "part of the label"),
            ("room 5,700\nroom 9,260\nhall 5,40\n", 1, "comma"),
        ],
    );
}

#[test]
fn a_repeated_label_is_refused() {
    refuses(&[
        ("x,1\ny,2\nx,3\ny,4\n", 3, "\"x\" is also on line 1"),
        ("      3 x\n      2 y\n      4 x\n", 3, "line 1"),
        ("{\"x\": 1,\n\"y\": 2,\n\"x\": 3\n}", 3, "\"x\" is also on line 1"),
    ]);
    reads(&WEIGHTS, &["from,to,count\nx,x,700\nx,y,260\ny,x,40\n"]);
}

#[test]
fn a_total_is_never_a_message_in_silence() {
    refuses(&[
        ("x,700\ny,260\nz,40\nTotal,1000\n", 4, "sum"),
        ("Grand total,100%\nx,33%\ny,33%\nz,33%\n", 1, "sum"),
        (",Var1,Freq\n1,x,700\n2,y,300\n3,Sum,1000\n", 4, "sum"),
    ]);
    warns(
        &WEIGHTS,
        &[
            ("x,700\ny,260\nz,40\n,1000\n", 4, "skipped"),
            ("x  700\ny  260\nz   40\n  1000\n", 4, "skipped"),
            ("x;700\ny;260\nz;40\nGesamtergebnis;1000\n", 4, "skipped"),
            ("word,n,share\nx,700,0.7\ny,260,0.26\nz,40,0.04\n,1000,1\n", 5, "skipped"),
        ],
    );
    warns(
        &[700.0, 260.0, 40.0, 1000.0],
        &[
            ("700\n260\n40\n1000\n", 4, "may be a total"),
            ("x,700\ny,260\nz,40\nAll,1000\n", 4, "may be a total"),
        ],
    );
    warns(&[700.0, 260.0, 480.0], &[("x,700\ny,260\nAverage,480\n", 3, "a mean")]);
    warns(&[700.0, 260.0, 5000.0], &[("x,700\ny,260\nTotal,5000\n", 3, "may be a total")]);
    reads(&[2.0, 3.0, 5.0], &["2\n3\n5\n", "x,0.2\ny,0.3\nz,0.5\n"]);
    reads(&[1.0, 1.0, 2.0, 4.0], &["1\n1\n2\n4\n"]);
}
