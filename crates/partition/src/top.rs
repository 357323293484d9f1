//! Thresholding of ordered posteriors, section VII-A of the paper.

use bsc_channel::Bsc;

use crate::{Probability, Rule};

/// TOP: S0 is the most likely messages, up to the point nearest to half of the mass. It meets SEAD
/// and the singleton rule (Claim 2), in O(M).
///
/// The paper's two cases come to one test: a message is in S0 when the mass before it is at most
/// the mass after it. Filling the sets from both ends applies that test with no subtraction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Top;

impl<T: Probability> Rule<T> for Top {
    fn split(&self, posterior: &[T], _: &Bsc, sides: &mut [bool]) {
        let mut open = posterior.iter().zip(sides);
        let mut masses = [T::zero(), T::zero()];
        loop {
            let side = masses[0] > masses[1];
            let Some((probability, slot)) = (if side { open.next_back() } else { open.next() })
            else {
                return;
            };
            *slot = side;
            let mass = &mut masses[usize::from(side)];
            *mass = mass.clone() + probability.clone();
        }
    }
}
