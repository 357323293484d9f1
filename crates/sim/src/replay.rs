//! One trial of a run, symbol by symbol.

use std::collections::VecDeque;

use codec::{Bits, Outcome, Phase};
use partition::{Group, Partition};

use crate::link::{Link, Noise, Pace, RealNoise};
use crate::{Error, Experiment, Plan};

/// One symbol of a frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The phase that the symbol belongs to.
    pub phase: Phase,
    /// The partition that chose the symbol, ready for the checkers. The soft engine has two equal
    /// sets here, which it never chose.
    #[deprecated(since = "0.4.0", note = "use `split`, which is `None` for the soft engine")]
    pub partition: Partition,
    has_split: bool,
    /// The channel's input.
    pub sent: bool,
    /// The channel's output, or its sign. An erasure reads as a 0.
    pub received: bool,
    /// U, the log-likelihood ratio of the true message in bits, after the symbol. The packets and
    /// soft engines move it at the end of a packet.
    pub log_likelihood_ratio: f64,
    /// The number of the symbol's packet, from 1.
    pub packet: u64,
    /// Whether the symbol is the last of its packet, so that the sender now waits for the echo.
    pub ends_packet: bool,
    /// The channel's output in steps of LLR: positive for a 0, and 0 for an erasure. A hard decision
    /// is one step.
    pub steps: i16,
}

impl Step {
    /// The partition that chose the symbol, ready for the checkers. The packets engine chooses
    /// whole codewords: after its systematic phase, this is the split by their first symbol. The
    /// soft engine has none to show.
    #[expect(deprecated, reason = "the field holds the value")]
    pub fn split(&self) -> Option<&Partition> {
        self.has_split.then_some(&self.partition)
    }
}

/// An iterator over the symbols of one trial. The crate's README has an example.
///
/// A step takes time linear in the number of groups in the posterior.
#[derive(Debug)]
pub struct Replay<'a> {
    link: Link<'a>,
    tape: Tape<'a>,
    /// The symbols that have been sent and not yet shown.
    pending: VecDeque<Step>,
}

/// The real noise, with a record of what it did to each symbol.
#[derive(Debug)]
struct Tape<'a> {
    noise: RealNoise<'a>,
    steps: Vec<i16>,
}

impl Experiment {
    /// Replays the trial of this number, from 1, with the message and noise that it has in a run.
    ///
    /// # Errors
    /// If `trial` is 0 or above [`Plan::MAX_TRIALS`].
    pub fn replay(&self, trial: u64) -> Result<Replay<'_>, Error> {
        Plan::new(trial)?;
        let mut link = Link::at(self, Pace::Slowest)?;
        let tape = Tape { noise: link.begin_real(trial)?, steps: Vec::new() };
        Ok(Replay { link, tape, pending: VecDeque::new() })
    }
}

impl Replay<'_> {
    /// The message that is sent.
    pub fn message(&self) -> &Bits {
        &self.link.message
    }

    /// How the frame ended, after the last step.
    pub fn outcome(&self) -> Option<Outcome> {
        self.link.ends.outcome().filter(|_| self.pending.is_empty())
    }

    /// Sends as few symbols as the engine can.
    fn send(&mut self) -> Result<(), Error> {
        let ends = &mut self.link.ends;
        let (next, before) = (ends.preview(), ends.log_likelihood_ratio());
        ends.send(Pace::Slowest, &mut self.tape)?;
        let (count, after) = (self.tape.steps.len(), ends.log_likelihood_ratio());
        let (has_split, even) =
            (next.groups.is_some(), [false, true].map(|side| Group::with_mass(side, 0.0, 0.5)));
        let partition = Partition::from_groups(next.groups.unwrap_or(even.into()))?;
        for ((place, sent), noise) in (1..).zip(next.symbols.iter()).zip(self.tape.steps.drain(..))
        {
            let steps = if sent { -noise } else { noise };
            #[expect(deprecated, reason = "the field is still filled")]
            self.pending.push_back(Step {
                phase: next.phase,
                partition: partition.clone(),
                has_split,
                sent,
                received: steps < 0,
                log_likelihood_ratio: if place == count { after } else { before },
                packet: next.rounds + 1,
                ends_packet: place == next.symbols.len(),
                steps,
            });
        }
        Ok(())
    }
}

impl Iterator for Replay<'_> {
    type Item = Result<Step, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_due = self.pending.is_empty() && !self.link.ends.is_finished();
        if is_due && let Err(error) = self.send() {
            return Some(Err(error));
        }
        self.pending.pop_front().map(Ok)
    }
}

impl Noise for Tape<'_> {
    fn flips(&mut self, count: usize) -> u64 {
        let flips = self.noise.flips(count);
        self.steps.extend((0..count).map(|position| 1 - 2 * (flips >> position & 1) as i16));
        flips
    }

    fn steps(&mut self, steps: &mut [i16]) {
        self.noise.steps(steps);
        self.steps.extend(&*steps);
    }

    fn set_gain(&mut self, gain: f64) {
        self.noise.set_gain(gain);
    }
}
