//! `spmtop plot`.

mod common;

use std::fs;

use common::{Folder, parse, text};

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
        assert!(["p = 0.1,", ">levels<", "SEAD", "converse"].iter().all(|word| svg.contains(word)));
    }
}

#[test]
fn each_channel_and_each_rule_gets_a_curve() {
    let svg =
        plot(&["--k 2,8 --p 0.1,0.2 --trials 50", "--k 2,8 --p 0.2 --stop calibrated --trials 50"]);
    // One chart has three panels, each with its legend.
    for label in [">p = 0.1, standard<", ">p = 0.2, standard<", ">p = 0.2, calibrated<"] {
        assert_eq!(svg.matches(label).count(), 3, "{label}");
    }
    assert_eq!(svg.matches("message size K").count(), 1);
}

#[test]
fn the_swept_option_is_on_the_x_axis() {
    for (sweep, axis) in [
        ("--p 0.05,0.1", ">crossover probability p<"),
        ("--p 0.1 --epsilon 1e-3,1e-6", ">error target ε<"),
        ("--p 0.1 --actual-p 0.05,0.1", ">actual crossover probability<"),
        ("--p 0.1 --max-length 12,16", ">deadline (symbols)<"),
        ("--p 0.1 --round-trip 0,10", ">round trip (symbol times)<"),
        ("--snr -3,6", ">SNR = 1/σ² (dB)<"),
        ("--erasure 0,0.5", ">erasure probability<"),
        ("--channel rayleigh --capacity 0.3,0.6", ">capacity (bits per symbol)<"),
        ("--snr 0 --llr-step 0.5,1", ">LLR step (bits)<"),
        ("--snr 0 --trust 0.5,1", ">trust<"),
        ("--p 0.1 --check-bits 0,8", ">check (bits)<"),
    ] {
        let svg = plot(&[&format!("--k 4 {sweep} --trials 50")]);
        assert!(svg.matches(axis).count() == 1 && svg.contains(">K = 4, "), "{sweep}: {svg}");
    }
}

#[test]
fn columns_can_be_chosen_and_a_wrong_one_is_named() {
    let folder = Folder::new();
    folder.stdout("simulate --k 2,8 --p 0.1 --trials 50 --output run.csv");
    folder.stdout("plot run.csv --x Length --y errors,fer --output run.svg");
    let svg = folder.read("run.svg");
    let labels = [">average length (symbols)<", ">errors<", ">frame error rate<"];
    assert!(labels.iter().all(|label| svg.contains(label)) && !svg.contains("bits per symbol"));

    folder.refuses("plot run.csv --y lenght --output x.svg", &["--y", "lenght", "length_se"]);
    folder.refuses("plot run.csv --x size --output x.svg", &["--x", "size"]);
    folder.refuses("plot run.csv --x engine --output x.svg", &["run.csv, line 2", "levels"]);
    folder.refuses("plot run.csv --x max_length --output x.svg", &["run.csv", "max_length"]);
}

#[test]
fn bounds_are_plotted_from_lengths_or_rates_and_past_empty_cells() {
    let folder = Folder::new();
    for (flag, axis) in [("", "average length"), ("--rates", "rate (bits")] {
        let rows = folder.stdout(&format!("bounds --k 10,1e3,1e9 --p 0.1 {flag} --format csv"));
        assert!(parse(&rows)[2].text("no_feedback").is_empty(), "{rows}");
        folder.write("bounds.csv", rows);
        folder.stdout("plot bounds.csv --output bounds.svg");
        let svg = folder.read("bounds.svg");
        assert!([axis, "tight converse", "union bound"].iter().all(|word| svg.contains(word)));
    }
}

#[test]
fn a_deadline_brings_the_fixed_length_code_to_runs_and_to_bounds() {
    let folder = Folder::new();
    for command in ["simulate --trials 50 --trust 0.8", "bounds"] {
        let flags = "--k 16 --snr 0,3 --max-length 32 --format csv";
        folder.write("rows.csv", folder.stdout(&format!("{command} {flags}")));
        folder.stdout("plot rows.csv --y fer --output rows.svg");
        let svg = folder.read("rows.svg");
        let labels = [">no feedback, union bound", ">limit: meta-converse"];
        let shows = |label| svg.contains(&format!("{label} (inputs ±1, approx.)<"));
        assert!(svg.contains(">SNR = 1/σ² (dB)<") && labels.iter().all(shows), "{command}");
    }
}

#[test]
fn bounds_that_are_approximations_get_a_note() {
    for (channel, notes) in [("--snr 0,10", 1), ("--erasure 0.5", 0), ("--p 0.1", 0)] {
        let output = Folder::new().run(&format!("bounds --k 16 {channel}"));
        assert_eq!(text(&output.stderr).matches("saddlepoint approximations").count(), notes);
    }
}

#[test]
fn overlays_are_drawn_beside_our_named_series() {
    let folder = Folder::new();
    folder.stdout("simulate --k 4 --snr 0,3 --trials 50 --output run.csv");
    folder.write("mine.csv", "\u{feff}SNR (dB);FER\r\n0,5;1,0E-02\r\n");
    folder.write("two.csv", "label,snr,fer\npolar,1,0.1\nLDPC,2,0.1\n");
    let line = "plot run.csv --y fer --output a.svg --overlay mine.csv";
    folder.stdout(&format!("{line} --overlay two.csv --label SPM"));
    let svg = folder.read("a.svg");
    assert!([">SPM<", ">mine<", ">polar<", ">LDPC<"].iter().all(|label| svg.contains(label)));
    folder.refuses(&format!("{line} --x eb_n0"), &["error: mine.csv: ", "eb_n0"]);
    folder.refuses(&format!("{line} --overlay absent.csv"), &["absent.csv"]);
}

#[test]
fn a_figure_is_fitted_to_a_paper() {
    let folder = Folder::new();
    folder.stdout("simulate --k 4 --snr -1,3 --trials 50 --output run.csv");
    let line = "plot run.csv --y rate,fer --output a.svg";
    let limits = "--x-limits -2:4 --y-limits auto --y-limits 1e-8:1";
    folder.stdout(&format!("{line} --no-bounds {limits} --x-label X --y-label R --y-label auto"));
    let svg = folder.read("a.svg");
    let labels = [">X<", ">R<", ">frame error rate<", ">−2<", ">−8<"];
    assert!(labels.iter().all(|label| svg.contains(label)) && !svg.contains("converse"), "{svg}");

    let small = folder.run(&format!("{line} --size 2x2in"));
    assert!(text(&small.stderr).contains("note: text shrinks to"));
    folder.refuses(&format!("{line} --y-limits 0:1"), &["each panel", "frame error rate"]);
    folder.refuses(&format!("{line} --y-limits 1:0"), &["--y-limits", "LOW:HIGH", "1:0"]);
}

#[test]
fn an_overlay_in_a_code_page_gets_a_note() {
    let folder = Folder::new();
    folder.stdout("simulate --k 4 --snr 0,3 --trials 50 --output run.csv");
    let table = "label,snr,fer\r\nMüller,1,0.1\r\n";
    let latin_1: Vec<u8> = table.chars().map(|it| u8::try_from(it).unwrap()).collect();
    let utf_16: Vec<u8> = table.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let marked = format!("\u{feff}{table}").into_bytes();
    for (bytes, is_noted) in [(latin_1, true), (utf_16, false), (marked, false)] {
        folder.write("mine.csv", bytes);
        let output = folder.run("plot run.csv --y fer --overlay mine.csv --output a.svg");
        assert!(output.status.success() && folder.read("a.svg").contains(">Müller<"));
        assert_eq!(text(&output.stderr).contains("mine.csv: read as Windows-1252"), is_noted);
    }
}

#[test]
#[cfg(unix)]
fn a_failed_write_leaves_the_earlier_figure_or_none() {
    let folder = Folder::new();
    folder.stdout("simulate --k 2,8 --p 0.1 --trials 50 --output run.csv");
    folder.write("old.svg", "earlier");
    for name in ["old.svg", "new.svg"] {
        // With the signal ignored, a limit on the file size fails a write as a full disk does.
        let line = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" plot run.csv --output {name}");
        let mut shell = std::process::Command::new("sh");
        let output =
            shell.current_dir(folder.path("")).args(["-c", &line, common::SPMTOP]).output();
        assert!(text(&output.unwrap().stderr).contains(&format!("cannot write {name}")));
    }
    assert_eq!(folder.read("old.svg"), "earlier");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn another_channel_with_no_errors_gets_no_bounds() {
    let svg = plot(&["--k 4,8 --p 0.1 --actual-p 0 --trials 50"]);
    assert!(svg.contains("designed for p = 0.1") && !svg.contains("SEAD"));
}

#[test]
fn only_results_are_plotted_and_only_to_a_figure() {
    let folder = Folder::new();
    folder.write("notes.csv", "a,b\n1,2\n");
    folder.refuses("plot notes.csv --output x.svg", &["notes.csv", "not a results file"]);
    folder.refuses("plot notes.csv --output notes.csv", &["--output", ".svg, .pdf or .png"]);
    for size in ["7x5", "900", "1e9x600", "nanx600", "7inx5cm"] {
        folder.refuses(&format!("plot notes.csv --size {size} --output x.png"), &["--size", size]);
    }
}

#[test]
fn the_name_chooses_the_format_and_the_size_is_kept() {
    let folder = Folder::new();
    folder.stdout("simulate --k 2,8 --p 0.1 --trials 50 --output run.csv");
    let file = |name: &str, size: &str| {
        folder.stdout(&format!("plot run.csv --y fer --title 2^K --size {size} --output {name}"));
        fs::read(folder.path(name)).unwrap()
    };
    let svg = text(&file("a.svg", "3.5x3in"));
    assert!(svg.contains(">2^K<") && svg.contains(r#"width="252.00pt" height="216.00pt""#));
    let pdf = file("a.PDF", "3.5x3in");
    assert!(String::from_utf8_lossy(&pdf).contains("/MediaBox[0 0 252 216]"));
    for (size, pixels) in [("640x480", [640, 480]), ("3.5x3in", [1050, 900])] {
        assert_eq!(file("a.png", size)[16..24], pixels.map(u32::to_be_bytes).concat());
    }
    folder.refuses("plot run.csv --size 100x100in --output a.png", &["30000x30000", "PDF"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_machine_with_no_fonts_writes_svg_only() {
    let folder = Folder::new();
    folder.stdout("simulate --k 2 --p 0.1 --trials 50 --output run.csv");
    folder.write("fonts.conf", "<fontconfig><dir>none</dir></fontconfig>");
    for (name, code) in [("a.svg", 0), ("a.pdf", 1), ("a.png", 1)] {
        let mut command = folder.command(&format!("plot run.csv --output {name}"));
        let output = command.env("FONTCONFIG_FILE", folder.path("fonts.conf")).output().unwrap();
        assert_eq!((output.status.code(), folder.path(name).exists()), (Some(code), code == 0));
        assert_eq!(text(&output.stderr).contains("fonts-dejavu-core"), code == 1);
    }
}
