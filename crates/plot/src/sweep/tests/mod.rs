//! What a figure holds, for tables written out by hand.

mod overlay;
mod soft;

use bsc_channel::{Bsc, ErrorTarget};

use super::*;
use crate::{Panel, RateCurve, RatePoint, Series, rate_chart};

const USUAL: &str =
    "k=32 p=0.11 epsilon=1e-3 length=67 fer=4e-4 trials=1000 stop=standard systematic=1";

/// Rows are parted by `;`, and each changes some cells of `usual`.
fn table_from(usual: &str, rows: &str) -> Table {
    let mut table = Table::new();
    for row in rows.split(';') {
        let cells = usual.split_whitespace().chain(row.split_whitespace());
        table.push_row(cells.map(|cell| cell.split_once('=').unwrap()));
    }
    table
}

fn draw(rows: &str, axes: Axes) -> Result<Figure, Error> {
    figure(&table_from(USUAL, rows), &axes)
}

fn chart(rows: &str) -> Chart {
    let [chart] = draw(rows, Axes::default()).unwrap().charts.try_into().unwrap();
    chart
}

fn legend(panel: &Panel) -> Vec<&str> {
    panel.legend().map(|series| series.label.as_str()).collect()
}

fn points(panel: &Panel, label: &str) -> Vec<(f64, f64)> {
    let series: &Series = panel.series.iter().find(|series| series.label == label).unwrap();
    series.points.iter().map(|point| (point.x, point.y)).collect()
}

fn tight(k: u64, p: f64, epsilon: f64) -> f64 {
    bounds::tight_converse(k, &Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap()).unwrap()
}

#[test]
fn the_swept_option_goes_on_an_axis_that_suits_it() {
    for (rows, label, logarithmic) in [
        ("k=10; k=20; k=30", "message size", false),
        ("k=10; k=100; k=1000", "message size", true),
        ("p=0.01 actual_p=0.01; p=0.11 actual_p=0.11; p=0.21 actual_p=0.21", "crossover", false),
        ("p=1e-4; p=1e-3; p=0.01", "crossover", true),
        ("p=0.1 actual_p=0.11; actual_p=0.11; p=0.12 actual_p=0.11", "crossover", false),
        ("epsilon=0.1; epsilon=0.01", "error target", true),
        ("actual_p=0.1; actual_p=0.11; actual_p=0.12", "actual", false),
        ("max_length=70; max_length=80; max_length=90", "deadline", false),
        ("round_trip=0; round_trip=1; round_trip=10; round_trip=100", "round trip", true),
    ] {
        let chart = chart(rows);
        assert!(chart.x.label.starts_with(label), "{rows}: {}", chart.x.label);
        let drawn = points(&chart.panels[0], "levels");
        assert_eq!(drawn.len(), rows.split(';').count(), "{rows}");
        assert!(drawn.iter().all(|&(x, _)| chart.x.contains(x)), "{rows}");
        assert_eq!(chart.x.fraction(-1.0).is_none(), logarithmic, "{rows}");
        assert_eq!(chart.panels.last().unwrap().y.label, "frame error rate");
    }
}

#[test]
fn other_options_name_the_series_or_the_chart() {
    let rows = ["0.1", "0.2", "0.3"].map(|p| format!("p={p} k=8; p={p}; p={p} stop=calibrated"));
    let several = chart(&rows.join(";"));
    assert_eq!(several.title, "ε = 0.001");
    let labels = ["K = 8, standard", "K = 32, calibrated", "K = 32, standard"];
    assert_eq!(legend(&several.panels[0])[..3], labels);

    let one = chart("k=8 actual_p=0 max_length=40 engine=groups");
    assert_eq!(
        one.title,
        "designed for p = 0.11, ε = 0.001, actual p = 0, C = 1, deadline 40, groups"
    );
    let close = chart("k=1; k=2; k=3; k=1 p=0.1100001; k=2 p=0.1100001");
    assert_eq!(legend(&close.panels[0])[..2], ["p = 0.11", "p = 0.1100001"]);
    assert_eq!(legend(&chart("; max_length=80").panels[0])[..2], ["no deadline", "deadline 80"]);
}

#[test]
fn many_series_are_shared_among_charts() {
    let grid = |side: u32| {
        let row = |index| format!("k={} epsilon=1e-{}", 1 + index % side, 1 + index / side);
        (0..side * side).map(row).collect::<Vec<_>>().join(";")
    };
    assert_eq!(draw(&grid(14), Axes::default()).unwrap().charts.len(), 3);
    let rows = (1..=601).map(|k| format!("k={k}")).collect::<Vec<_>>().join(";");
    assert_eq!(draw(&rows, Axes::default().x("p")).unwrap_err(), Error::TooManyCharts(101));
}

#[test]
fn a_bound_has_its_own_value_on_any_axis() {
    let rows = "epsilon=1e-3; epsilon=1e-9 fer=4e-10";
    let [rate, excess, _] = chart(rows).panels.try_into().unwrap();
    let capacity = Bsc::new(0.11).unwrap().capacity();
    assert!(points(&rate, "tight converse").contains(&(1e-9, 32.0 / tight(32, 0.11, 1e-9))));
    assert!(
        points(&excess, "tight converse")
            .contains(&(1e-3, tight(32, 0.11, 1e-3) - 32.0 / capacity))
    );

    let parametric = draw("k=8 length=19; k=32", Axes::default().x("length").y("rate")).unwrap();
    let expected = [8, 32].map(|k| (tight(k, 0.11, 1e-3), k as f64 / tight(k, 0.11, 1e-3)));
    assert_eq!(points(&parametric.charts[0].panels[0], "tight converse"), expected);
}

#[test]
fn a_bound_is_drawn_only_where_it_applies() {
    const MEASURED: &str = "tight converse at the measured FER";
    let bounds = |rows| {
        let figure = draw(rows, Axes::default().y("length")).unwrap();
        legend(&figure.charts[0].panels[0])[1..].join("; ")
    };
    let achievable =
        "systematic bound; stop-feedback bound; no feedback, converse; no feedback, union bound";
    assert_eq!(bounds(""), format!("tight converse; {achievable}"));
    assert_eq!(bounds("fer=1.01e-3"), format!("tight converse; {achievable}"));
    // Both converses at ε go.
    let achievable = achievable.replace("no feedback, converse; ", "");
    assert_eq!(bounds("fer=2e-3"), format!("{MEASURED}; {achievable}"));
    assert_eq!(bounds("k=1e4 epsilon=0.1 fer=0.101"), format!("{MEASURED}; {achievable}"));
    assert_eq!(bounds("prior=1234567890123456"), "");
    assert_eq!(bounds("max_length=70"), MEASURED);
    assert_eq!(bounds("actual_p=0.12"), MEASURED);
    assert_eq!(bounds("actual_p=0"), "");
    assert_eq!(bounds("max_length=40 fer=0.9"), "");

    let rows =
        "actual_p=0.12 fer=0.01; actual_p=0.12 fer=0.02 stop=calibrated; actual_p=0.2 fer=0.3";
    let expected = [(0.12, 32.0 / tight(32, 0.12, 0.02)), (0.2, 32.0 / tight(32, 0.2, 0.3))];
    assert_eq!(points(&chart(rows).panels[0], MEASURED), expected);
}

#[test]
fn a_sweep_over_deadlines_shows_the_code_without_feedback() {
    let chart = chart("max_length=80 fer=0.1; max_length=118 fer=5e-4");
    let curve = points(chart.panels.last().unwrap(), "no feedback, union bound");
    let first = curve.iter().find(|&&(_, fer)| fer <= 1e-3).unwrap().0;
    let least = bounds::no_feedback(32, &Bsc::new(0.11).unwrap(), ErrorTarget::new(1e-3).unwrap());
    assert_eq!(first, least.unwrap() as f64);
}

#[test]
fn no_errors_make_an_upper_limit_and_a_count_has_its_exact_interval() {
    let rows = "k=1 fer=0 counted_fer_high=0.004; k=2 fer=0; \
                k=3 fer=1e-3 estimator=counted counted_fer_low=2e-5 counted_fer_high=6e-3";
    let panel = chart(rows).panels.pop().unwrap();
    assert_eq!(legend(&panel), ["levels", "no errors: 95% upper limit", "target ε"]);
    let [estimate] = panel.series[0].points[..] else { panic!("{panel:?}") };
    assert_eq!((estimate.low, estimate.high), (2e-5, 6e-3));
    let limits = points(&panel, "");
    assert_eq!(limits[0], (1.0, 0.004));
    assert!(((1.0 - limits[1].1).powi(1000) - 0.025).abs() < 1e-12);
}

#[test]
fn a_table_of_bounds_is_read_as_lengths_or_as_rates() {
    let row = |k, cell: fn(f64, f64) -> f64| {
        let cells = [tight(k, 0.11, 1e-3), 2.0 * k as f64 + 5.0].map(|it| cell(k as f64, it));
        format!("k={k} tight_converse={} systematic={} no_feedback=", cells[0], cells[1])
    };
    for cell in [|_, length| length, |k, length| k / length] {
        let table = table_from("p=0.11 epsilon=1e-3", &[row(4, cell), row(8, cell)].join(";"));
        let figure = figure(&table, &Axes::default().y("length")).unwrap();
        let panel = &figure.charts[0].panels[0];
        assert_eq!(legend(panel), ["tight converse", "systematic bound"]);
        assert_eq!(points(panel, "systematic bound").len(), 2);
        assert!((points(panel, "tight converse")[1].1 - tight(8, 0.11, 1e-3)).abs() < 1e-12);
    }
    let table = table_from("k=5.3 epsilon=1e-3", "p=0.1 prior=0.31; p=0.2 prior=0.18");
    let chart = &figure(&table, &Axes::default()).unwrap().charts[0];
    assert_eq!(legend(&chart.panels[0]), ["bound for the prior", "capacity"]);
}

#[test]
fn a_stated_unit_is_believed() {
    // Against the bound itself, 0.4 would pass for a rate.
    for (unit, length) in [("length", 0.4), ("rate", 20.0), ("", 20.0)] {
        let table = table_from("k=8 p=0.11 epsilon=1e-3 sead=0.4", &format!("unit={unit}"));
        let figure = figure(&table, &Axes::default().y("length")).unwrap();
        assert_eq!(points(&figure.charts[0].panels[0], "SEAD bound"), [(8.0, length)], "{unit}");
    }
}

#[test]
fn a_cell_is_drawn_as_it_stands() {
    let rows = "k=8 rate=0.9; k=16 rate=; k=32";
    assert_eq!(points(&chart(rows).panels[0], "levels"), [(8.0, 0.9), (32.0, 32.0 / 67.0)]);
}

#[test]
fn the_rate_chart_keeps_its_curves_in_order_and_its_panels() {
    let curve = |label: &str, length| {
        let point =
            RatePoint { k: 9.0, length, length_se: 0.1, fer: 0.0, fer_se: 0.0, fer_limit: 0.0 };
        RateCurve { label: label.into(), points: vec![point] }
    };
    let curves = [curve("z", 21.0), curve("0", 20.0), curve("bad", -1.0)];
    let (channel, target) = (Bsc::new(0.11).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let bounded = rate_chart("", &curves, 0.11, target, Some(channel));
    assert_eq!(legend(&bounded.panels[0])[..3], ["z", "0", "tight converse"]);
    let converse = tight(9, 0.11, 1e-3);
    assert_eq!(points(&bounded.panels[0], "tight converse"), [(converse, 9.0 / converse)]);

    let bare = rate_chart("", &curves, 0.0, target, None);
    assert_eq!(legend(&bare.panels[0]), ["z", "0", "capacity"]);
    assert_eq!(points(&bare.panels[0], "capacity")[0].1, 1.0);
    let empty = rate_chart("", &[], 0.11, target, Some(channel));
    assert_eq!([bounded, bare, empty].map(|chart| chart.panels.len()), [3, 2, 3]);
}

#[test]
fn a_title_replaces_the_options_of_one_chart_and_leads_those_of_several() {
    let titles = |rows: &str| {
        let charts = draw(rows, Axes::default().x("p")).unwrap().with_title("2^K").charts;
        charts.into_iter().map(|chart| chart.title).collect::<Vec<_>>()
    };
    assert_eq!(titles(""), ["2^^K"]);
    assert_eq!(titles("k=1; k=2; k=3; k=4; k=5; k=6; k=7"), ["2^^K: ε = 0.001"; 2]);
}

#[test]
fn limits_and_labels_go_to_their_axes() {
    let limits = |text: &str| text.parse().unwrap();
    let axes = Axes::default().y("length").y("fer").no_bounds();
    let axes = axes.x_limits(limits("0:150")).x_label("2^K").y_labels(&[None, Some("FER")]);
    let rows = "k=1 length=5; k=10 length=25; k=100 length=205; k=1000 length=2005";
    let figure = draw(rows, axes.clone().y_limits(&[None, Some(limits("1e-9:1"))])).unwrap();
    let Chart { x, panels, .. } = &figure.charts[0];
    assert_eq!((x.label.as_str(), x.fraction(75.0)), ("2^^K", Some(0.5)));
    assert!(panels[0].y.contains(205.0) && !panels[0].y.contains(300.0));
    assert!(panels[0].y.label.starts_with("average length") && panels[1].y.label == "FER");
    assert!((panels[1].y.fraction(1e-3).unwrap() - 2.0 / 3.0).abs() < 1e-12);
    assert!(panels.iter().all(|panel| legend(panel) == ["levels"]));

    let error = draw(rows, axes.y_limits(&[Some(limits("0:1"))])).unwrap_err().to_string();
    assert!(error.contains("2 (average length (symbols); frame error rate)"), "{error}");
    for text in ["1:1", "2:1", "nan:1", "0:inf", "-1e308:1e308", "1", "1:2:3"] {
        assert_eq!(text.parse::<crate::Limits>(), Err(Error::Limits(text.into())));
    }
}

#[test]
fn rows_that_are_left_out_get_a_note() {
    let figure = draw("k=1 fer=; k=2; k=2 trials=2000 length=8; k=3 length=NaN", Axes::default());
    let Figure { charts, notes, .. } = figure.unwrap();
    assert_eq!(points(&charts[0].panels[0], "levels"), [(1.0, 1.0 / 67.0), (2.0, 0.25)]);
    let words = ["1 row with no value for rate", "1 row with no value for fer", "longest run"];
    assert!(notes.len() == 3 && notes.iter().zip(words).all(|(a, b)| a.contains(b)), "{notes:?}");

    let seeds = draw("seed=1; seed=2", Axes::default().x("seed")).unwrap();
    assert!(seeds.notes.is_empty() && points(&seeds.charts[0].panels[0], "levels").len() == 2);
}

#[test]
fn names_as_a_person_writes_them_mean_the_same() {
    let svg = |rows| draw(rows, Axes::default()).unwrap().to_svg();
    assert_eq!(
        svg("Max-Length=70 prior=Uniform; k=8 MAX_LENGTH=70"),
        svg("max_length=70; k=8 max_length=70")
    );
}

#[test]
fn errors_name_the_cause() {
    let axes = Axes::default;
    assert_eq!(figure(&Table::new(), &axes()).unwrap_err(), Error::NoRows);
    for (rows, axes, message) in [
        ("", axes().y("lenght"), "no column \"lenght\"; the columns with numbers are k, p, eps"),
        ("", axes().x("stop"), "row 1: stop must be a number, not \"standard\""),
        ("max_length=", axes().x("max_length"), "no row has values for both max_length and rate"),
        ("delay=", axes().y("delay"), "no row has values for both k and delay"),
        ("; p=", axes(), "row 2: there is no value for p"),
        ("; p=0.5", axes(), "row 2: "),
        ("length= fer= trials= sead=71bits", axes(), "sead must be a number, not \"71bits\""),
        ("fer=2", axes(), "fer must be from 0 to 1, not 2.0"),
        ("length=-1", axes(), "length must be 0 or more, not -1.0"),
        ("fer=0 estimator=posterior", axes(), "rounded to 0"),
        ("fer=0 estimator=counted errors=2", axes(), "rounded to 0"),
    ] {
        let error = draw(rows, axes).unwrap_err().to_string();
        assert!(error.contains(message), "{rows}: {error}");
    }
}
