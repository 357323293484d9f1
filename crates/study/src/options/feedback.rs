//! The number of echo levels that a noisy return link can carry.

use soft_channel::{Cell, EchoLevels, Snr};

use super::point::Point;

/// The most levels that lose under ε/2 of the frames of `point` at this `snr`, or two if none do.
pub(super) fn most_levels(point: &Point, snr: Snr) -> EchoLevels {
    let odd = (3..).step_by(2).map_while(|levels| EchoLevels::new(levels).ok());
    // Too few levels for a step that is given are no reason to stop.
    let losses = odd.filter_map(|levels| {
        let mut point = *point;
        point.variant.echo_levels = Some(levels);
        Some((levels, loss(point, snr)?))
    });
    let safe = losses.take_while(|&(_, loss)| loss < 0.5 * point.target.probability());
    safe.last().map_or(EchoLevels::TWO, |(levels, _)| levels)
}

/// The mean number of wrong levels in a frame that is somewhat longer than the mean one.
fn loss(point: Point, snr: Snr) -> Option<f64> {
    let channel = point
        .quantize(point.variant.step.or_else(|| point.variant.default_step(&point.channel).ok())?)
        .ok()?;
    let wrong = |cell: &Cell| Some(cell.probability * channel.echo_error(cell.steps, snr)?);
    let bits = point.word_bits() as f64 + point.target.log_likelihood_ratio();
    let length = 1.1 * bits / channel.capacity() + 2.0 * point.variant.slot.unwrap_or(0) as f64;
    let length = point.variant.max_length.map_or(length, |limit| length.min(limit as f64));
    Some(length * channel.cells().iter().map(wrong).sum::<Option<f64>>()?)
}
