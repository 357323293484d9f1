//! What the simulator asks of a channel, and the real one.

use rand_pcg::Pcg64Mcg;

use crate::Experiment;
use crate::experiment::Draw;

pub(crate) type Flips = bsc_channel::Noise<Pcg64Mcg>;

/// What a channel does to a 0. It treats a 1 alike.
pub(crate) trait Noise {
    /// Whether each of the next `count` symbols is flipped, for up to 64, the first in the lowest
    /// bit.
    fn flips(&mut self, count: usize) -> u64;

    /// The source of [`Self::flips`], if an engine's own loop may draw from it.
    fn as_stream(&mut self) -> Option<&mut Flips> {
        None
    }
}

/// The noise of one trial on the real channel.
#[derive(Debug)]
pub(crate) struct RealNoise {
    flips: Flips,
}

impl RealNoise {
    pub(super) fn new(experiment: &Experiment, draw: Draw) -> Self {
        Self { flips: Flips::new(experiment.flips(), draw.generator) }
    }
}

impl Noise for RealNoise {
    fn flips(&mut self, count: usize) -> u64 {
        self.flips.flips(count)
    }

    fn as_stream(&mut self) -> Option<&mut Flips> {
        Some(&mut self.flips)
    }
}
