//! The small-enough-difference rule of Naghshvar, Javidi and Wigger, section II-A of the paper.

use bsc_channel::Bsc;

use crate::{Probability, Rule};

/// SED by move-and-swap: it ends with 0 ≤ P0 - P1 ≤ the least probability in S0.
///
/// All messages start in S0. The least likely one of S0 moves to S1 until the condition holds, and
/// the sets trade names whenever S1 becomes the heavier. A swap costs O(M).
///
/// The paper prints the upper limit as strict, which three equal messages could never meet.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sed;

impl<T: Probability> Rule<T> for Sed {
    fn split(&self, posterior: &[T], _: &Bsc, sides: &mut [bool]) {
        let messages = posterior.len().min(sides.len());
        sides.fill(false);
        let mut heavy_count = messages;
        let mut difference = posterior.iter().rev().fold(T::zero(), |sum, p| sum + p.clone());
        // Each swap strictly lowers the difference, in floating point too, so the loop ends.
        let mut unseen = messages;
        while let Some(least) = sides[..unseen].iter().rposition(|&side| !side) {
            // A lone message always meets the condition, even where rounding says otherwise.
            if heavy_count == 1 || difference <= posterior[least] {
                return;
            }
            sides[least] = true;
            difference = difference - posterior[least].clone() - posterior[least].clone();
            (heavy_count, unseen) = (heavy_count - 1, least);
            if difference < T::zero() {
                sides.iter_mut().for_each(|side| *side = !*side);
                (difference, heavy_count, unseen) = (-difference, messages - heavy_count, messages);
            }
        }
    }
}
