//! Whether a decoder's erasures are the fault of its step, and not of the channel.

/// A smaller LLR is the channel's own erasure, with an error of arithmetic.
const LEAST_LLR: f64 = 1e-9;
/// The step is at fault if it erases this share of the others, once there are this many of them.
const NEARLY_ALL: f64 = 0.95;
const ENOUGH_LLRS: u64 = 50;

/// The LLRs that told something, and how many of them were given 0 steps.
#[derive(Clone, Copy, Default)]
pub(crate) struct Erasures {
    telling: u64,
    erased: u64,
}

impl Erasures {
    pub(crate) fn count(&mut self, llrs: &[f64], steps: &[i16]) {
        for (_, &steps) in llrs.iter().zip(steps).filter(|(llr, _)| llr.abs() >= LEAST_LLR) {
            self.telling += 1;
            self.erased += u64::from(steps == 0);
        }
    }

    pub(crate) fn are_nearly_all(self) -> bool {
        self.telling >= ENOUGH_LLRS && self.erased as f64 >= NEARLY_ALL * self.telling as f64
    }
}
