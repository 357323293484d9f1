//! The number of echo levels that suits a noisy return link.

use soft_channel::{Cell, EchoLevels, Quantized, Snr};

use super::point::Point;

/// Other levels are advised only if they are likely to take the FER under this part of a row's.
const CLEAR_GAIN: f64 = 0.5;

/// The levels of a point that is given none. It takes no account of late frames, so that a command
/// gives the rows of its release; [`better_levels`] does.
pub(super) fn default_levels(point: &Point, snr: Snr) -> EchoLevels {
    // At the BSC's own step an LLR is its sign. More levels would only crowd the two that are used.
    if point.bsc().is_some() && point.variant.step.is_none() {
        return EchoLevels::TWO;
    }
    most_levels(point, snr)
}

/// The most levels that lose under ε/2 of the frames of `point` at this `snr`, or two if none do.
pub(super) fn most_levels(point: &Point, snr: Snr) -> EchoLevels {
    let mut most = EchoLevels::TWO;
    for levels in odd_levels() {
        // Too few levels for a step that is given are no reason to stop.
        let Some(channel) = with_levels(point, levels) else { continue };
        if lost_share(point, &channel, snr) >= 0.5 * point.target.probability() {
            break;
        }
        most = levels;
    }
    most
}

/// The two parts of the FER of a row with a noisy return link.
#[derive(Clone, Copy)]
pub(crate) struct Failures {
    /// The frames that a wrong echo loses.
    pub(crate) lost: f64,
    /// The others, of which most are late if this is over ε.
    pub(crate) forward: f64,
}

/// The levels that should give `point` the least FER under its deadline, if that is clearly less
/// than it has `measured`.
///
/// More levels lose more echoes, but keep more of the capacity and so make fewer frames late. Late
/// frames go by Gallager's bound for a block that fills the deadline, scaled to what was measured.
pub(crate) fn better_levels(point: &Point, measured: Failures) -> Option<EchoLevels> {
    let variant = point.variant;
    if variant.peak_snr.is_some() {
        // That bound says nothing of a sender with a boost.
        return None;
    }
    let (snr, own, deadline) = (variant.feedback_snr?, variant.echo_levels?, variant.max_length?);
    let late_share = |channel: &Quantized| block_error(channel, point.word_bits(), deadline);
    let scale = (measured.forward / late_share(&with_levels(point, own)?)).min(1.0);
    let in_time = measured.forward.min(point.target.probability());

    // Other levels get the step that suits them, unless one was given.
    let mut other = *point;
    if variant.step == variant.default_step(&point.channel).ok() {
        other.variant.step = None;
    }
    let (mut best, mut least_fer) = (None, CLEAR_GAIN * (measured.lost + measured.forward));
    for levels in [EchoLevels::TWO].into_iter().chain(odd_levels()) {
        let Some(channel) = with_levels(&other, levels) else { continue };
        let lost = lost_share(point, &channel, snr);
        if lost >= least_fer {
            break;
        }
        let fer = lost + in_time.max(scale * late_share(&channel));
        if levels != own && fer < least_fer {
            (best, least_fer) = (Some(levels), fer);
        }
    }
    best
}

fn odd_levels() -> impl Iterator<Item = EchoLevels> {
    (3..).step_by(2).map_while(|levels| EchoLevels::new(levels).ok())
}

/// The channel of `point` as these `levels` report it, unless its step does not go with them.
fn with_levels(point: &Point, levels: EchoLevels) -> Option<Quantized> {
    let step = point.variant.step.or_else(|| point.channel.best_step(levels).ok())?;
    point.channel.quantize_to(step, levels).ok()
}

/// The mean number of wrong levels in a frame that is somewhat longer than the mean one.
fn lost_share(point: &Point, channel: &Quantized, snr: Snr) -> f64 {
    let wrong = |cell: &Cell| cell.probability * channel.echo_error(cell.steps, snr).unwrap_or(0.0);
    let bits = point.word_bits() as f64 + point.target.log_likelihood_ratio();
    let length = 1.1 * bits / channel.capacity() + 2.0 * point.variant.slot.unwrap_or(0) as f64;
    let length = point.variant.max_length.map_or(length, |limit| length.min(limit as f64));
    length * channel.cells().iter().map(wrong).sum::<f64>()
}

/// Gallager's bound on the FER of a random code of these `bits` and this `length`.
fn block_error(channel: &Quantized, bits: usize, length: u64) -> f64 {
    let rhos = (0..=50).map(|fiftieths| f64::from(fiftieths) / 50.0);
    let exponents = rhos.map(|rho| length as f64 * channel.gallager(rho) - rho * bits as f64);
    libm::exp2(-exponents.fold(0.0, f64::max))
}
