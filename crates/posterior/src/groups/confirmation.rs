//! The confirmation phase: Algorithm 4 of the paper.

use crate::wide::Wide;

/// The counter Z of agreeing minus disagreeing symbols, while one message holds half of the mass.
///
/// The list is left as it was when the phase began. Each value of Z has its own error odds, so the
/// paper's N is the least Z whose odds meet the target, and the target need not be known here.
#[derive(Clone, Debug, Default)]
pub(super) struct Confirmation {
    /// r^0 to r^Z. It is empty outside the phase.
    powers: Vec<Wide>,
}

impl Confirmation {
    pub(super) fn begin(&mut self) {
        self.powers.push(Wide::ONE);
    }

    pub(super) fn clear(&mut self) {
        self.powers.clear();
    }

    /// r^Z, the factor that S1 has yet to be multiplied by, if the phase is under way.
    pub(super) fn discount(&self) -> Option<Wide> {
        self.powers.last().copied()
    }

    /// Counts a symbol. Returns `false` if the list must be updated instead: outside the phase, and
    /// on a fall-back, when Z reaches -1.
    pub(super) fn absorb(&mut self, received: bool, ratio: f64) -> bool {
        match self.discount() {
            Some(discount) if !received => self.powers.push(discount * Wide::from(ratio)),
            _ => drop(self.powers.pop()),
        }
        !self.powers.is_empty()
    }
}
