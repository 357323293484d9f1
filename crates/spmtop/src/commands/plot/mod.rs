//! `spmtop plot`.

mod sample;

use std::fs;
use std::path::PathBuf;

use bsc_channel::binary_entropy;
use clap::Args;
use plot::{Chart, RateCurve};
use study::short;

use self::sample::{Conditions, Sample};
use crate::args::source;
use crate::failure::{Failure, Result, tell};

const MAX_CHARTS: usize = 100;

/// Draw results of simulate as SVG, with error bars and the bounds: a chart for each channel and target
#[derive(Args)]
pub(crate) struct Plot {
    /// Results of simulate, as CSV or JSON. - is stdin
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The figure to write
    #[arg(long, value_name = "FILE.svg")]
    output: PathBuf,
}

impl Plot {
    pub(crate) fn run(self) -> Result<()> {
        if !self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Err(Failure::Input(format!(
                "--output: the name must end in .svg, not {}",
                self.output.display()
            )));
        }
        let mut samples = Vec::new();
        for path in &self.files {
            samples.extend(sample::read(&source(path.clone()))?);
        }
        if samples.is_empty() {
            let file = source(self.files[0].clone());
            return Err(Failure::Input(format!("{file}: there are no rows to plot")));
        }
        let groups = group_by(samples, |sample| sample.conditions);
        if groups.len() > MAX_CHARTS {
            let count = groups.len();
            return Err(Failure::Input(format!(
                "a figure takes at most {MAX_CHARTS} channels and targets, not {count}"
            )));
        }
        let charts: Vec<Chart> =
            groups.into_iter().map(|(conditions, samples)| chart(conditions, samples)).collect();
        fs::write(&self.output, plot::to_svg(&charts)).map_err(|error| {
            Failure::System(format!("cannot write {}: {error}", self.output.display()))
        })
    }
}

fn chart(conditions: Conditions, samples: Vec<Sample>) -> Chart {
    let Conditions { channel, target, actual_p, uniform } = conditions;
    let (p, matched) = (channel.crossover(), actual_p == channel.crossover());
    let capacity = if matched { channel.capacity() } else { 1.0 - binary_entropy(actual_p) };
    let mut title = format!(
        "p = {}, C = {}, ε = {}",
        short(actual_p),
        short(capacity),
        short(target.probability())
    );
    if !matched {
        title += &format!(", designed for p = {}", short(p));
    }
    if !uniform {
        title += ", with a prior";
    }
    let curves: Vec<RateCurve> =
        group_by(samples, |sample| sample.label.clone()).into_iter().map(curve).collect();
    plot::rate_chart(&title, &curves, actual_p, target, (matched && uniform).then_some(channel))
}

/// Of several rows for one K, the one with the most trials is drawn.
fn curve((label, mut samples): (String, Vec<Sample>)) -> RateCurve {
    samples.sort_by(|a, b| a.point.k.total_cmp(&b.point.k).then(b.trials.total_cmp(&a.trials)));
    let rows = samples.len();
    samples.dedup_by_key(|sample| sample.point.k);
    if samples.len() < rows {
        tell(
            "note",
            format!(
                "{label}: of several rows for one k, only the longest run is drawn; spmtop merge joins shards"
            ),
        );
    }
    RateCurve { label, points: samples.iter().map(|sample| sample.point).collect() }
}

/// Groups in the order of their first members.
fn group_by<K: PartialEq>(
    samples: Vec<Sample>,
    key: impl Fn(&Sample) -> K,
) -> Vec<(K, Vec<Sample>)> {
    let mut groups: Vec<(K, Vec<Sample>)> = Vec::new();
    for sample in samples {
        let key = key(&sample);
        match groups.iter_mut().rfind(|(known, _)| *known == key) {
            Some((_, members)) => members.push(sample),
            None => groups.push((key, vec![sample])),
        }
    }
    groups
}
