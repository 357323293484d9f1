//! Rows of the other channels, of the options of `soft`, and of deadlines.

use super::*;

const SOFT: &str = "k=64 p= epsilon=1e-7 length=100 fer=1e-4 trials=1000 stop=standard \
                    engine=soft channel=awgn snr=3 llr_step=1 trust=1 check_bits=0";
const BSC: &str = "channel=bsc snr= p=0.1";
const UNION: &str = "no feedback, union bound (inputs ±1, approx.)";
const LIMIT: &str = "limit: meta-converse (inputs ±1, approx.)";

fn soft_chart(rows: &str, axes: Axes) -> Chart {
    let [chart] = figure(&table_from(SOFT, rows), &axes).unwrap().charts.try_into().unwrap();
    chart
}

fn measured(chart: &Chart) -> Vec<&str> {
    let series = chart.panels[0].legend().filter(|series| series.style.marker.is_some());
    series.map(|series| series.label.as_str()).collect()
}

#[test]
fn each_new_option_is_found_as_the_sweep() {
    for (rows, label) in [
        ("snr=-1 llr_step=0.5 trust=0.9; snr=0 llr_step=0.5 trust=0.8; snr=30 trust=0.7", "SNR"),
        ("channel=rayleigh snr=0; channel=rayleigh snr=1; channel=rayleigh snr=20", "SNR"),
        ("channel=bec snr= erasure=0; channel=bec snr= erasure=0.3", "erasure"),
        ("llr_step=0.5; llr_step=1; llr_step=2", "LLR step"),
        ("trust=0.5; trust=0.7; trust=1", "trust"),
        ("check_bits=; check_bits=8; check_bits=16", "check"),
        ("echo_levels=2; echo_levels=3; echo_levels=7", "levels of the echo"),
        ("feedback_snr=-1; feedback_snr=10; feedback_snr=200", "feedback SNR"),
        ("slot=4; slot=16", "slot"),
        ("max_length=110 trust=0.9; max_length=120 trust=0.8", "deadline"),
    ] {
        let chart = soft_chart(rows, Axes::default());
        assert!(chart.x.label.starts_with(label), "{rows}: {}", chart.x.label);
        assert_eq!(points(&chart.panels[0], "soft").len(), rows.split(';').count(), "{rows}");
    }
    let row = |capacity| {
        format!("snr={}", bounds::Channel::awgn_of_capacity(capacity).unwrap().snr().unwrap().db())
    };
    let chart = soft_chart(&[0.25, 0.5].map(row).join(";"), Axes::default());
    let xs: Vec<f64> = points(&chart.panels[0], "soft").iter().map(|point| point.0).collect();
    assert_eq!(xs, [0.25, 0.5]);
}

#[test]
fn an_automatic_option_makes_series_only_where_points_would_meet() {
    let series = |rows| measured(&soft_chart(rows, Axes::default().x("snr"))).join("; ");
    assert_eq!(series("snr=0 trust=0.9; snr=1 trust=0.8; snr=0; snr=1"), "trust 1; trust varying");
    assert_eq!(series("snr=0 trust=0.5; snr=1 trust=0.5; snr=0"), "trust 0.5; trust 1");
    assert_eq!(series("snr=0 trust=0.9; snr=1 trust=0.8; snr=0 k=8; snr=1 k=8"), "K = 8; K = 64");
    let named = "soft; slot 4; 3-level echo, feedback SNR = 9 dB";
    assert_eq!(series("slot=; slot=4; echo_levels=3 feedback_snr=9"), named);
    let chart = soft_chart("snr=-1 k=8; snr=-1", Axes::default());
    let title = "Gaussian channel, SNR = −1 dB, C = 0.41411, ε = 1e-7, soft, LLR step 1";
    assert_eq!(chart.title, title);
}

#[test]
fn a_mix_of_channels_goes_over_the_capacity_and_old_rows_join_new_ones() {
    let old = "channel= snr= engine=levels llr_step= trust= check_bits= p=0.2";
    let new = "channel=bsc snr= engine=levels llr_step= trust= p=0.1";
    let rows = format!("snr=0; snr=3; channel=bec snr= erasure=0.25; {BSC}; {old}; {new}");
    let chart = soft_chart(&rows, Axes::default());
    assert_eq!(
        measured(&chart),
        ["Gaussian channel, soft", "BEC, soft", "BSC, levels", "BSC, soft"]
    );
    assert_eq!(points(&chart.panels[0], "BEC, soft"), [(0.75, 0.64)]);
    assert_eq!(points(&chart.panels[0], "BSC, levels").len(), 2);

    let notes = figure(&table_from(SOFT, &rows), &Axes::default().x("snr")).unwrap().notes;
    assert_eq!(notes, ["the figure leaves out 4 rows with no value for snr"]);
}

#[test]
fn soft_rows_get_the_bounds_of_their_channel() {
    let chart = soft_chart("channel=bec snr= erasure=0.25 fer=1e-8", Axes::default());
    let achievable = ["stop-feedback bound", "no feedback, converse", "no feedback, union bound"];
    assert_eq!(
        legend(&chart.panels[0]),
        [&["soft", "converse"], &achievable[..], &["capacity"]].concat()
    );
    // Fano's inequality, at so small an ε, leaves K/C.
    assert!(
        points(&chart.panels[0], "converse").iter().all(|(_, rate)| (rate - 0.75).abs() < 1e-6)
    );

    let late = soft_chart("max_length=128", Axes::default());
    let bounds = ["converse at the measured FER (inputs ±1)", "capacity (inputs ±1)"];
    assert_eq!(legend(&late.panels[0])[1..], bounds);
}

/// The values are those of Yang's saddlepoint approximations, for K = 64 in 128 symbols.
#[test]
fn any_sweep_with_a_deadline_shows_the_fixed_length_code() {
    let near = |chart: &Chart, label, x: f64, published: f64| {
        let curve = points(chart.panels.last().unwrap(), label);
        let &(_, fer) = curve.iter().find(|point| (point.0 - x).abs() < 1e-9).unwrap();
        assert!((fer / published - 1.0).abs() < 0.03, "{label}: {fer}");
    };
    for (rows, x) in [("snr=2; snr=3", 3.0), ("k=32; k=64", 64.0), ("trust=0.5; trust=1", 1.0)] {
        let table = table_from(&format!("{SOFT} max_length=128"), rows);
        let chart = &figure(&table, &Axes::default()).unwrap().charts[0];
        near(chart, UNION, x, 8.7122e-5);
        assert!(legend(chart.panels.last().unwrap()).contains(&LIMIT), "{rows}");
    }
    // At rate 1/2, Eb/N0 is the SNR.
    let chart = soft_chart("snr=2 max_length=128; max_length=128", Axes::default().x("eb_n0"));
    near(&chart, UNION, 2.0, 8.5038e-3);
    let x = points(&chart.panels[0], "soft")[1].0;
    assert!((10_f64.powf((3.0 - x) / 10.0) - 1.28).abs() < 1e-12);

    let long = soft_chart("max_length=1000", Axes::default().y("fer"));
    assert!(legend(&long.panels[0]).contains(&UNION.replace(')', ", far below)").as_str()));
}

#[test]
fn a_table_of_bounds_shows_its_own_error_probabilities() {
    let usual = "k=64 p= epsilon=1e-3 channel=awgn unit=length converse=90 max_length=128";
    let rows = "snr=2 no_feedback_fer=0.3 no_feedback_converse_fer=0.2; snr=3 no_feedback_fer=0.1";
    for axes in [Axes::default(), Axes::default().y("fer")] {
        let figure = figure(&table_from(usual, rows), &axes).unwrap();
        let panel = figure.charts[0].panels.last().unwrap();
        assert_eq!(points(panel, UNION), [(2.0, 0.3), (3.0, 0.1)]);
        assert_eq!(points(panel, LIMIT), [(2.0, 0.2)]);
    }
    let alone = figure(&table_from(usual, rows), &Axes::default().y("no_feedback_fer")).unwrap();
    assert_eq!(legend(&alone.charts[0].panels[0]), ["data (inputs ±1, approx.)"]);
}

#[test]
fn a_channel_needs_its_own_value_in_range() {
    for (rows, message) in [
        ("; snr=", "row 2: there is no value for snr"),
        ("snr=3dB", "snr must be a number"),
        ("snr=99", "99"),
        ("channel=gauss", "channel must be awgn, rayleigh or bec, not \"gauss\""),
        ("channel=", "channel must be"),
        ("channel=bec", "no column \"erasure\""),
    ] {
        let error = figure(&table_from(SOFT, rows), &Axes::default()).unwrap_err().to_string();
        assert!(error.contains(message), "{rows}: {error}");
    }
}

/// Two SNRs, each with no peak and with three.
const BOOSTED: &str = "snr=-1 peak_snr=7 eb_n0=0.9; snr=-1 peak_snr=5 eb_n0=0.8; \
    snr=-1 peak_snr=3 eb_n0=0.7; snr=-1 peak_snr= eb_n0=0.6; snr=0 peak_snr=7 eb_n0=1.3; \
    snr=0 peak_snr=5 eb_n0=1.2; snr=0 peak_snr=3 eb_n0=1.1; snr=0 peak_snr= eb_n0=1";

fn with_deadline(rows: &str, axes: Axes) -> Chart {
    let table = table_from(&format!("{SOFT} max_length=153"), rows);
    figure(&table, &axes).unwrap().charts.remove(0)
}

#[test]
fn rows_with_a_peak_go_over_eb_n0_with_a_series_for_each_peak_and_no_bounds() {
    let chart = with_deadline(BOOSTED, Axes::default());
    assert_eq!(chart.x.label, "Eb/N0 (dB)");
    let peaks = ["no peak", "peak 3 dB", "peak 5 dB", "peak 7 dB"];
    assert_eq!(legend(&chart.panels[0]), peaks);
    assert_eq!(legend(&chart.panels[1]), [&peaks[..], &["target ε"]].concat());
    assert_eq!(points(&chart.panels[1], "peak 5 dB"), [(0.8, 1e-4), (1.2, 1e-4)]);

    let plain = with_deadline("peak_snr= snr=0; peak_snr=", Axes::default());
    assert!(plain.x.label.starts_with("SNR") && legend(&plain.panels[1]).contains(&UNION));
}

#[test]
fn the_peak_can_be_swept_and_its_energy_counts() {
    let chart = with_deadline(BOOSTED, Axes::default().x("peak_snr").y("fer"));
    assert_eq!(chart.x.label, "peak SNR (dB)");
    assert_eq!(points(&chart.panels[0], "SNR = 0 dB"), [(3.0, 1e-4), (5.0, 1e-4), (7.0, 1e-4)]);

    // At rate 1/2, Eb/N0 is the mean SNR.
    let lone = with_deadline("peak_snr=5 mean_snr=3.25 length=128", Axes::default());
    assert!(lone.title.ends_with(", peak 5 dB"), "{}", lone.title);
    assert_eq!(points(&lone.panels[0], "soft"), [(3.25, 0.5)]);
}

#[test]
fn a_default_that_follows_the_sweep_does_not_part_its_series() {
    let rows = "feedback_snr=10 echo_levels=2 llr_step=2; feedback_snr=20 echo_levels=3";
    let chart = soft_chart(rows, Axes::default());
    assert!(chart.x.label.starts_with("feedback SNR") && !chart.title.contains("echo"));
    assert_eq!(points(&chart.panels[0], "soft").len(), 2);
    assert_eq!(points(&soft_chart("slot=; slot=4", Axes::default()).panels[0], "soft")[0].0, 1.0);

    // With no noisy return link, the levels were the user's choice.
    let chosen = soft_chart("snr=0 echo_levels=2; snr=1 echo_levels=3", Axes::default().x("snr"));
    assert_eq!(measured(&chosen), ["2-level echo", "3-level echo"]);
    let both = soft_chart("llr_step=2 trust=0.5; llr_step=1", Axes::default().x("snr"));
    assert_eq!(measured(&both), ["trust 1", "trust 0.5"]);
}
