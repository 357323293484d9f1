//! What the simulator asks of an engine.

use std::fmt::Debug;

use codec::{Bits, ErrorTarget, Outcome, Phase, Visits};
use partition::Group;

use super::Noise;
use crate::Error;

/// An encoder and a decoder. They may share one belief, but the outcome comes from what was received
/// alone.
pub(crate) trait Ends: Debug + Send + Sync {
    fn restart(&mut self, message: &Bits, target: ErrorTarget, key: u64) -> Result<(), Error>;

    fn is_finished(&self) -> bool;

    /// Sends some symbols of a frame that has not ended through `noise`, and echoes them.
    fn send(&mut self, pace: Pace, noise: &mut dyn Noise) -> Result<(), Error>;

    /// What the next packet does.
    fn situation(&self) -> Situation;

    /// The same in full, for a replay.
    fn preview(&self) -> Preview;

    /// U, the log-likelihood ratio of the true message in bits.
    fn log_likelihood_ratio(&self) -> f64;

    fn error_odds(&self) -> f64;

    /// The entropy of the posterior in bits.
    fn entropy(&self) -> f64;

    fn outcome(&self) -> Option<Outcome>;

    /// The probability that a noisy return link has changed one of the echoes so far.
    fn echo_loss(&self) -> f64 {
        0.0
    }

    /// What the frame took. This is asked once, at its end.
    fn costs(&mut self) -> Costs;
}

/// How much goes in one call of [`Ends::send`]. The frame is the same at any pace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pace {
    /// The least that the engine can take: a symbol, or else a packet.
    Slowest,
    /// All that comes before the next echo.
    Packet,
    /// Whatever is quickest, but so little that a run can soon be stopped.
    Fastest,
}

/// The parts of a frame that differ in the noise that makes it late.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Situation {
    Systematic,
    Communication,
    TrueConfirmation,
    WrongConfirmation,
}

impl Situation {
    pub(crate) const COUNT: usize = 4;

    pub(super) fn new(phase: Phase, true_message_leads: impl FnOnce() -> bool) -> Self {
        match phase {
            Phase::Systematic => Self::Systematic,
            Phase::Confirmation if true_message_leads() => Self::TrueConfirmation,
            Phase::Confirmation => Self::WrongConfirmation,
            _ => Self::Communication,
        }
    }
}

/// What is about to be sent.
pub(crate) struct Preview {
    pub(crate) phase: Phase,
    /// The rest of the packet.
    pub(crate) symbols: Bits,
    /// The partition of the first of them, if the engine shows it.
    pub(crate) groups: Option<Vec<Group>>,
    /// The packets before this one.
    pub(crate) rounds: u64,
}

#[derive(Default)]
pub(crate) struct Costs {
    pub(crate) length: u64,
    pub(crate) rounds: u64,
    /// Σ (C - I_t) in bits, for a frame that went at [`Pace::Fastest`] on the real channel.
    pub(crate) deficit: f64,
    /// 0 where the echo is the received symbols themselves.
    pub(crate) echo_bytes: u64,
    /// With a boost, the sum of the squares of the symbols' gains.
    pub(crate) energy: Option<f64>,
    pub(crate) visits: Visits,
}
