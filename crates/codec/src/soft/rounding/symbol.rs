//! An LLR in steps, and the whole numbers that it may become.

use posterior::LlrStep;

/// An LLR within this share of a whole number of steps is that number, as a `float32` would hold it.
const WHOLE: f64 = 1e-7;
/// Infinite LLRs count as this many steps, so that they can be added.
const HUGE: f64 = 1e9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol {
    /// The LLR in steps.
    pub(super) value: f64,
    /// The least and the most steps that it may be given.
    pub(super) low: i16,
    pub(super) high: i16,
}

impl Symbol {
    /// An LLR of `value` steps, which may be rounded down or up but not past ±`largest`.
    #[inline]
    pub(super) fn new(value: f64, largest: i16) -> Self {
        let size = value.abs().min(HUGE);
        let nearest = (size + 0.5) as i32;
        let is_whole = (size - f64::from(nearest)).abs() <= WHOLE * size;
        let size = if is_whole { nearest.into() } else { size };
        let down = size as i32;
        let up = down + i32::from(!is_whole);
        let limited = |steps: i32| steps.min(largest.into()) as i16;
        Self { value: size, low: limited(down), high: limited(up) }.negated_if(value < 0.0)
    }

    /// One symbol that tells as much as all of these `copies`, and has the steps of their sum.
    pub(super) fn sum(copies: &[Self]) -> Self {
        let total = |steps: fn(&Self) -> i16| {
            let sum: i32 = copies.iter().map(|copy| i32::from(steps(copy))).sum();
            sum.clamp((-LlrStep::MOST).into(), LlrStep::MOST.into()) as i16
        };
        let value = copies.iter().map(|copy| copy.value).sum();
        let most = if value < 0.0 { -total(|copy| copy.low) } else { total(|copy| copy.high) };
        Self::new(value, most.max(0))
    }

    #[inline]
    pub(super) fn negated_if(self, negate: bool) -> Self {
        if negate { Self { value: -self.value, low: -self.high, high: -self.low } } else { self }
    }

    #[inline]
    pub(super) fn nearest(self) -> i16 {
        ((self.value + 0.5_f64.copysign(self.value)) as i16).clamp(self.low, self.high)
    }
}

/// Steps for the `symbols` that add up to `total`, or come as near to it as they may.
pub(super) fn share_out(total: i64, symbols: &[Symbol]) -> Vec<i16> {
    let mut missing = total - symbols.iter().map(|symbol| i64::from(symbol.nearest())).sum::<i64>();
    let share = |symbol: &Symbol| {
        let nearest = i64::from(symbol.nearest());
        let steps = (nearest + missing).clamp(symbol.low.into(), symbol.high.into());
        missing -= steps - nearest;
        steps as i16
    };
    symbols.iter().map(share).collect()
}
