//! One trial of a run, symbol by symbol.

use bsc_channel::Noise;
use codec::{Bits, Outcome, Phase};
use partition::Partition;
use rand_pcg::Pcg64Mcg;

use crate::link::Link;
use crate::{Error, Experiment, Plan};

/// One symbol of a frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The phase that the symbol belongs to.
    pub phase: Phase,
    /// The partition that chose the symbol, ready for the checkers. The packets engine chooses
    /// whole codewords: after its systematic phase, this is the split by their first symbol.
    pub partition: Partition,
    /// The channel's input.
    pub sent: bool,
    /// The channel's output.
    pub received: bool,
    /// U, the log-likelihood ratio of the true message in bits, after the symbol. The packets engine
    /// moves it at the end of a packet.
    pub log_likelihood_ratio: f64,
    /// The number of the symbol's packet, from 1.
    pub packet: u64,
    /// Whether the symbol is the last of its packet, so that the sender now waits for the echo.
    pub ends_packet: bool,
}

/// An iterator over the symbols of one trial. The crate's README has an example.
///
/// A step takes time linear in the number of groups in the posterior.
#[derive(Debug)]
pub struct Replay<'a> {
    link: Link<'a>,
    noise: Noise<Pcg64Mcg>,
}

impl Experiment {
    /// Replays the trial of this number, from 1, with the message and noise that it has in a run.
    ///
    /// # Errors
    /// If `trial` is 0 or above [`Plan::MAX_TRIALS`].
    pub fn replay(&self, trial: u64) -> Result<Replay<'_>, Error> {
        Plan::new(trial)?;
        let mut link = Link::new(self)?;
        Ok(Replay { noise: Noise::new(self.flips(), link.begin(trial)?), link })
    }
}

impl Replay<'_> {
    /// The message that is sent.
    pub fn message(&self) -> &Bits {
        &self.link.message
    }

    /// How the frame ended, after the last step.
    pub fn outcome(&self) -> Option<Outcome> {
        self.link.decoder.outcome()
    }
}

impl Iterator for Replay<'_> {
    type Item = Result<Step, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Link { encoder, decoder, .. } = &mut self.link;
        let sent = encoder.symbol()?;
        let (phase, partition) = (decoder.phase(), Partition::from_groups(decoder.groups()));
        let (packet, ends_packet) = (decoder.rounds() + 1, decoder.packet_length() == 1);
        let received = self.noise.transmit(sent);
        decoder.receive(received);
        encoder.feed_back(received);
        let log_likelihood_ratio = encoder.log_likelihood_ratio();
        let step = |partition| Step {
            phase,
            partition,
            sent,
            received,
            log_likelihood_ratio,
            packet,
            ends_packet,
        };
        Some(partition.map(step).map_err(Error::from))
    }
}
