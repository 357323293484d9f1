//! The FER against Eb/N0 under a deadline, with no boost and at two peaks, beside LightCode.

use anyhow::Result;
use bounds::Snr;
use codec::ErrorTarget;
use codec::soft::{Boost, Code};
use plot::{Axis, Chart, Panel, Style};
use sim::{Channel, Experiment};

use super::measured::Runner;
use super::published;
use super::table::cells;
use super::{Run, Table};

const K: usize = 51;
const DEADLINE: u64 = 153;
const EPSILON: f64 = 1e-7;
const PEAKS: [f64; 2] = [3.0, 5.0];

pub(super) fn make(run: &Run) -> Result<(Table, Chart)> {
    let plain_runner = Runner::new(K, run.pick(300, 10_000, 100_000))?;
    let boost_runner = Runner::new(K, run.pick(500, 60_000, 1_000_000))?;
    let builder = Code::builder(K, ErrorTarget::new(EPSILON)?).max_length(DEADLINE);
    let code = builder.trust(Boost::trust(K, DEADLINE)).build()?;
    let all = vec![0.0, 0.5, 1.0, 1.5, 2.0];

    let mut table = Table::default();
    for db in run.progress(run.pick(vec![0.5], all.clone(), all))? {
        let plain = Experiment::soft(code.clone(), Channel::Awgn(Snr::from_db(db)?), 1)?;
        let mut row = cells([("snr", db)]);
        row.extend(plain_runner.run_with_energy("plain", &plain, db)?);
        for peak in PEAKS {
            let boosted = plain.clone().with_peak_snr(Snr::from_db(peak)?)?;
            row.extend(boost_runner.run_with_energy(&format!("peak{peak}"), &boosted, db)?);
        }
        table.push(K, row);
    }
    let chart = chart(&table)?;
    Ok((table, chart))
}

fn chart(table: &Table) -> Result<Chart> {
    let curve = |name: &str, label: &str, index| {
        table.curve(&format!("{name}_eb_n0"), &format!("{name}_fer"), label, Style::measured(index))
    };
    let mut curves = vec![curve("plain", "soft, no boost", 0)];
    for (index, peak) in (1..).zip(PEAKS) {
        curves.push(curve(&format!("peak{peak}"), &format!("soft, peak of {peak} dB"), index));
    }
    curves.push(published::lightcode(DEADLINE, curves.len())?);

    let columns = ["plain_eb_n0", "peak3_eb_n0", "peak5_eb_n0"];
    let energies = columns.into_iter().flat_map(|column| table.values(column));
    Ok(Chart {
        title: format!("K = {K} within {DEADLINE} symbols of the Gaussian channel"),
        x: Axis::linear("Eb/N0 (dB)", energies),
        panels: vec![Panel::logarithmic("frame error rate", curves)],
    })
}
