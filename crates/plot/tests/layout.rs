//! No text is clipped or overlaps, by the advances of the real fonts, and no table causes a panic.

use std::collections::HashMap;

use plot::{
    Axes, Axis, Bsc, Chart, ErrorTarget, Panel, RateCurve, RatePoint, Series, Style, Table,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use roxmltree::{Document, Node};

/// The greater ascent and descent of the two fonts, in em.
const ASCENT: f64 = 0.93;
const DESCENT: f64 = 0.24;

/// Left, top, right and bottom.
type Rectangle = [f64; 4];

fn advances(font: usize) -> HashMap<char, f64> {
    let glyph = |line: &str| {
        let cells: Vec<u32> = line.split(' ').map(|cell| cell.parse().unwrap()).collect();
        (char::from_u32(cells[0]).unwrap(), f64::from(cells[1 + font]) / 2048.0)
    };
    include_str!("advances.txt").lines().skip(1).map(glyph).collect()
}

fn number(node: Node, name: &str) -> f64 {
    node.ancestors().find_map(|node| node.attribute(name)).unwrap().parse().unwrap()
}

fn placed(node: Node, [left, top, right, bottom]: Rectangle) -> Rectangle {
    let shift =
        node.ancestors().find_map(|it| it.attribute("transform")?.strip_prefix("translate("));
    let (x, y) =
        shift.and_then(|it| it.trim_end_matches(')').split_once(' ')).unwrap_or(("0", "0"));
    let [x, y] = [x, y].map(|it| it.parse::<f64>().unwrap());
    [left + x, top + y, right + x, bottom + y]
}

fn text_box(node: Node, advances: &HashMap<char, f64>) -> Rectangle {
    let (x, y, size) = (number(node, "x"), number(node, "y"), number(node, "font-size"));
    let width: f64 = node.text().unwrap_or_default().chars().map(|c| advances[&c] * size).sum();
    let top = y - ASCENT * size;
    let (left, right) = match node.attribute("text-anchor") {
        Some("middle") => (x - width / 2.0, x + width / 2.0),
        Some("end") => (x - width, x),
        _ => (x, x + width),
    };
    let bottom = y + DESCENT * size;
    let upright = node.ancestors().any(|it| it.attribute("transform") == Some("rotate(-90)"));
    placed(node, if upright { [top, -right, bottom, -left] } else { [left, top, right, bottom] })
}

/// Every text lies on the page, and clear of every other text and of every frame.
#[track_caller]
fn assert_legible(svg: &str) {
    let document = Document::parse(svg).unwrap();
    for attribute in document.descendants().flat_map(|node| node.attributes()) {
        assert!(
            !["NaN", "inf"].iter().any(|word| attribute.value().contains(word)),
            "{attribute:?}"
        );
    }
    let page = document.root_element();
    let view: Vec<f64> =
        page.attribute("viewBox").unwrap().split(' ').map(|it| it.parse().unwrap()).collect();
    for advances in [advances(0), advances(1)] {
        let shape = |node: Node| match node.tag_name().name() {
            "text" => Some(text_box(node, &advances)),
            "svg" => Some(placed(node, [0.0, 0.0, number(node, "width"), number(node, "height")])),
            _ => None,
        };
        let shapes: Vec<_> =
            page.descendants().skip(1).filter_map(|it| Some((it.text(), shape(it)?))).collect();
        for (index, (text, a)) in shapes.iter().enumerate() {
            let on_page = a[2] <= view[2] && a[3] <= view[3];
            assert!(a[0] >= 0.0 && a[1] >= 0.0 && on_page, "{text:?} is clipped");
            for (other, b) in &shapes[..index] {
                let apart = a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
                assert!(apart, "{text:?} at {a:?} overlaps {other:?} at {b:?}");
            }
        }
    }
}

#[test]
fn the_figures_of_the_manual_are_legible() {
    let files =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/figures")).unwrap();
    // The picture of a round is a drawing, and no chart of this crate.
    let paths = files.map(|file| file.unwrap().path()).filter(|path| !path.ends_with("round.svg"));
    let figures: Vec<_> = paths.filter(|path| path.extension() == Some("svg".as_ref())).collect();
    assert!(figures.len() >= 4);
    figures.iter().for_each(|path| assert_legible(&std::fs::read_to_string(path).unwrap()));
}

#[test]
fn the_rate_chart_is_legible() {
    let point =
        RatePoint { k: 9.0, length: 21.0, length_se: 0.1, fer: 0.0, fer_se: 0.0, fer_limit: 0.01 };
    let curves = [RateCurve { label: "SPM-TOP, randomized".into(), points: vec![point] }];
    let (channel, target) = (Bsc::new(0.11).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let chart = plot::rate_chart("Rate", &curves, 0.11, target, Some(channel));
    assert_legible(&plot::to_svg(&[chart]));
}

#[test]
fn any_labels_and_ranges_are_legible() {
    let mut random = Pcg64::seed_from_u64(1);
    let mut alphabet: Vec<char> = advances(0).into_keys().collect();
    alphabet.sort_unstable();
    for _ in 0..300 {
        let mut label = || {
            // Few letters at a time, so that some labels have only wide ones.
            let first = random.random_range(0..alphabet.len() - 1);
            let length = random.random_range(1..100);
            (0..length).map(|_| alphabet[first + random.random_range(0..2)]).collect::<String>()
        };
        let [title, x_label, y_label, name] = [(); 4].map(|()| label());
        let mut range = || {
            let start = 10_f64.powf(random.random_range(-6.7_f64..6.7).powi(3));
            [start, start * (1.0 + 10_f64.powf(random.random_range(-9.0..25.0)))]
        };
        let (xs, ys) = (range(), range());
        let series = |index| Series::new(&name, Style::measured(index), xs.into_iter().zip(ys));
        let series: Vec<Series> = (0..random.random_range(0..16)).map(series).collect();
        let panels =
            vec![Panel::linear(&y_label, series.clone()), Panel::logarithmic(&y_label, series)];
        let charts = [Axis::linear(&x_label, xs), Axis::logarithmic(&x_label, xs)].map(|x| Chart {
            title: title.clone(),
            x,
            panels: panels.clone(),
        });
        assert_legible(&plot::to_svg(&charts));
        assert_legible(&plot::to_svg_stacked(&charts));
    }
}

#[test]
fn any_table_gives_a_legible_figure_or_an_error() {
    let columns: [(&str, &[&str]); 22] = [
        ("k", &["8", "1", "99", "5.3", "1e15", "0", "1e300"]),
        ("p", &["0.1", "0.3", "1e-9", "0.10000000001", "5e-324"]),
        ("epsilon", &["1e-3", "0.4", "1e-300"]),
        ("actual_p", &["", "0.1", "0", "0.5", "1"]),
        ("max_length", &["", "30", "2e8", "0"]),
        ("round_trip", &["0", "0.01", "1000", ""]),
        ("engine", &["levels", "packets", "WWWWWWWWWWWWWWWWWWWW‰"]),
        ("prior", &["uniform", "0123456789abcdef", "17.5"]),
        ("length", &["20", "1e9", "0", "", "1e308", "5e-324"]),
        ("length_se", &["0.1", "", "1e308"]),
        ("fer", &["4e-4", "0", "1", "1e-310", ""]),
        ("trials", &["100", "0", ""]),
        ("delay", &["40", "-3", "1e-320", "-1e308"]),
        ("systematic", &["1", "0", "22.4", "0.3"]),
        ("tight_converse", &["", "18", "0.44", "0"]),
        ("channel", &["", "awgn", "rayleigh", "bec", "bsc", "other"]),
        ("snr", &["0", "-40", "40", "2.5"]),
        ("erasure", &["0.3", "0", "0.999999"]),
        ("capacity", &["", "0.5", "-1"]),
        ("check_bits", &["0", "16", ""]),
        ("llr_step", &["", "0.5", "2"]),
        ("trust", &["", "1", "0.6", "0.7"]),
    ];
    let (mut random, mut drawn) = (Pcg64::seed_from_u64(2), 0);
    let mut sizes = Pcg64::seed_from_u64(3);
    for _ in 0..600 {
        let varied = columns.map(|_| random.random_bool(0.25));
        let usual = columns.map(|(_, cells)| random.random_range(0..3 * cells.len()));
        let mut table = Table::new();
        for _ in 0..random.random_range(1..8) {
            table.push_row(columns.iter().enumerate().map(|(index, (name, cells))| {
                let pick =
                    if varied[index] { random.random_range(0..cells.len()) } else { usual[index] };
                (name, cells.get(pick).unwrap_or(&cells[0]))
            }));
        }
        let mut axes = Axes::default();
        if let Some((x, _)) = columns.get(random.random_range(0..44)) {
            axes = axes.x(x);
        }
        if let Some((y, _)) = columns.get(random.random_range(0..44)) {
            axes = axes.y(y);
        }
        let limits = ["0:1", "1e-12:1e-2", "3e-3:4e-3", "-5:1e9", "1e-300:1e300", "1:1.000001"];
        if let Some(limits) = limits.get(sizes.random_range(0..18)) {
            let limits = limits.parse().unwrap();
            let limited = axes.clone().x_limits(limits).y_limits(&[Some(limits)]);
            axes = if plot::figure(&table, &limited).is_ok() {
                limited
            } else {
                axes.x_limits(limits)
            };
        }
        if let Ok(figure) = plot::figure(&table, &axes) {
            assert_legible(&figure.to_svg());
            let [width, height] =
                [(); 2].map(|()| 10_f64.powf(sizes.random_range(2.0..4.0)).ceil());
            let svg = figure.with_size(format!("{width}x{height}").parse().unwrap()).to_svg();
            assert!(svg.contains(&format!(r#"width="{width}" height="{height}" viewBox"#)));
            assert_legible(&svg);
            drawn += 1;
        }
    }
    assert!(drawn > 400, "only {drawn} tables were drawn");
}

/// The size of the smallest text in points, and the share of the height that the frames have.
fn text_and_frames(svg: &str) -> (f64, f64) {
    let document = Document::parse(svg).unwrap();
    let page = document.root_element();
    let view: f64 = page.attribute("viewBox").unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    let points: f64 = page.attribute("height").unwrap().trim_end_matches("pt").parse().unwrap();
    let all = |tag, name| {
        let nodes = page.descendants().skip(1).filter(move |node| node.has_tag_name(tag));
        nodes.map(move |node| number(node, name))
    };
    let least = all("text", "font-size").fold(f64::INFINITY, f64::min);
    (least * points / view, all("svg", "height").sum::<f64>() / view)
}

#[test]
fn one_panel_fills_one_column_with_text_of_8_pt() {
    let table = |peaks: &[&str]| {
        let mut table = Table::new();
        for (snr, peak) in ["-1", "0"].iter().flat_map(|snr| peaks.iter().map(move |it| (snr, it)))
        {
            let run = "k=51 channel=awgn max_length=153 epsilon=1e-7 engine=soft llr_step=0.5 \
                       trust=0.8 length=120 fer=1e-6";
            let run = format!("{run} snr={snr} mean_snr={snr} peak_snr={peak}");
            table.push_row(run.split(' ').map(|cell| cell.split_once('=').unwrap()));
        }
        table
    };
    let column = |table: &Table, axes: Axes| {
        plot::figure(table, &axes).unwrap().with_size("3.5x2.8in".parse().unwrap())
    };
    let rival = plot::Source::text("LightCode", "eb_n0,fer\n0.76,4.9e-9");
    let axes = Axes::default().y("fer").no_bounds().overlay(plot::Overlay::read(&rival).unwrap());
    let plain = table(&[""]);
    for (figure, least_share) in [
        (column(&table(&["", "3", "5"]), axes).with_title(""), 0.7),
        (column(&plain, Axes::default().y("fer")), 0.5),
        (column(&plain, Axes::default().y("length")), 0.5),
    ] {
        assert_legible(&figure.to_svg());
        let (text, share) = text_and_frames(&figure.to_svg());
        assert!(text >= 8.0 && share >= least_share, "{text} pt, {share}");
        assert_eq!(figure.notes(), [""; 0]);
    }
    let crowded = column(&plain, Axes::default().y("rate").y("length").y("fer"));
    let text = text_and_frames(&crowded.to_svg()).0;
    assert!(text < 8.0 && crowded.notes()[0].contains(&format!("shrinks to {text:.1} pt")));
}

#[test]
fn text_from_a_table_stays_text() {
    let mut table = Table::new();
    for engine in ["<script>&amp;\"]]>", "2^10 ^^", "a\0b\u{ffff}c"] {
        table.push_row([("<x>^2", "1"), ("y", "2"), ("engine", engine)]);
    }
    let svg = plot::figure(&table, &Axes::default().x("<x>^2").y("y")).unwrap().to_svg();
    assert_legible(&svg);
    let document = Document::parse(&svg).unwrap();
    for text in ["<script>&amp;\"]]>", "2^10 ^^", "a b c", "<x>^2"] {
        let shows = |node: Node| node.has_tag_name("text") && node.text() == Some(text);
        assert!(document.descendants().any(shows), "{text} is not in {svg}");
    }
}

#[test]
fn an_exponent_starts_where_its_base_ends() {
    let series = Series::new("", Style::measured(0), [(1e-9, 1e-12), (1e-3, 1e-4)]);
    let panels = vec![Panel::logarithmic("", vec![series])];
    let x = Axis::logarithmic("", [1e-9, 1e-3]);
    let svg = plot::to_svg(&[Chart { title: String::new(), x, panels }]);
    let document = Document::parse(&svg).unwrap();
    let bases: Vec<Node> =
        document.descendants().filter(|it| it.is_element() && it.text() == Some("10")).collect();
    assert!(bases.len() > 10 && !svg.contains("tspan"));
    for base in bases {
        let exponent = base.next_sibling_element().unwrap();
        let anchors = [base, exponent].map(|it| it.attribute("text-anchor").unwrap());
        assert_eq!((anchors, number(base, "x")), (["end", "start"], number(exponent, "x")));
        assert!(number(exponent, "y") < number(base, "y"));
    }
}
