//! The rate against the SNR on the Gaussian channel, beside the learned code DeepVLF.

use anyhow::Result;
use bounds::{Bound, Snr};
use codec::{Bsc, Code, ErrorTarget, RoundTrip, soft};
use plot::{Axis, Chart, Panel, Style};
use sim::{Channel, Experiment};

use super::measured::Runner;
use super::table::cells;
use super::{Run, Table};

const K: usize = 48;
/// A round trip at which `soft` needs fewer rounds than DeepVLF-R.
const ROUND_TRIP: f64 = 4.0;

/// From the logs in `hku-icl/DeepVLF` (arXiv:2602.07881): the SNR, then the symbols, rounds and
/// FER of DeepVLF-R, then the symbols and FER of DeepVLF-T.
const PUBLISHED: [(f64, [f64; 3], [f64; 2]); 4] = [
    (-1.0, [131.5, 8.22, 2.8e-5], [123.2, 1.6e-7]),
    (0.0, [116.2, 7.26, 5.7e-6], [106.5, 4.0e-8]),
    (1.0, [103.0, 6.44, 6.8e-7], [95.3, 4.5e-8]),
    (2.0, [96.6, 6.04, 1e-9], [80.1, 3.7e-9]),
];

pub(super) fn make(run: &Run) -> Result<(Table, Chart)> {
    let (runner, mut table) = (Runner::new(K, run.pick(300, 5000, 1_000_000))?, Table::default());
    for (db, [r_length, r_rounds, r_fer], [t_length, t_fer]) in run.progress(PUBLISHED.into())? {
        let (snr, target) = (Snr::from_db(db)?, ErrorTarget::new(r_fer)?);
        let channel = Channel::Awgn(snr);
        let converse = Bound::Converse.expected_length_on(K as u64, &channel, target)?;
        let mut row = cells([
            ("snr", db),
            ("epsilon", r_fer),
            ("capacity", channel.capacity()),
            ("real_input_capacity", 0.5 * (1.0 + snr.ratio()).log2()),
            ("converse_rate", K as f64 / converse),
            ("deepvlf_r_rate", K as f64 / r_length),
            ("deepvlf_r_rounds", r_rounds),
            ("deepvlf_r_fer", r_fer),
            ("deepvlf_t_rate", K as f64 / t_length),
            ("deepvlf_t_fer", t_fer),
        ]);
        for (name, trip) in
            [("soft", RoundTrip::default()), ("patient", RoundTrip::new(ROUND_TRIP)?)]
        {
            let code = soft::Code::builder(K, target).round_trip(trip).build()?;
            row.extend(runner.run(name, &Experiment::soft(code, channel, 1)?)?);
        }
        let signs = Bsc::new(0.5 * libm::erfc((0.5 * snr.ratio()).sqrt()))?;
        row.extend(
            runner.run("hard", &Experiment::new(Code::builder(K, signs, target).build()?, 1))?,
        );
        table.push(K, row);
    }
    let chart = chart(&table);
    Ok((table, chart))
}

fn chart(table: &Table) -> Chart {
    let patient = format!("soft, round trip {ROUND_TRIP}");
    let codes = [
        ("soft", "soft"),
        ("patient", patient.as_str()),
        ("hard", "hard decisions (levels)"),
        ("deepvlf_r", "DeepVLF-R (arXiv:2602.07881)"),
        ("deepvlf_t", "DeepVLF-T (arXiv:2602.07881)"),
    ];
    let curves = |quantity: &str| {
        let curve = |(index, (name, label))| {
            table.curve("snr", &format!("{name}_{quantity}"), label, Style::measured(index))
        };
        codes.into_iter().enumerate().map(curve).collect::<Vec<_>>()
    };
    let mut rates = curves("rate");
    rates.extend([
        table.curve("snr", "converse_rate", "converse, inputs ±1", Style::reference(4)),
        table.curve("snr", "capacity", "capacity, inputs ±1", Style::reference(5)),
        table.curve("snr", "real_input_capacity", "capacity, real inputs", Style::reference(1)),
    ]);
    Chart {
        title: format!("K = {K} on the Gaussian channel, with ε at the FER of DeepVLF-R"),
        x: Axis::linear("SNR, 1/σ² (dB)", table.values("snr")),
        panels: vec![
            Panel::linear("rate (bits per symbol)", rates),
            Panel::logarithmic("frame error rate", curves("fer")),
        ],
    }
}
