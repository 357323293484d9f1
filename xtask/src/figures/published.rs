//! Other people's results. They lie in `docs/figures/published`, where `plot --overlay` takes them too.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::Result;
use plot::{Overlay, Series, Source, Style};

/// K = 48, from the logs in `hku-icl/DeepVLF`: `snr`, `length`, `rate`, `rounds` and `fer`.
pub(super) const DEEPVLF: &str = "deepvlf.csv";
/// The same with a return link at 20 dB.
pub(super) const DEEPVLF_NOISY: &str = "deepvlf_noisy.csv";
/// K = 64 in 128 symbols, from Sionna 1.2.1's notebook on polar and LDPC codes: `snr` and `fer`.
pub(super) const FIVE_G: &str = "5g.csv";
/// K = 51, from the logs under `jsac_results` in `sravan-ankireddy/lightcode` at commit 87687b6. A frame
/// is 17 of its blocks, so each `fer` is 17 times the logged one.
const LIGHTCODE: &str = "lightcode.csv";

/// The column `y` of `file` against the SNR, as a series for each code, styled to follow `ours`.
pub(super) fn after(mut ours: Vec<Series>, file: &str, y: &str) -> Result<Vec<Series>> {
    ours.extend(Overlay::read(&Source::file(path(file)))?.series("snr", y, ours.len())?);
    Ok(ours)
}

/// The FER of [`LIGHTCODE`] against Eb/N0 under this `deadline`, in the style of this `index`.
pub(super) fn lightcode(deadline: u64, index: usize) -> Result<Series> {
    let mut points = Vec::new();
    for row in csv::Reader::from_path(path(LIGHTCODE))?.into_deserialize() {
        let row: HashMap<String, String> = row?;
        if row["max_length"].parse() == Ok(deadline) {
            points.push((row["eb_n0"].parse()?, row["fer"].parse()?));
        }
    }
    Ok(Series::new("LightCode (IEEE JSAC 2025)", Style::measured(index), points))
}

fn path(file: &str) -> PathBuf {
    crate::workspace().join("docs/figures/published").join(file)
}
