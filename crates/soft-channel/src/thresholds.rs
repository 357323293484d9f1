//! Cuts the size of an LLR into cells whose own LLRs are whole numbers of steps.
//!
//! The upper threshold of a cell fixes its lower one. The density falls away from zero, so an
//! error in one threshold shrinks in the next going down, and would grow going up. Hence the open
//! top cell comes first, so far out that its odd width is forgotten where the mass begins.

use std::f64::consts::LN_2;

use libm::exp;

use crate::density::Density;
use crate::{Cell, LlrStep, root};

/// The top cell holds about e^-28, or 1e-12, of the symbols, unless the steps run out first.
const TOP_DEPTH: f64 = 28.0;

/// The most steps of a cell: at most 1000 bits, so that the odds of a flip are a normal `f64`.
pub(crate) fn most_steps(step: LlrStep) -> f64 {
    (1000.0 / step.bits()).floor().min(LlrStep::MOST.into())
}

/// The cell of each number of steps up to `most`, in rising order.
///
/// A cell that reaches zero and is still too reliable keeps its steps. The flips that its steps
/// imply then include some that the receiver adds.
pub(crate) fn cells(density: Density, step: LlrStep, most: f64) -> Vec<Cell> {
    let unit = step.bits() * LN_2;
    let mass = |low, high| density.log_masses(low, high).into_iter().map(exp).sum();
    let mut steps = (density.reach(TOP_DEPTH) / unit).ceil().min(most);
    let (mut cells, mut high) = (Vec::new(), f64::INFINITY);
    while steps > 0.0 {
        let llr = steps * unit;
        let excess = |low| {
            let [kept, flipped] = density.log_masses(low, high);
            kept - flipped - llr
        };
        let low = root::of_rising(0.0, llr, excess);
        cells.push(Cell { low, ..Cell::new(steps as i16, step, mass(low, high)) });
        // The next cell lies under `low`, by a margin that leaves its mass some digits.
        (high, steps) = (low, (low / unit - 1e-3).floor());
    }
    if high > 0.0 {
        cells.push(Cell::new(0, step, mass(0.0, high)));
    }
    cells.reverse();
    cells
}
