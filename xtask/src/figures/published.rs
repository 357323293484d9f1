//! Other people's results. They lie in `docs/figures/published`, where `plot --overlay` takes them too.

use anyhow::Result;
use plot::{Overlay, Series, Source};

/// K = 48, from the logs in `hku-icl/DeepVLF`: `snr`, `length`, `rate`, `rounds` and `fer`.
pub(super) const DEEPVLF: &str = "deepvlf.csv";
/// The same with a return link at 20 dB.
pub(super) const DEEPVLF_NOISY: &str = "deepvlf_noisy.csv";
/// K = 64 in 128 symbols, from Sionna 1.2.1's notebook on polar and LDPC codes: `snr` and `fer`.
pub(super) const FIVE_G: &str = "5g.csv";
/// K = 51, from the logs under `jsac_results` in `sravan-ankireddy/lightcode` at commit 87687b6. A frame
/// is 17 of its blocks, so each `fer` is 17 times the logged one.
pub(super) const LIGHTCODE: &str = "lightcode.csv";

/// The column `y` of `file` against the SNR, as a series for each code, styled to follow `ours`.
pub(super) fn after(mut ours: Vec<Series>, file: &str, y: &str) -> Result<Vec<Series>> {
    ours.extend(series(file, "snr", y, ours.len())?);
    Ok(ours)
}

/// The column `y` of `file` against its column `x`, in the styles from `first_style` on.
pub(super) fn series(file: &str, x: &str, y: &str, first_style: usize) -> Result<Vec<Series>> {
    let path = crate::workspace().join("docs/figures/published").join(file);
    Ok(Overlay::read(&Source::file(path))?.series(x, y, first_style)?)
}
