//! An LLR in steps, and the whole numbers that it may become.

use posterior::LlrStep;

/// An LLR within this share of a whole number of steps is that number, as a `float32` would hold it.
const WHOLE: f64 = 1e-7;
/// Infinite LLRs count as this many steps, so that they can be added.
const HUGE: f64 = 1e9;
/// The least number whose last place is 1. Adding it rounds to a whole number, without a call.
pub(super) const NO_FRACTION: f64 = (1_u64 << 52) as f64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol {
    /// The LLR in steps.
    pub(super) value: f64,
    /// Its size, or the largest that it may be given if that is less.
    pub(super) size: f64,
}

impl Symbol {
    /// An LLR of `value` steps, which may be rounded down or up but not past ±`largest`.
    #[inline]
    pub(super) fn new(value: f64, largest: f64) -> Self {
        let size = value.abs().min(HUGE);
        let nearest = size + NO_FRACTION - NO_FRACTION;
        let size = if (size - nearest).abs() <= WHOLE * size { nearest } else { size };
        Self { value: size.copysign(value), size: size.min(largest) }
    }

    /// One symbol that tells as much as all of these `copies`, and has the steps of their sum.
    pub(super) fn sum(copies: &[Self]) -> Self {
        let value: f64 = copies.iter().map(|copy| copy.value).sum();
        let most = |copy: &Self| i32::from(copy.negated_if(value < 0.0).span().high);
        let largest = copies.iter().map(most).sum::<i32>().clamp(0, LlrStep::MOST.into());
        Self::new(value, largest.into())
    }

    #[inline]
    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self { value: if negate { -self.value } else { self.value }, ..self }
    }

    #[inline]
    pub(super) fn nearest_size(self) -> i16 {
        (self.size + 0.5) as i16
    }

    #[inline]
    pub(super) fn span(self) -> Span {
        let (down, nearest) = (self.size as i16, self.nearest_size());
        let up = down + i16::from(self.size > down.into());
        if self.value < 0.0 {
            Span { low: -up, nearest: -nearest, high: -down }
        } else {
            Span { low: down, nearest, high: up }
        }
    }
}

/// The least, the nearest and the most steps that a symbol may be given.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) low: i16,
    pub(super) nearest: i16,
    pub(super) high: i16,
}

/// Steps within the `spans` that add up to `total`, or come as near to it as they may.
pub(super) fn share_out(total: i64, spans: &[Span]) -> Vec<i16> {
    let mut missing = total - spans.iter().map(|span| i64::from(span.nearest)).sum::<i64>();
    let share = |span: &Span| {
        let nearest = i64::from(span.nearest);
        let steps = (nearest + missing).clamp(span.low.into(), span.high.into());
        missing -= steps - nearest;
        steps as i16
    };
    spans.iter().map(share).collect()
}
