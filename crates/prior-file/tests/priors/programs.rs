//! What each program writes.

use crate::check::{WEIGHTS, reads, warns};

#[test]
fn plain_lists_and_tables() {
    reads(
        &WEIGHTS,
        &[
            "700\n260\n40\n",
            "0.7\n0.26\n0.04",
            "\u{feff}weight\r\n700\r\n\r\n260\r\n40\r\n\r\n",
            "x,700\ry,260\r,\rz,40\r",
            "700,x\n260,y\n40,z\n",
            "1 700\n2 260\n3 40\n",
            "-1,700\n0,260\n1,40\n",
            "1 700\n2 260\n3 40\n",
            "700,\n260,\n40,\n",
            "x, 700\ny, 260\nz, 40\n",
            "x\t700\ny\t260\nz\t40\n",
            "x \t 700\ny   260\nz   40\n",
            "x|700\ny|260\nz|40\n",
            "x:700\ny:260\nz:40\n",
            "x : 700\ny : 260\nz : 40\n",
            "x: 700\ny: 260\nz: 40\n",
            "x=700\ny=260\nz=40\n",
            "x = 700\ny = 260\nz = 40\n",
            "# made in 2024\nx 700\n% a remark\ny 260\n\nz 40\n# the end\n",
            "\"x\" , \"0,7\"\n\"y\" , \"0,26\"\n\"z\" , \"0,04\"\n",
        ],
    );
}

#[test]
fn a_row_of_weights() {
    reads(
        &WEIGHTS,
        &[
            "700,260,40\n",
            "700, 260, 40",
            "700 260 40\n",
            "0,7;0,26;0,04\n",
            "0,7 0,26 0,04\n",
            "x,y,z\n700,260,40\n",
            "count,700,260,40\n",
        ],
    );
    reads(&[3.0, 1.0], &["3,1\n", "heads,tails\n3,1\n", "[3 1]"]);
}

#[test]
fn r() {
    reads(
        &WEIGHTS,
        &[
            "\"\",\"Var1\",\"Freq\"\n\"1\",\"x\",700\n\"2\",\"y\",260\n\"3\",\"z\",40\n",
            "\"\";\"Var1\";\"Freq\"\n\"1\";\"5\";0,7\n\"2\";\"9\";0,26\n\"3\";\"2\";0,04\n",
            "\"Var1\" \"Freq\"\n\"1\" \"x x\" 700\n\"2\" \"y\" 260\n\"3\" \"z\" 40\n",
            "\"n\"\t\"word\"\n\"1\"\t700\t\"x\"\n\"2\"\t260\t\"y\"\n\"3\"\t40\t\"z\"\n",
            "\"\",\"x\"\n\"1\",0.7\n\"2\",0.26\n\"3\",0.04\n",
            "\"x\"\n\"1\" 0.7\n\"2\" 0.26\n\"3\" 0.04\n",
            "  Var1 Freq\n1    x  700\n2   NA  260\n3    z   40\n",
            "word,n\nNA,700\ny,260\nz,40\n",
            "\n  x   y   z \n700 260  40 \n",
            "\"\",\"x\",\"y\",\"z\"\n\"1\",700,260,40\n",
            "\"len\",\"n\"\n\"x\",5,700\n\"y\",9,260\n\"z\",2,40\n",
            "# A tibble: 3 × 2\n  word      n\n  <chr> <int>\n1 x       700\n2 y       260\n3 z        40\n",
            "[1] 0.70 0.26\n[3] 0.04\n",
            "w <- c(700, 260, 40)\n",
        ],
    );
}

#[test]
fn pandas_and_numpy() {
    reads(
        &WEIGHTS,
        &[
            ",word,count,remark\n0,x,700,common\n1,y,260,\n2,z,40,\n",
            ",0\n0,700\n1,260\n2,40\n",
            ",0\nx,700\ny,260\nz,40\n",
            ",0,1\n0,x,700\n1,y,260\n2,z,40\n",
            ",Unnamed: 0,proportion\n0,0,0.7\n1,1,0.26\n2,2,0.04\n",
            "x    700\ny    260\nz     40\nName: count, dtype: int64\n",
            "  word  count\n0    x    700\n1  y y    260\n2    z     40\n",
            ",x,y,z\n0,700,260,40\n",
            "7.000000000000000000e+02\n2.600000000000000000e+02\n4.000000000000000000e+01\n",
            "0.000e+00 7.000e+02\n1.000e+00 2.600e+02\n2.000e+00 4.000e+01\n",
            "# count,code\n700,5\n260,9\n40,2\n",
            "# weight id\n700 5\n260 9\n40 2\n",
            "[0.7  0.26 0.04]\n",
            "[700. 260.  40.]\n",
            "array([700, 260,  40])\n",
        ],
    );
    reads(&[5.0, 4.0, 3.0, 2.0, 1.0], &["[5 4 3\n 2 1]\n", "array([5, 4, 3,\n       2, 1])\n"]);
    warns(
        &WEIGHTS,
        &[
            ("0,1\nx,700\ny,260\nz,40\n", 1, "header"),
            ("0,1\n0,700\n1,260\n2,40\n", 1, "header"),
            ("0,1,2\n700,260,40\n", 1, "header"),
            ("word\nx    700\ny    260\nz     40\ndtype: int64\n", 1, "word"),
        ],
    );
}

#[test]
fn matlab() {
    reads(
        &WEIGHTS,
        &[
            "w = [700 260 40];\n",
            "w = [700; 260; 40]';\n",
            "% weights\nw = [\n  700\n  260\n  40\n];\n",
            "w = [700;\n260;\n40];\n",
            "w = [700, 260, ...\n     40];\n",
            "w = [1 700\n2 260\n3 40];\n",
            "   7.0000000e-01   2.6000000e-01   4.0000000e-02\n",
            "w =\n\n   700\n   260\n    40\n\n",
            "w =\n\n  Columns 1 through 2\n\n   700   260\n\n  Column 3\n\n    40\n",
            "Var1,Var2\nx,700\ny,260\nz,40\n",
            "# name: w\n# type: matrix\n# rows: 3\n# columns: 1\n 700\n 260\n 40\n",
        ],
    );
    warns(
        &WEIGHTS,
        &[
            ("w =\n\n   1.0e+04 *\n\n    7.0000\n    2.6000\n    0.4000\n", 3, "factor"),
            ("ans =\n   1.0e-03 *\n    0.7000    0.2600    0.0400\n", 2, "factor"),
        ],
    );
}

#[test]
fn uniq() {
    reads(
        &WEIGHTS,
        &[
            "    700 x\n    260 y\n     40 z\n",
            "    700 GET / 200\n    260 404 not found\n     40 \n",
            " 700 a, b\n 260 #c\n  40 \"d\n",
            "    700 a,5\n    260 b,9\n     40 c,2\n",
            "700 low battery\n260 idle\n40 alarm\n",
        ],
    );
    warns(
        &WEIGHTS,
        &[
            ("    700 200\n    260 301\n     40 404\n", 1, "took column 1"),
            (" 700 17\n 260 x\n  40 5\n", 1, "took column 1"),
        ],
    );
}

#[test]
fn spreadsheets_in_any_locale() {
    reads(
        &WEIGHTS,
        &[
            "sep=;\nZeichen;Gewicht\nä;0,7\nö;0,26\nü;0,04\n",
            "\"sep=,\"\nx;1,700\ny;2,260\nz;3,40\n",
            "70%\n26%\n4%\n",
            "70,0%\n26,0%\n4,0%\n",
            "70,0 %\n26,0 %\n4,0 %\n",
            "x;70,00\u{a0}%\ny;26,00\u{a0}%\nz;4,00\u{a0}%\n",
            "x,\"7,000,000\"\ny,\"2,600,000\"\nz,\"400,000\"\n",
            "x,\"7,000\"\ny,\"2,600\"\nz,400.0\n",
            "x,\"70,000\"\ny,\"26,000\"\nz,\"4,000\"\n",
            "x,\"7,00,000\"\ny,\"2,60,000\"\nz,\"40,000\"\n",
            "x;7.000,0\ny;2.600\nz;400\n",
            "x;7 000\ny;2 600\nz;400\n",
            "x;7'000\ny;2’600\nz;400\n",
            "x,=\"700\"\ny,'260\nz,40\n",
            ",,\n,label,weight,\n,x,700,\n,y,260,\n,z,40,\n,,\n",
            ",,x,700\n,,y,260\n,,z,40\n",
            "weight\n0,7\n0,26\n0,04\n",
            "\"0,7\"\n\"0,26\"\n\"0,04\"\n",
            "x 0,7\ny 0,26\nz 0,04\n",
            "#,word,count\n1,x,700\n2,y,260\n3,z,40\n",
        ],
    );
    warns(&WEIGHTS, &[("x\t0.7\ny\t26%\nz\t0.04\n", 2, "percent")]);
    warns(
        &[1.2, 950.0],
        &[
            ("x\t1.200\ny\t950\n", 1, "groups thousands"),
            ("x;1,200\ny;950\n", 1, "groups thousands"),
        ],
    );
}

#[test]
fn sql_shells_and_markdown() {
    reads(
        &WEIGHTS,
        &[
            " word | count \n------+-------\n x    |   700\n y    |   260\n z    |    40\n(3 rows)\n",
            " count \n-------\n   700\n   260\n    40\n(3 rows)\n",
            "+------+----------+\n| code | COUNT(*) |\n+------+----------+\n|    5 |      700 |\n\
         |    9 |      260 |\n|    2 |       40 |\n+------+----------+\n3 rows in set (0.00 sec)\n",
            "┌──────┬─────┐\n│ word │  n  │\n├──────┼─────┤\n│ x    │ 700 │\n│ y    │ 260 │\n\
         │ z    │ 40  │\n└──────┴─────┘\n",
            "word  n  \n----  ---\nx     700\ny     260\nz     40 \n",
            "# Counts\n\n| word | share |\n|:--|--:|\n| x \\| w | 70% |\n| y | 26% |\n| z | 4% |\n",
            "```csv\nword,n\nx,700\ny,260\nz,40\n```\n",
            "| weight |\n| - |\n| 700 |\n| 260 |\n| 40 |\n",
        ],
    );
}
