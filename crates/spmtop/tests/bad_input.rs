//! Bad flags get one line that names the value and what is allowed, and exit code 2.

mod common;

use common::Folder;

#[test]
fn bad_points_are_refused_by_every_command() {
    let folder = Folder::new();
    let cases: [(&str, &[&str]); 19] = [
        ("--k 8 --p 0", &["--p", "0.5"]),
        ("--k 8 --p 0.5", &["--p", "0.5"]),
        ("--k 8 --p -0.1", &["--p", "-0.1"]),
        ("--k 8 --p 0.7", &["--p", "0.7", "invert"]),
        ("--k 8 --p nan", &["--p", "NaN"]),
        ("--k 8 --p 0.1,x", &["--p", "\"x\""]),
        ("--k 8 --capacity 1", &["--capacity", "1"]),
        ("--k 8 --capacity 0", &["--capacity", "0"]),
        ("--k 8 --p 0.1 --capacity 0.5", &["--p", "--capacity"]),
        ("--k 8", &["--p", "--capacity"]),
        ("--p 0.1", &["--k", "--prior"]),
        ("--k 8 --p 0.1 --epsilon 0.5", &["--epsilon", "0.5"]),
        ("--k 8 --p 0.1 --epsilon 0", &["--epsilon", "1e-300"]),
        ("--k 0 --p 0.1", &["0", "from 1"]),
        ("--k 2.5 --p 0.1", &["--k", "2.5"]),
        ("--k 9:1 --p 0.1", &["--k", "upwards"]),
        ("--k 1: --p 0.1", &["--k"]),
        ("--k 1:1e9 --p 0.1", &["--k", "100000 points"]),
        ("--k 1:1000 --p 0.001:0.001:0.4", &["100000 points", "400000"]),
    ];
    for (flags, words) in cases {
        for command in ["simulate", "bounds", "trace"] {
            folder.refuses(&format!("{command} {flags}"), words);
        }
    }
}

#[test]
fn jobs_past_the_limits_are_refused_before_any_point_runs() {
    let folder = Folder::new();
    folder.write("prior.txt", "1\n2\n3\n");
    let cases: [(&str, &[&str]); 15] = [
        ("--k 8,1e8 --p 0.1", &["100000000", "10000000"]),
        ("--k 8 --p 0.1,0.49999", &["symbols", "5e7"]),
        ("--k 8 --p 1e-60", &["1e-50", "groups"]),
        ("--k 8,3000 --p 0.1 --engine groups", &["2500", "levels"]),
        ("--k 21 --p 0.1 --engine dense", &["20", "levels"]),
        ("--k 5 --p 0.1 --engine dense --partition exhaustive", &["16", "SED"]),
        ("--k 4 --p 0.1 --partition sed", &["sed", "--engine dense"]),
        ("--prior prior.txt --p 0.1 --engine levels", &["prior", "dense"]),
        ("--prior prior.txt --p 0.1 --engine packets", &["prior", "dense", "packets"]),
        ("--k 4 --p 0.1 --round-trip 5 --partition sed", &["packets", "sed", "--engine dense"]),
        ("--k 8,2e6 --p 0.1 --engine packets", &["packets", "1000000"]),
        ("--k 8 --p 0.1 --round-trip 1,-1", &["--round-trip", "-1", "from 0"]),
        ("--k 8 --p 0.1 --round-trip nan", &["--round-trip", "NaN"]),
        ("--prior prior.txt --k 4 --p 0.1", &["--prior", "--k"]),
        ("--prior absent.txt --p 0.1", &["absent.txt"]),
    ];
    for (flags, words) in cases {
        folder.refuses(&format!("simulate {flags}"), words);
    }
}

#[test]
fn bad_run_flags_are_refused() {
    let folder = Folder::new();
    let cases: [(&str, &[&str]); 14] = [
        ("--trials 0", &["--trials", "0"]),
        ("--trials 1.5", &["--trials", "1.5"]),
        ("--threads 0", &["--threads", "0"]),
        ("--threads 1e9", &["--threads"]),
        ("--seed -1", &["--seed", "-1"]),
        ("--precision 0", &["--precision"]),
        ("--max-errors 0", &["--max-errors"]),
        ("--max-time soon", &["--max-time", "10m"]),
        ("--max-length 0", &["length", "0"]),
        ("--actual-p 1.5", &["--actual-p", "1.5"]),
        ("--shard 0/3", &["--shard", "from 1"]),
        ("--shard 4/3", &["--shard", "4/3"]),
        ("--shard 1/3 --precision 0.1", &["--shard"]),
        ("--format xml", &["xml", "table, csv, json"]),
    ];
    for (flags, words) in cases {
        folder.refuses(&format!("simulate --k 8 --p 0.1 {flags}"), words);
    }
    folder.refuses("trace --k 8,9 --p 0.1", &["one point"]);
    folder.refuses("trace --k 8 --p 0.1 --trial 0", &["--trial", "from 1"]);
}
