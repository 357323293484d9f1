//! Rounding a packet that confirms the leader.
//!
//! Each of its symbols weighs the leader against all other messages, so only their sum counts. That
//! sum is rounded, and what is left over is carried to the next packet.

use bsc_channel::ErrorTarget;
use libm::log;
use posterior::Bits;

use super::symbol::{Span, Symbol, share_out};

/// A symbol counts for at most this many times the steps that it may be given. A false LLR of any
/// size is then soon paid off.
const MOST_EVIDENCE: f64 = 2.0;

/// Evidence is in steps, and positive for the leader.
pub(super) struct Confirmation {
    /// The evidence that would end the frame.
    needed: f64,
    /// The evidence against the leader that would end its lead.
    lead: f64,
}

impl Confirmation {
    /// For a leader of these error `odds`, and a step of `unit` nats.
    pub(super) fn new(odds: f64, target: ErrorTarget, unit: f64) -> Self {
        let log_odds = log(odds);
        Self { needed: (log_odds - log(target.odds())) / unit, lead: -log_odds / unit }
    }

    /// The steps of the `symbols`, which are `expected` of the leader.
    pub(super) fn round(self, symbols: &[Symbol], expected: &Bits, carry: &mut f64) -> Vec<i16> {
        let mut evidence = *carry;
        let mut spans = Vec::with_capacity(symbols.len());
        for (symbol, bit) in symbols.iter().zip(expected.iter()) {
            let symbol = symbol.negated_if(bit);
            let span = symbol.span();
            let most = MOST_EVIDENCE * f64::from(span.high.max(-span.low));
            evidence += symbol.value.clamp(-most, most);
            // It may count for nothing, to pay for what earlier symbols could not report.
            spans.push(Span { low: span.low.min(0), ..span });
        }
        let mut steps = share_out(self.total(evidence), &spans);
        let reported: f64 = steps.iter().copied().map(f64::from).sum();
        let is_refuted = reported < 0.0 && -reported >= self.lead;
        *carry = if is_refuted { 0.0 } else { evidence - reported };
        for (steps, bit) in steps.iter_mut().zip(expected.iter()) {
            *steps *= 1 - 2 * i16::from(bit);
        }
        steps
    }

    /// The steps to report for this `evidence`. They end the frame just if it would, and never
    /// overstate it against the leader, as that would overstate the next one.
    fn total(&self, evidence: f64) -> i64 {
        let total = if evidence >= self.needed {
            evidence.round().max(self.needed.ceil())
        } else if evidence > 0.0 {
            evidence.round().min(self.needed.ceil() - 1.0)
        } else {
            evidence.trunc()
        };
        total.clamp(i32::MIN.into(), i32::MAX.into()) as i64
    }
}
