//! Other people's points, and the name of ours.

use super::*;
use crate::{Overlay, Source};

fn overlaid(text: &str) -> Result<Figure, Error> {
    let overlay = Overlay::read(&Source::text("theirs", text)).unwrap();
    draw("k=8; k=16", Axes::default().label("ours").overlay(overlay))
}

#[test]
fn each_label_is_a_series_with_one_style_in_the_panels_that_it_has_values_for() {
    let figure =
        overlaid("label,k,rate,fer,fer_se\na,4,0.1,0,\n,99,0.2,0.5,0.1\n,2,0.9,,\n").unwrap();
    let Chart { x, panels, .. } = &figure.charts[0];
    assert_eq!(legend(&panels[0])[..3], ["ours", "a", "theirs"]);
    assert_eq!(points(&panels[0], "theirs"), [(2.0, 0.9), (99.0, 0.2)]);
    assert!(x.contains(2.0) && x.contains(99.0) && panels[0].y.contains(0.9));
    assert_eq!(legend(&panels[2]), ["ours", "theirs", "target ε"]);
    let (rate, fer) = (&panels[0].series[2], &panels[2].series[1]);
    assert_eq!((fer.style.marker, fer.points[0].high), (rate.style.marker, 0.5 + 1.96 * 0.1));
    assert_eq!(figure.notes, ["theirs: no point with fer above 0 in 2 rows"]);

    let several = draw("; stop=calibrated", Axes::default().label("2^K")).unwrap();
    assert_eq!(legend(&several.charts[0].panels[0])[0], "2^^K, calibrated");
}

#[test]
fn a_table_reads_alike_as_any_program_saves_it() {
    for text in [
        "k,rate\n1000,0.25\n",
        "\u{feff}Table 2: rate over k\r\n\r\n K ;Rate;\r\n1.000;0,25;\r\n;;\r\n",
        "\"\",\"rate\",\"k\"\n\"1\",25%,\"1,000\"\n\"2\",NA,\"0.5\"",
        "# k rate\n  1.0e+03   2.5e-01\n# end\n",
    ] {
        assert_eq!(points(&overlaid(text).unwrap().charts[0].panels[0], "theirs"), [(1e3, 0.25)]);
    }
    let spaced = overlaid("label,k,rate\na b,1,1\na\u{a0}b,2,1\na  b,3,1\na\tb,4,1\n").unwrap();
    assert_eq!(points(&spaced.charts[0].panels[0], "a b").len(), 4);
}

#[test]
fn a_table_that_does_not_fit_is_refused_by_its_line() {
    let labels: String = (0..13).map(|label| format!("{label},1,1\n")).collect();
    for (text, message) in [
        ("snr,rate\n1,2\n", "theirs: no header names k"),
        ("k,speed\n1,2\n", "theirs: no row has values for k and rate or fer"),
        ("title\nk,rate\n\n1,0,5\n", "line 4: the header has 2 cells, and this row 3"),
        ("k;rate\n1;0,5\n2;half", "line 3: rate must be a number, not \"half\""),
        ("k;rate\n1.000;1\n", "line 2: k has 1.000, which may be 1 or 1000"),
        ("k,fer\n1,12\n", "line 2: fer must be from 0 to 1, not 12"),
        ("k,fer,FER\n1,1,1\n", "two columns are named fer"),
        (&format!("label,k,rate\n{labels}"), "line 14: \"12\" is one label more than 12"),
    ] {
        let error = overlaid(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

const GAUSSIAN: &str = "k=48 channel=awgn snr=0 epsilon=1e-3 length=110 fer=4e-4";

/// The panel of `y` over `x` with the overlay `text` beside our `rows`, and the notes.
fn beside(rows: &str, [x, y]: [&str; 2], text: &str) -> Result<(Panel, String), Error> {
    let overlay = Overlay::read(&Source::text("theirs", text)).unwrap();
    let axes = Axes::default().x(x).y(y).label("ours").no_bounds().overlay(overlay);
    let mut figure = figure(&table_from(GAUSSIAN, rows), &axes)?;
    Ok((figure.charts.remove(0).panels.remove(0), figure.notes.join("\n")))
}

fn waterfall(text: &str) -> (Panel, String) {
    beside("; snr=1", ["eb_n0", "fer"], text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn a_waterfall_reads_alike_under_any_names_and_dressing() {
    let comments = "# EbN0, as in the paper\n".repeat(300);
    for text in [
        "EbN0,BER,BLER\n1,0.01,0.5\n2,0.001,0.25",
        "\"Eb/N0\n(dB)\",FER\n1,0.5\n2,0.25",
        "ebn0_db;WER\n1;0,5\n2;0,25",
        "Eb/No (dB)\tPER [%]\n1\t50\n2\t25",
        "SNR (Eb/N0),Frame error rate\n1 dB,0.5\n2 dB,1/4",
        "Eb/N0 [dB]   frames FER\n  1   100   0.5\n  2   100   0.25",
        "EbN0dB  block error rate\n1       0.5\n2       0.25",
        "% made by a script\n% EbN0\tFER\n1 0.5\n2 0.25\n% done",
        "| $E_b/N_0$ | **FER** |\n|--:|---|\n| 1 | 0.5 |\n| 2 | 0.25 |",
        "eb_n0,0\n\nEb_over_N0, fer, \ndB, %\n1, 50, \n2, 25, \nTotal, 75\nSource: a paper",
        "eb_n0,fer\n1,0.5\neb_n0,fer\n2,0.25",
        "[trace]\n#  (SNR) || errors\n# Eb/N0 || FE | FER\n#  (dB) ||  |\n 1 || 9 | 0.5\n 2 || 9 | 0.25",
        "snr,rate,fer,fer_low\n1,1/2,0.5,0.1\n2,0.5,0.25,0.1",
        &format!("{comments}EbN0,FER\n1,0.5\n2,0.25"),
    ] {
        assert_eq!(points(&waterfall(text).0, "theirs"), [(1.0, 0.5), (2.0, 0.25)], "{text}");
    }
}

#[test]
fn an_snr_is_converted_or_explained() {
    let over_snr = |text| beside("; snr=1", ["snr", "fer"], text).unwrap();
    let (panel, notes) = over_snr("Es/N0,SNR,FER\n-3,-3,0.5");
    // With σ² = 1, N0 = 2 and Es/N0 = 1/2.
    assert!((points(&panel, "theirs")[0].0 - (-3.0 - 10.0 * 0.5_f64.log10())).abs() < 1e-12);
    assert!(notes.contains("raised by 3.01 dB"), "{notes}");

    let (panel, notes) = over_snr("SNRdB,EbN0,rate,FER\n0,1.76,0.33,0.5");
    assert_eq!(points(&panel, "theirs"), [(0.0, 0.5)]);
    assert!(notes.contains("SNRdB is taken as 1/σ²") && !notes.contains("contradict"), "{notes}");
    let notes = over_snr("SNR,EbN0,rate,FER\n0,3.01,0.5,0.5").1;
    assert!(notes.contains("line 2 contradict SNR, as they put 1/σ² 3.01 dB higher"), "{notes}");
    assert_eq!(waterfall("SNR,EbN0,rate,FER\n0,3.01,0.5,0.5").1, "");
}

#[test]
fn a_wide_table_gives_a_series_for_each_code() {
    for text in [
        "EbN0,FER (polar),BER (polar),FER (LDPC)\n1,0.5,0.1,0.25",
        "EbN0,polar_bler,LDPC_bler,LDPC_bler_se\n1,0.5,0.25,0.01",
        "EbN0,polar,LDPC\ndB,FER,FER\n1,0.5,0.25",
    ] {
        let panel = waterfall(text).0;
        assert_eq!(legend(&panel), ["ours", "polar", "LDPC"], "{text}");
        assert_eq!(points(&panel, "LDPC"), [(1.0, 0.25)]);
        assert_eq!(panel.series[2].points[0].high > 0.25, text.contains("_se"));
    }
    let decoders =
        waterfall("EbN0,FER (min-sum),FER (log-MAP),FER (max),log10(FER)\n1,0.5,0.4,1,-1").0;
    assert_eq!(legend(&decoders), ["ours", "min-sum", "log-MAP"]);
}

#[test]
fn a_line_that_might_be_a_row_is_not_left_out_in_silence() {
    let (panel, notes) = waterfall("EbN0,FER\n1,0.5\n#DIV/0!,0.4\nGrand total,0.9");
    assert_eq!(points(&panel, "theirs"), [(1.0, 0.5)]);
    assert!(notes.contains("comments such as line 3") && notes.contains("line 4"), "{notes}");
    let panel = waterfall("label,EbN0,FER\nSC,1,0.5\nsc,2,0.4\nmin-sum,1,0.3").0;
    assert_eq!(legend(&panel), ["ours", "SC", "min-sum"]);
}

#[test]
fn several_curves_in_one_series_are_parted_or_noted() {
    let row =
        |at: u32| format!("{},{},{},{},0.{}\n", at % 3, at / 3 % 2, 8 << (at / 6), at, at + 1);
    let grid = format!("EbN0,CRC,L,errors,FER\n{}", (0..12).map(row).collect::<String>());
    let (panel, notes) = waterfall(&grid);
    assert_eq!(legend(&panel).len(), 5);
    assert_eq!(points(&panel, "theirs, CRC = 1, L = 8"), [(0.0, 0.4), (1.0, 0.5), (2.0, 0.6)]);
    assert!(notes.contains("each value of L makes a series"), "{notes}");

    let turning = waterfall("EbN0,N,FER\n1,64,0.5\n2,64,0.4\n0.5,128,0.5\n1.5,128,0.2").0;
    assert_eq!(legend(&turning)[1..], ["theirs, N = 64", "theirs, N = 128"]);
    assert_eq!(legend(&waterfall("decoder,EbN0,FER\nSC,1,0.5\nBP,2,0.5").0)[1..], ["SC", "BP"]);

    let (panel, notes) = waterfall("EbN0,FER\n1,0.5\n2,0.4\n1,0.3\n2,0.2");
    assert!(notes.contains("eb_n0 repeats in theirs") && panel.series[1].style.dashes.is_none());
    assert!(waterfall("EbN0,FER\n1,0.5\n3,0.2\n2,0.4").1.contains("eb_n0 turns back"));
}

#[test]
fn only_points_under_our_conditions_stand_beside_ours() {
    let text = "snr,length,rate\n0,116,0.41\n0,230,0.43\n2,97,0.5\n2,190,0.52";
    let over_length = |rows| beside(rows, ["length", "rate"], text).unwrap();
    let (panel, notes) = over_length("; k=96 length=210");
    assert_eq!(points(&panel, "theirs"), [(116.0, 0.41), (230.0, 0.43)]);
    assert!(notes.contains("points that do not have our snr of 0 are left out"), "{notes}");

    let (panel, notes) = over_length("snr=1; snr=1 k=96 length=210");
    assert_eq!(legend(&panel)[1..], ["theirs, snr = 0", "theirs, snr = 2"]);
    assert!(notes.contains("no point has our snr of 1"), "{notes}");

    // Along a sweep over the SNR, or over Eb/N0, any SNR compares.
    for (rows, x) in [("; snr=1 length=100", "length"), ("", "eb_n0")] {
        let panel = beside(rows, [x, "rate"], "snr,length,rate\n0,116,0.41\n2,97,0.5").unwrap().0;
        assert_eq!(points(&panel, "theirs").len(), 2);
    }
}

#[test]
fn a_refusal_lists_the_names_that_the_file_has() {
    for (text, message) in [
        (
            "SNR (dB),FER\n1,0.5",
            "names eb_n0, the column on the x axis; its columns are SNR (dB), FER",
        ),
        ("EbN0 (linear),FER\n1,0.5", "no header names eb_n0"),
        ("EbN0,BER\n1,0.5", "eb_n0 and fer; its columns are EbN0, BER"),
        ("EbN0,polar,LDPC\n1,0.5,0.2", "name them as in \"fer polar\""),
        ("1 0.5\n2 0.25", "add a line that names each column"),
        ("EbN0,FER\n1,0.5\nFER,EbN0\n0.5,1", "line 3: EbN0 must be a number"),
        ("EbN0,FER\n1,1e300", "fer must be from 0 to 1, not 1e300"),
    ] {
        let error = beside("", ["eb_n0", "fer"], text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}
