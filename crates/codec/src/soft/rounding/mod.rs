//! Rounding LLRs to steps without overstating them.
//!
//! The nearest step can overstate every LLR of a channel, and the FER is then many times ε. So the
//! rule is that **the steps claim no more than the LLRs show**:
//!
//! | symbols | rounded | so that |
//! |---|---|---|
//! | that test different things | each by [`sizes`] | they flip no more often than their steps say |
//! | that repeat a bit of the word | as one symbol, their sum | the same holds for that bit |
//! | that confirm the leader | as one sum, by [`confirmation`] | the frame ends only if the LLRs allow it |
//!
//! Two echo levels leave nothing to round, and keep the [`signs`]. `docs/soft.md` says what the rule
//! proves and what it costs.

mod confirmation;
mod flips;
mod signs;
mod sizes;
mod symbol;

use std::f64::consts::LN_2;

use bsc_channel::ErrorTarget;
use posterior::{EchoLevels, LlrStep, Soft};

use self::confirmation::Confirmation;
use self::flips::Flips;
use self::sizes::Sizes;
use self::symbol::{Symbol, share_out};
use super::Code;

/// The frame that a packet belongs to.
pub(super) struct Context<'a> {
    pub(super) belief: &'a Soft,
    pub(super) target: ErrorTarget,
    pub(super) key: u64,
    /// The steps of the packets before.
    pub(super) received: &'a [i16],
}

#[derive(Clone, Debug)]
pub(super) struct Rounding {
    /// One step in nats.
    unit: f64,
    flips: Flips,
    levels: Option<EchoLevels>,
    word_bits: usize,
    /// What the last packet has left over for the next: steps of evidence in a confirmation, and
    /// otherwise credit in flips. It is 0 when a confirmation begins or ends.
    pub(super) carry: f64,
}

impl Rounding {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            unit: code.step().bits() * LN_2,
            flips: Flips::new(code.step().bits()),
            levels: code.echo_levels(),
            word_bits: code.choices.word_bits(),
            carry: 0.0,
        }
    }

    /// The signed steps of the next packet's `llrs`, none of which is a NaN.
    pub(super) fn round(&mut self, llrs: &[f64], context: Context) -> Vec<i16> {
        let Context { belief, target, key, received } = context;
        if self.levels == Some(EchoLevels::TWO) {
            return signs::of(llrs, key, received);
        }
        let symbols: Vec<Symbol> = llrs.iter().map(|&llr| self.symbol(llr)).collect();
        if let Some(expected) = belief.confirmation() {
            let confirmation = Confirmation::new(belief.error_odds(), target, self.unit);
            return confirmation.round(&symbols, &expected, &mut self.carry);
        }
        let sizes = Sizes::new(&self.flips, target);
        if belief.rounds() == 0 && symbols.len() > self.word_bits {
            round_copies(&symbols, self.word_bits, sizes, &mut self.carry)
        } else {
            sizes.round(&symbols, &mut self.carry)
        }
    }

    fn symbol(&self, llr: f64) -> Symbol {
        let largest = match self.levels {
            Some(levels) => levels.largest_size(),
            None if llr.is_infinite() => LlrStep::CERTAIN,
            None => LlrStep::MOST,
        };
        Symbol::new(llr / self.unit, largest.into())
    }
}

/// Rounds a first packet that fills its last slot with the word again. The belief adds up the copies
/// of a bit, so it is their sum that must be true.
fn round_copies(symbols: &[Symbol], word_bits: usize, sizes: Sizes, carry: &mut f64) -> Vec<i16> {
    let positions = |bit: usize| (bit..symbols.len()).step_by(word_bits);
    let copies = |bit| positions(bit).map(|position| symbols[position]).collect::<Vec<_>>();
    let sums: Vec<Symbol> = (0..word_bits).map(|bit| Symbol::sum(&copies(bit))).collect();
    let mut steps = vec![0; symbols.len()];
    for (bit, total) in sizes.round(&sums, carry).into_iter().enumerate() {
        let spans: Vec<_> = copies(bit).into_iter().map(Symbol::span).collect();
        for (position, share) in positions(bit).zip(share_out(total.into(), &spans)) {
            steps[position] = share;
        }
    }
    steps
}
